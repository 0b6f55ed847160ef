use super::export::{csv, description};
use super::frame::{Frame, Point, Rectangle};
use super::layout::{LINE, Label, Style, lay_out};
use super::number::readable;
use super::read::Reading;
use super::scale::Scale;
use super::stack::layers;
use super::theme::Theme;
use super::ticks::ticks;
use entrofolio::unstable::figure::{Axis, Chart, Heat, Mark, Role, Series};
use text::csv_field;

const AWKWARD_VALUES: [&[f64]; 14] = [
    &[],
    &[0.0],
    &[f64::NAN, f64::INFINITY, f64::NEG_INFINITY],
    &[0.0, 1.0],
    &[1.0, 5000.0],
    &[-3.0, -2.0],
    &[0.4999, 0.5001],
    &[0.052_400_01, 0.052_400_02],
    &[1.0, 1.0 + f64::EPSILON],
    &[5e-324, 1e-320],
    &[1e-12, 3e-12],
    &[1e-300, 1e300],
    &[f64::MIN, f64::MAX],
    &[f64::MAX, f64::MAX],
];

fn theme(paper: u32, ink: u32) -> Theme {
    Theme { font: String::new(), colours: [vec![paper, ink], vec![0x8b9099; 15]].concat() }
}

fn read(chart: &Chart, frame: &Frame, at: Point, step: Point) -> Option<Reading> {
    super::read::read(chart, frame, &theme(0xffffff, 0), at, step)
}

fn area(name: &str, y: &[f64]) -> Series {
    Series { role: Role::Asset, mark: Mark::Stacked, ..line(name, &[0.0, 1.0], y) }
}

fn axis(label: &str, log: bool) -> Axis {
    let label = label.to_owned();
    Axis { label, log, range: None, names: Vec::new() }
}

fn line(label: &str, x: &[f64], y: &[f64]) -> Series {
    Series {
        label: label.to_owned(),
        role: Role::Repaired,
        mark: Mark::Line,
        x: x.to_vec(),
        y: y.to_vec(),
        band: Vec::new(),
    }
}

fn chart(log: bool, series: Vec<Series>) -> Chart {
    Chart {
        title: "Regret".to_owned(),
        x: axis("episodes", log),
        y: axis("bp", log),
        series,
        heat: None,
    }
}

fn heat(range: [f64; 2]) -> Heat {
    Heat {
        label: "mean".to_owned(),
        x: vec![0.0, 1.0],
        y: vec![10.0, 20.0],
        values: vec![1.0, 2.0, 3.0, 4.0],
        range,
        diverging: false,
    }
}

/// A font as wide as the widest that browsers fall back on.
fn measure(text: &str, _: Style) -> f64 {
    7.7 * text.chars().count() as f64
}

fn bounds(label: &Label) -> Rectangle {
    let mut half = (measure(&label.text, label.style) / 2.0, LINE / 2.0 - 0.5);
    if label.style == Style::Turned {
        half = (half.1, half.0);
    }
    let (x, y) = label.centre;
    Rectangle { left: x - half.0, top: y - half.1, right: x + half.0, bottom: y + half.1 }
}

fn overlap(one: &Rectangle, other: &Rectangle) -> bool {
    one.left < other.right
        && other.left < one.right
        && one.top < other.bottom
        && other.top < one.bottom
}

fn assert_tidy(chart: &Chart, width: f64) {
    let layout = lay_out(chart, width, 280.0, &measure);
    let canvas = Rectangle { left: 0.0, top: 0.0, right: width, bottom: 280.0 };
    assert!(!layout.x_ticks.is_empty() && !layout.y_ticks.is_empty(), "{chart:?}");
    for (index, label) in layout.labels.iter().enumerate() {
        let own = bounds(label);
        let corners = [(own.left, own.top), (own.right, own.bottom)];
        assert!(corners.iter().all(|&at| canvas.contains(at)), "{label:?} is clipped");
        assert!(!overlap(&own, &layout.frame.area), "{label:?} covers data");
        for other in &layout.labels[..index] {
            assert!(!overlap(&own, &bounds(other)), "{label:?} overlaps {other:?}");
        }
    }
}

#[test]
fn no_words_overlap_or_are_clipped_whatever_the_data() {
    for width in [300.0, 640.0] {
        for log in [false, true] {
            for x in AWKWARD_VALUES {
                for y in AWKWARD_VALUES {
                    assert_tidy(&chart(log, vec![line("repaired", x, y)]), width);
                }
            }
        }
    }
}

#[test]
fn long_words_wrap_and_a_colour_bar_gets_its_own_space() {
    let long = "the unconstrained policy, clipped to the bounds afterwards";
    let series = ["optimum", long, "printed", "repaired"].map(|name| line(name, &[0.0], &[1.0]));
    let mut wordy = chart(false, series.to_vec());
    (wordy.title, wordy.x.label, wordy.y.label) = (long.into(), long.into(), long.into());
    assert_tidy(&wordy, 300.0);
    for range in [[0.0, 1.0], [0.0, 0.0], [-3e-9, 3e-9], [f64::NAN, 1.0]] {
        let mut map = chart(false, vec![line("paths", &[0.0], &[12.0])]);
        map.heat = Some(heat(range));
        assert_tidy(&map, 300.0);
    }
}

