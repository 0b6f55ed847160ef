use super::*;

const PLAIN: &str = "t,y,holding\n0,-1,0.25\n0,1.5,0.5\n2,-1,0.75\n2,1.5,1\n";
const LONG_ONLY: [f64; 2] = [0.0, f64::INFINITY];

fn read(text: &str) -> Result<PolicyTable> {
    PolicyTable::read(text.as_bytes())
}

#[test]
fn a_table_is_bilinear_within_and_holds_its_edges_beyond() {
    let table = read("t,y,holding,spread\n0,0,0,1\n0,2,1,1\n1,0,2,3\n1,2,7,3").unwrap();
    assert_eq!(table.choose(0.5, 0.5), (1.75, 2.0).into());
    assert_eq!(table.choose(9.0, -9.0), (2.0, 3.0).into());
}

#[test]
fn a_table_is_read_as_people_save_it() {
    for text in [
        "\u{feff}My policy\r\n\r\nY;T (years);Holding\r\n1,5;2;1\r\n-1;0;0,25\r\n−1;2;0,75\r\n1,5;0;0,5\r\n;;",
        ",t,y,holding,note\n0,0,-1,25%,a\n1,-0,1.5,50%\n2,2,-1,75%\n3,2.0000000000000004,1.5,100%\nThe end",
        "# t y holding\n0e0 -1e0 2.5e-1\n0 1.5 .5\n2 -1 .75\n2 1.5 1",
        "   t    y  holding\n0  0 -1.0     0.25\n1  0  1.5     0.50\n2  2 -1.0     0.75\n3  2  1.5     1.00",
        "t\ty\tholding (%)\n0\t-1\t25\n0\t1.5\t50\nt\ty\tholding (%)\n2\t-1\t75\n2\t1.5\t100",
    ] {
        assert_eq!(read(text), read(PLAIN), "{text}");
    }
}

#[test]
fn a_faulty_table_is_told_where() {
    for (text, words) in [
        (PLAIN.replace("0,1.5,0.5\n", ""), "the row for t = 0, y = 1.5 is missing."),
        (PLAIN.replace("2,1.5,1\n", "3,1.5,1"), "t = 2, y = 1.5 is missing and 1 more"),
        (format!("{PLAIN}0,1.5,0.6"), "line 6 repeats t = 0, y = 1.5 from line 3"),
        (PLAIN.replace("0.75", "NaN"), "on line 4, holding is \"NaN\""),
        (PLAIN.replace("2,-1", "#DIV/0!,-1"), "on line 4, t is \"#DIV/0!\""),
        (PLAIN.replace("0.75", ""), "on line 4, holding is missing"),
        (PLAIN.replace("0.75", "0,75"), "line 4 has more cells"),
        (PLAIN.replace("holding", "weight"), "line 1 has no column holding"),
        (PLAIN.replace("holding", "holding,y"), "the column y twice"),
        (PLAIN.replace("holding", "holding,std"), "\"std\" would be ignored"),
        ("t,y,holding,spread\n0,0,0,-1".into(), "on line 2, spread is negative"),
        ("t,y,holding".into(), "no rows"),
        (String::new(), "empty"),
    ] {
        let message = read(&text).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_table_says_how_far_short_it_falls() {
    let table = read(PLAIN).unwrap();
    assert_eq!(table.check(2.0, LONG_ONLY, [-1.0, 1.5]), Ok(None));
    let warning = table.check(3.0, LONG_ONLY, [-1.0, 2.0]).unwrap().unwrap();
    assert!(
        warning
            .contains("t from 0 to 2.00, where paths go from 0 to 3.00, and y from -1.00 to 1.50")
    );
}

#[test]
fn a_pole_is_refused_only_where_no_bound_holds_it() {
    let check = |text, bounds| {
        FormulaPolicy::parse(text, None, &[]).unwrap().check(2.0, bounds, [0.0, 1.0])
    };
    assert!(check("1/(y-0.3337)", LONG_ONLY).unwrap_err().to_string().contains("y = 0.3337"));
    assert_eq!(check("1/(y-0.3337)", [0.0, 1.0]), Ok(None));
    for text in ["1/y", "-1/|y-0.3337|", "min(2, 1/(y-0.3337))"] {
        assert_eq!(check(text, LONG_ONLY), Ok(None), "{text}");
    }
}
