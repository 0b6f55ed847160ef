use super::*;
use std::io::{Cursor, Write};
use zip::{ZipWriter, write::SimpleFileOptions};

fn archive(parts: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        writer.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Styles 1 to 4 show a date, per cent in two ways, and a time.
const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[Red]0.0%"/></numFmts>
    <cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/>
    <xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="20"/></cellXfs></styleSheet>"#;

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    workbook_with(sheets, "", STYLES, "")
}

fn sheet_of(cells: &[Vec<String>]) -> String {
    let cell = |text: &String| match text.parse::<f64>() {
        Ok(number) => format!("<c><v>{number}</v></c>"),
        Err(_) => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    cells
        .iter()
        .map(|row| format!("<row>{}</row>", row.iter().map(cell).collect::<String>()))
        .collect()
}

pub fn workbook_of(cells: &[Vec<String>]) -> Vec<u8> {
    workbook(&[("A", &sheet_of(cells))])
}

/// A sheet whose name begins with `_` is hidden.
fn workbook_with(sheets: &[(&str, &str)], settings: &str, styles: &str, strings: &str) -> Vec<u8> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let each = |write: &dyn Fn(usize, &str) -> String| {
        sheets.iter().enumerate().map(|(index, (name, _))| write(index, name)).collect::<String>()
    };
    let listed = each(&|index, name| {
        let state = if name.starts_with('_') { "hidden" } else { "visible" };
        format!(r#"<sheet name="{name}" state="{state}" r:id="s{index}"/>"#)
    });
    let linked = each(&|index, _| {
        format!(
            r#"<Relationship Id="s{index}" Type="{KINDS}/worksheet" Target="worksheets/{index}.xml"/>"#
        )
    });
    let mut parts = vec![
        (
            "_rels/.rels".into(),
            format!(
                r#"<Relationships><Relationship Id="w" Type="{KINDS}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
            ),
        ),
        (
            "xl/workbook.xml".into(),
            format!(
                r#"<workbook xmlns:r="{KINDS}">{settings}<sheets>{listed}</sheets></workbook>"#
            ),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{linked}</Relationships>")),
        ("xl/styles.xml".into(), styles.into()),
        ("xl/sharedStrings.xml".into(), format!("<sst>{strings}</sst>")),
    ];
    for (index, (_, rows)) in sheets.iter().enumerate() {
        parts.push((
            format!("xl/worksheets/{index}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    archive(&parts.into_iter().map(|(name, text)| (name, text.into_bytes())).collect::<Vec<_>>())
}

/// Dates in the first column, and `cells` after them.
fn rows(headers: &[&str], date: &str, cells: &str, bars: &[Bar]) -> String {
    let header = ["Date"].iter().chain(headers);
    let header = header.map(|text| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#));
    table(
        &format!("<row>{}</row>", header.collect::<String>()),
        &format!("<row>{date}{cells}</row>"),
        bars,
    )
}

const DATE: &str = r#"<c s="1"><v>{serial}</v></c>"#;

fn sheet(close: &str) -> String {
    rows(&["Last Price"], DATE, &format!("<c><v>{close}</v></c>"), &bars())
}

#[test]
fn a_workbook_is_read_from_its_sheet_of_dated_numbers() {
    let far_corner = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    assert_reads(
        with(workbook(&[("Notes", far_corner), ("Data", &sheet("{c}"))]), "{}"),
        "Last Price",
        &bars(),
    );
    let two = workbook(&[("A", &sheet("{o}")), ("B", &sheet("{c}"))]);
    assert_says(&refusal(&two, "{}"), &["--sheet", "\"A\", \"B\""]);
    assert_reads(with(&two, r#"{"sheet": "B"}"#), "Last Price", &bars());
    assert_says(&refusal(&two[..two.len() / 2], "{}"), &["damaged"]);
}

#[test]
fn an_archive_of_one_table_is_unpacked() {
    let file = archive(&[("prices.csv".into(), table("Date,Close", "{iso},{c}", &bars()).into())]);
    assert_reads(with(file, "{}"), "Close", &bars());
}

#[test]
fn a_small_file_cannot_unpack_without_limit() {
    let one = archive(&[("part".into(), vec![b' '; limits::LARGEST_UNPACKED / 50])]);
    let (mut one, mut writer) =
        (zip::ZipArchive::new(Cursor::new(one)).unwrap(), ZipWriter::new(Cursor::new(Vec::new())));
    for copy in 0..51 {
        writer.raw_copy_file_rename(one.by_index(0).unwrap(), format!("xl/{copy}.xml")).unwrap();
    }
    assert_says(
        &refusal(writer.finish().unwrap().into_inner(), "{}"),
        &["250,000,000 bytes once unpacked"],
    );
    let sparse =
        (1..4000).map(|row| format!(r#"<row r="{row}"><c r="XFD{row}"><v>1</v></c></row>"#));
    assert_says(
        &refusal(workbook(&[("A", &sparse.collect::<String>())]), "{}"),
        &["50,000,000 cells"],
    );
}

#[test]
fn litter_notes_and_further_archives_do_not_hide_the_table() {
    let text = table("Date,Close", "{iso},{c}", &bars());
    let folder = ["a/.DS_Store", "__MACOSX/a/._p.csv", "a/Thumbs.db", "README.txt", "a/p.csv"];
    let folder =
        folder.map(|name| (name.into(), if name == "a/p.csv" { &text } else { "x" }.into()));
    assert_reads(with(archive(&folder), "{}"), "Close", &bars());
    let zipped = |file| archive(&[("inner".into(), file)]);
    let once = zipped(workbook(&[("A", &sheet("{c}"))]));
    assert_reads(with(&once, "{}"), "Last Price", &bars());
    assert_says(&refusal(zipped(zipped(once)), "{}"), &["too deep"]);
    let two = archive(&["a.csv", "b.csv"].map(|name| (name.into(), text.clone().into())));
    assert_says(&refusal(two, "{}"), &["\"a.csv\", \"b.csv\""]);
}

#[test]
fn cells_formatted_as_per_cent_hold_fractions() {
    // So wild that they would pass for per cent as they stand.
    let wild: Vec<_> =
        bars().into_iter().map(|x| Bar { close: 20.0 * x.close - 19.0 * x.open, ..x }).collect();
    for style in ["2", "3"] {
        let cells = format!(r#"<c s="{style}"><v>{{gain}}</v></c>"#);
        let one_missed =
            rows(&["Return"], DATE, &cells, &wild).replacen(&format!(r#" s="{style}""#), "", 1);
        for options in ["{}", r#"{"unit": "fraction"}"#, r#"{"unit": "percent"}"#] {
            assert_growth(with(workbook(&[("A", &one_missed)]), options), growth_of(&wild));
        }
    }
    let literal = STYLES.replace("[Red]0.0%", "0.0&quot;%&quot;");
    let shown = rows(&["Return"], DATE, r#"<c s="3"><v>{percent}</v></c>"#, &bars());
    assert_growth(
        with(workbook_with(&[("A", &shown)], "", &literal, ""), "{}"),
        growth_of(&bars()),
    );
}

#[test]
fn days_are_counted_from_1900_or_1904_and_may_lie_before() {
    let (close, old) = ("<c><v>{c}</v></c>", month_ends("1899-01-31", 1, 24));
    // Up to its false leap day, Excel counts one day less.
    let cells = [(1, 0), (32, 31), (60, 59)].iter().fold(
        rows(&["Close"], DATE, close, &old),
        |text, (true_count, own)| {
            text.replace(&format!("<v>{true_count}</v>"), &format!("<v>{own}</v>"))
        },
    );
    assert_reads(with(workbook(&[("A", &cells)]), "{}"), "Close", &old);
    for date in [r#"<c s="1"><v>{serial1904}</v></c>"#, "<c><v>{serial1904}</v></c>"] {
        let cells = rows(&["Close"], date, close, &bars());
        let file = workbook_with(&[("A", &cells)], r#"<workbookPr date1904="1"/>"#, STYLES, "");
        assert_reads(with(file, "{}"), "Close", &bars());
    }
}

#[test]
fn a_formula_without_a_saved_value_is_reported() {
    let with_formula = |value: &str| format!("<c><v>{{o}}</v></c><c><f>B2*2</f>{value}</c>");
    for (value, settings) in
        [("<v/>", ""), ("", ""), ("<v>0</v>", r#"<calcPr fullCalcOnLoad="1"/>"#)]
    {
        let cells = rows(&["Close", "Adj Close"], DATE, &with_formula(value), &bars());
        let file = workbook_with(&[("A", &cells)], settings, STYLES, "");
        assert_says(&notes(&file, "{}"), &["formulas without a saved value", "80 from row 2"]);
        assert_says(&refusal(&file, r#"{"column": "Adj Close"}"#), &["formulas"]);
    }
    let saved = rows(&["Close", "Adj Close"], DATE, &with_formula("<v>{c}</v>"), &bars());
    assert_reads(with(workbook(&[("A", &saved)]), "{}"), "Adj Close", &bars());
}

#[test]
fn a_hidden_sheet_is_read_only_when_asked_for() {
    let file = workbook(&[("_A", &sheet("{c}")), ("B", &sheet("{c}").replace("Last Price", "X"))]);
    assert_reads(with(&file, "{}"), "X", &bars());
    assert_says(&notes(&file, "{}"), &["hidden \"_A\"", "--sheet"]);
    assert_reads(with(&file, r#"{"sheet": "_a"}"#), "Last Price", &bars());
}

#[test]
fn shared_strings_come_in_runs_and_are_counted() {
    let strings = "<si><t/></si><si><r><t>P&amp;</t></r><r><t>L</t></r><rPh><t>no</t></rPh></si>";
    let cells =
        sheet("{c}").replace(r#"t="inlineStr"><is><t>Last Price</t></is>"#, r#"t="s"><v>1</v>"#);
    assert_reads(with(workbook_with(&[("A", &cells)], "", STYLES, strings), "{}"), "P&L", &bars());
    let many = workbook_with(&[("A", &cells)], "", STYLES, &"<si/>".repeat(2_000_001));
    assert_says(&refusal(many, "{}"), &["2,000,000 shared strings"]);
    let styles = format!("<styleSheet><cellXfs>{}</cellXfs></styleSheet>", "<xf/>".repeat(200_001));
    assert_says(
        &refusal(workbook_with(&[("A", &cells)], "", &styles, ""), "{}"),
        &["200,000 styles"],
    );
    let deep = workbook(&[("A", &"<a>".repeat(20_000))]);
    assert_says(&refusal(deep, "{}"), &["damaged"]);
}

#[test]
fn a_workbook_of_one_xml_document_is_read() {
    let text = |text: &str| format!(r#"<Cell><Data ss:Type="String">{text}</Data></Cell>"#);
    let header = format!(
        r#"<Row>{}</Row><Row>{}<Cell ss:Index="3">{}"#,
        text("S&P <b>fund</b>"),
        text("Date"),
        &text("Return")[6..]
    );
    let row = r#"<Row><Cell ss:MergeAcross="1"><Data ss:Type="DateTime">{iso}T00:00:00.000</Data></Cell>
        <Cell><Data ss:Type="Number">{gain}</Data><Comment><Data>7</Data></Comment></Cell></Row>"#;
    let cells =
        table(&format!(r#"<Column ss:Index="3" ss:StyleID="p"/>{header}</Row>"#), row, &bars());
    let file = format!(
        r#"<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
        <Styles><Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style></Styles>
        <Worksheet ss:Name="Old"><Table>{cells}</Table>
        <WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
        <Worksheet ss:Name="New"><Table>{cells}</Table></Worksheet></Workbook>"#
    );
    assert_growth(with(&file, "{}"), growth_of(&bars()));
    assert_says(&notes(&file, "{}"), &["hidden \"Old\"", "in per cent"]);
    assert_says(&refusal(&file[..file.len() / 2], "{}"), &["damaged"]);
}

#[test]
fn plain_text_alone_needs_no_decoder() {
    let text = table("Date,Clôture", "{iso},{c}", &bars());
    let as_text =
        |file: &[u8]| examine_with(Files::new(file), &options("{}"), Decoder::TEXT).reading;
    for file in
        [text.clone().into_bytes(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()]
    {
        assert!(!needs_decoder(&file));
        assert_reads(as_text(&file), "Clôture", &bars());
    }
    for file in [
        workbook(&[("A", &sheet("{c}"))]),
        source::XLS.to_vec(),
        br#"<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>"#.to_vec(),
        encoding_rs::WINDOWS_1252.encode(&text).0.into(),
    ] {
        assert!(needs_decoder(&file));
        assert_says(&as_text(&file).unwrap_err().to_string(), &["UTF-8"]);
    }
}

#[test]
fn a_saved_zero_or_blank_string_is_a_result() {
    let cells =
        r#"<c><f>X1</f><v>{c}</v></c><c><f>X2</f><v>0</v></c><c t="str"><f>X3</f><v></v></c>"#;
    let cells = rows(&["Close", "Dividends", "Remark"], DATE, cells, &bars());
    let file = workbook_with(&[("A", &cells)], r#"<calcPr fullCalcOnLoad="1"/>"#, STYLES, "");
    assert_reads(with(&file, "{}"), "Close", &bars());
    assert!(!notes(&file, "{}").contains("formulas"));
    assert_says(&notes(&file, "{}"), &["rather than \"Dividends\""]);
}

#[test]
fn escaped_characters_are_restored() {
    for (written, name) in [("Adj_x000D_\nClose", "Adj Close"), ("a_x005F_x000D__x", "a_x000D__x")]
    {
        let cells = rows(&[written], DATE, "<c><v>{c}</v></c>", &bars());
        assert_reads(with(workbook(&[("A", &cells)]), "{}"), name, &bars());
    }
}

#[test]
fn a_merged_cell_stands_for_each_row_that_it_spans() {
    let text = table("Date,Ticker,Close", "{iso},AA,{o}\n,BB,{c}", &bars());
    let cells: Vec<Vec<_>> =
        text.lines().map(|row| row.split(',').map(Into::into).collect()).collect();
    let merge = |at| format!(r#"<mergeCell ref="A{}:A{}"/>"#, 2 * at, 2 * at + 1);
    let sheet = sheet_of(&cells) + &(1..=ROWS).rev().map(merge).collect::<String>();
    assert_reads(with(workbook(&[("A", &sheet)]), r#"{"column": "BB"}"#), "Close", &bars());
}

#[test]
fn a_factors_or_a_rates_workbook_is_told_its_sheet_and_its_column() {
    let cells = rows(&["XX", "YY"], DATE, "<c><v>4.{dd}</v></c><c><v>3.{dd}</v></c>", &bars());
    let (book, prices) =
        (workbook(&[("A", &cells), ("B", &cells)]), table("Date,P", "{iso},{c}", &bars()));
    for option in ["factor", "rate"] {
        let own = |wanted| (option == wanted).then_some(&book[..]);
        let files = Files { prices: prices.as_bytes(), factor: own("factor"), rate: own("rate") };
        let mut answers = serde_json::json!({});
        for (asked, answer) in [(format!("{option}_sheet"), "B"), (option.into(), "YY")] {
            let question = examine(files, &options(&answers.to_string())).question.unwrap();
            assert_eq!(question.option, asked);
            answers[asked] = answer.into();
        }
        let notes = read(files, &options(&answers.to_string())).unwrap().summary.notes.join(" ");
        assert_says(&notes, &[&format!("sheet \"B\" (--{option}-sheet)"), "\"YY\""]);
    }
}