#[test]
fn ticks_are_round() {
    let labels = |low, high, log| {
        let ticks = ticks(&Scale { low, high, log, whole: false }, 300.0, &|_| 45.0);
        let labels: Vec<String> = ticks.into_iter().map(|tick| tick.label).collect();
        labels.join(" ")
    };
    assert_eq!(labels(0.0, 1.0, false), "0 0.2 0.4 0.6 0.8 1.0");
    assert_eq!(labels(-0.11, 0.11, false), "−0.10 −0.05 0 0.05 0.10");
    assert_eq!(labels(1.0, 5000.0, true), "1 10 100 1,000");
    assert_eq!(labels(1e-9, 1.0, true), "10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰");
    assert_eq!(labels(1e4, 1e5, true), "10,000 20,000 50,000 100,000");
}

#[test]
fn an_axis_that_counts_has_whole_ticks() {
    let steps = Series { mark: Mark::Points, ..line("gap", &[0.0, 1.0, 3.0], &[3.0, 2.0, 1.0]) };
    let layout = lay_out(&chart(false, vec![steps]), 640.0, 280.0, &measure);
    let labels: Vec<_> = layout.x_ticks.iter().map(|tick| tick.label.as_str()).collect();
    assert_eq!(labels, ["0", "1", "2", "3"]);
}

#[test]
fn values_read_as_people_write_them() {
    let texts = [0.0, 5000.0, -0.25, 0.123_456_7, 2.5e-7, 1e12].map(readable);
    assert_eq!(texts, ["0", "5,000", "−0.25", "0.12346", "2.5×10⁻⁷", "10¹²"]);
}

#[test]
fn a_line_is_cut_at_the_frame_and_broken_at_gaps() {
    let square = Rectangle { left: 0.0, top: 0.0, right: 10.0, bottom: 10.0 };
    let path = [(0.0, 5.0), (4.0, 15.0), (8.0, 5.0), (9.0, 5.0), (9.5, f64::NAN), (10.0, 5.0)];
    let expected = [vec![(0.0, 5.0), (2.0, 10.0)], vec![(6.0, 10.0), (8.0, 5.0), (9.0, 5.0)]];
    assert_eq!(square.cut(&path), expected);
    assert!(square.cut(&[(0.0, 11.0), (10.0, 11.0)]).is_empty());
}

#[test]
fn a_reading_snaps_to_data_and_follows_other_lines_as_drawn() {
    let run = line("run", &[1.0, 10.0, 100.0], &[8.0, 4.0, 2.0]);
    let chart = chart(true, vec![run, line("limit", &[1.0, 100.0], &[1.0, 0.01])]);
    let frame = lay_out(&chart, 400.0, 280.0, &measure).frame;
    let middle = read(&chart, &frame, (frame.area.across(0.4), 0.0), (0.0, 0.0)).unwrap();
    assert_eq!(middle.heading, "episodes: 10");
    assert_eq!([&middle.entries[0].value, &middle.entries[1].value], ["4", "0.1"]);
    let next = read(&chart, &frame, (middle.x, 0.0), (1.0, 0.0)).unwrap();
    assert_eq!(next.heading, "episodes: 100");
    let last = read(&chart, &frame, (next.x, 0.0), (1.0, 0.0)).unwrap();
    assert_eq!(last.heading, "episodes: 100");
}

#[test]
fn a_heat_map_is_read_and_exported_by_cell() {
    let mut map = chart(false, Vec::new());
    map.heat = Some(heat([1.0, 4.0]));
    let frame = lay_out(&map, 400.0, 280.0, &measure).frame;
    let top_left = read(&map, &frame, (0.0, 0.0), (0.0, 0.0)).unwrap();
    assert_eq!(top_left.entries[1].value, "3");
    let below = read(&map, &frame, (top_left.x, top_left.y), (0.0, 1.0)).unwrap();
    assert_eq!(below.entries[1].value, "1");
    assert_eq!(csv(&map).lines().nth(3), Some("\"map\",0.0,20.0,3.0"));
}

#[test]
fn csv_keeps_full_precision_and_leaves_gaps_empty() {
    let mut series = line("a, \"b\"", &[1.0, 2.0], &[-1.0 / 3.0, f64::NAN]);
    series.band = vec![[-1.0, 1e-20]];
    let rows = [
        r#""series","episodes","bp","lower","upper""#,
        r#""a, ""b""",1.0,-0.3333333333333333,-1.0,1e-20"#,
        r#""a, ""b""",2.0,,,"#,
    ];
    assert_eq!(csv(&chart(false, vec![series])), rows.join("\r\n") + "\r\n");
}

#[test]
fn text_never_becomes_a_spreadsheet_formula() {
    for text in ["=1+1", "+y", "-y", "@SUM(A1)", "  =1", "\t1", "\r1", "＝1"] {
        assert_eq!(csv_field(text), format!("\"'{text}\""));
    }
}

#[test]
fn the_text_alternative_gives_ends_and_peak() {
    let hill = chart(false, vec![line("run", &[0.0, 1.0, 2.0], &[1.0, 3.0, 2.0])]);
    let expected =
        "Regret: bp against episodes. run: from 1 at 0 to 2 at 2, with a peak of 3 at 1.";
    assert_eq!(description(&hill), expected);
    assert!(description(&chart(true, Vec::new())).ends_with("No data yet."));
}

#[test]
fn dashes_run_on_round_a_corner() {
    let dashes = super::pen::dashes(&[(0.0, 0.0), (10.0, 0.0), (10.0, 10.0)], [5.0, 3.0]);
    let round_the_corner = vec![(8.0, 0.0), (10.0, 0.0), (10.0, 3.0)];
    assert_eq!(
        dashes,
        [vec![(0.0, 0.0), (5.0, 0.0)], round_the_corner, vec![(10.0, 6.0), (10.0, 10.0)]]
    );
}

#[test]
fn a_shape_is_clipped_without_bending_its_edges() {
    let area = Rectangle { left: 0.0, top: 0.0, right: 4.0, bottom: 4.0 };
    let mut inside = area.clip(vec![(0.0, 0.0), (8.0, 4.0), (0.0, 4.0)]);
    inside.sort_by(|a, b| a.partial_cmp(b).unwrap());
    inside.dedup();
    assert_eq!(inside, [(0.0, 0.0), (0.0, 4.0), (4.0, 2.0), (4.0, 4.0)]);
}

#[test]
fn negative_areas_stack_downwards_and_the_axis_holds_both_piles() {
    let areas = [area("a", &[1.0, -0.5]), area("b", &[0.5, f64::NAN]), area("c", &[-0.5, -0.25])];
    let chart = chart(false, areas.to_vec());
    let found = layers(&chart);
    assert_eq!(found[1].above, [[1.0, 1.5], [0.0, 0.0]]);
    assert_eq!(found[2].below, [[0.0, -0.5], [-0.5, -0.75]]);
    let Scale { low, high, .. } = Scale::vertical(&chart);
    assert_eq!([low, high], [-0.75, 1.5]);
    assert_eq!(csv(&chart).lines().nth(5), Some("\"c\",0.0,-0.5"));
}

#[test]
fn thirty_assets_have_colours_of_their_own_and_leave_space_for_the_data() {
    let named = |at: u8| area(&format!("{at}{}", "x".repeat(at.into())), &[at.into(), 1.0]);
    let chart = chart(false, (0..30).map(named).collect());
    for theme in [theme(0xffffff, 0x1d2127), theme(0x1b1f25, 0xe8e6e1)] {
        let colours = Vec::from_iter((0..30).map(|index| theme.series(&chart, index)));
        assert!((0..30).all(|index| !colours[..index].contains(&colours[index])));
    }
    assert_tidy(&chart, 300.0);
    let layout = lay_out(&chart, 300.0, 280.0, &measure);
    let more = format!("and {} more", 30 - layout.swatches.len());
    assert!(layout.frame.area.height() > 130.0);
    assert!(layout.labels.iter().any(|label| label.text == more));
    let entries = read(&chart, &layout.frame, (0.0, 0.0), (0.0, 0.0)).unwrap().entries;
    assert_eq!([&entries[0].value, &entries[entries.len() - 1].value], ["18", "29"]);
}

#[test]
fn categories_go_by_name_where_they_can_be_told_apart() {
    let mut chart = chart(false, vec![line("held", &[1.0, 2.0], &[0.25, 0.75])]);
    let first_tick = |chart: &Chart| lay_out(chart, 300.0, 280.0, &measure).x_ticks.remove(0).label;
    chart.x.names = vec!["=gold".into(), "a name that is far too long to fit".into()];
    assert_tidy(&chart, 300.0);
    assert_eq!(first_tick(&chart), "=gold");
    assert_eq!(csv(&chart).lines().nth(1), Some("\"held\",\"'=gold\",0.25"));
    chart.x.names[0] = chart.x.names[1].clone() + " too";
    assert_eq!(first_tick(&chart), "1");
}

#[test]
fn numbered_categories_have_a_key() {
    let mut chart = chart(false, vec![line("held", &[1.0, 2.0, 3.0], &[0.2, 0.3, 0.5])]);
    let words = |chart: &Chart, width| {
        assert_tidy(chart, width);
        let labels = lay_out(chart, width, 280.0, &measure).labels;
        Vec::from_iter(labels.into_iter().map(|label| label.text)).join(" · ")
    };
    let fund = |kind: &str| format!("The Total International Index Fund of {kind}");
    chart.x.names = vec![fund("stocks"), fund("bonds"), "cash".into()];
    let key = format!("1: {} · 2: {} · 3: cash", fund("stocks"), fund("bonds"));
    assert!(words(&chart, 560.0).contains(&key));
    assert!(words(&chart, 300.0).contains("of bonds"));
    chart.x.names = Vec::from_iter((0..100).map(|number| fund(&number.to_string())));
    assert!(words(&chart, 300.0).contains("Point at a bar"));
}
