//! Where a chart's words go: each gets space of its own, and the data get what is left.

use super::frame::{Frame, Point, Rectangle};
use super::number::on_axis;
use super::scale::Scale;
use super::ticks::{Tick, ticks};
use entrofolio::unstable::figure::{Axis, Chart, Role};

/// The height of a line of text.
pub const LINE: f64 = 16.0;
/// The width of the mark beside a legend's label.
pub const SWATCH: f64 = 18.0;
/// The width kept free beside the title, for the page's export buttons.
const BUTTONS: f64 = 72.0;
const COLOUR_BAR: f64 = 8.0;
const GAP: f64 = 6.0;
const EDGE: f64 = 2.0;
/// Assets may be many, and their names long. The legend lists them in this many rows at most, and
/// this much of each name; the read-out and the CSV have the rest.
const ASSET_ROWS: f64 = 3.0;
const NAME_WIDTH: f64 = 120.0;
/// The key to numbered categories may take this share of the chart's height.
const KEY_SHARE: f64 = 0.27;
/// A name that is cut to fewer characters than this says too little.
const SHORTEST_NAME: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Title,
    Plain,
    /// Reads upwards.
    Turned,
}

/// The width of a text.
pub type TextMeasure<'a> = &'a dyn Fn(&str, Style) -> f64;

#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    pub style: Style,
    pub centre: Point,
}

pub struct Layout {
    pub frame: Frame,
    pub labels: Vec<Label>,
    /// The index of each series in the legend, and the left end of its swatch.
    pub swatches: Vec<(usize, Point)>,
    pub colour_bar: Option<Rectangle>,
    pub x_ticks: Vec<Tick>,
    pub y_ticks: Vec<Tick>,
}

/// Sets words from the top down.
struct Setter<'a> {
    measure: TextMeasure<'a>,
    width: f64,
    /// Of the space that is still free.
    top: f64,
    labels: Vec<Label>,
}

pub fn lay_out(chart: &Chart, width: f64, height: f64, measure: TextMeasure) -> Layout {
    let layout = lay_out_with(chart, [width, height], measure, false);
    let are_named = layout.x_ticks.len() == chart.x.names.len();
    if are_named || chart.x.names.is_empty() {
        return layout;
    }
    lay_out_with(chart, [width, height], measure, true)
}

/// If they are `numbered`, categories have a key in place of their axis's title.
fn lay_out_with(chart: &Chart, size: [f64; 2], measure: TextMeasure, numbered: bool) -> Layout {
    let [width, height] = size;
    let mut setter = Setter { measure, width: width - BUTTONS, top: EDGE, labels: Vec::new() };
    setter.paragraph(&chart.title, Style::Title, EDGE);
    setter.top += 3.0;
    setter.width = width;
    let swatches = setter.legend(chart);
    let colour_bar = (chart.heat.as_ref()).map(|heat| setter.colour_bar(&heat.label, heat.range));

    let (x, y) = (Scale::horizontal(chart), Scale::vertical(chart));
    let x_title = match numbered {
        true => setter.key(&chart.x.names, (KEY_SHARE * height / LINE).max(1.0) as usize),
        false => setter.wrap(&chart.x.label, Style::Plain, width - 2.0 * EDGE),
    };
    let top = setter.top + LINE / 2.0 + 2.0;
    let below = EDGE + LINE * (x_title.len() + 1) as f64 + LINE / 2.0;
    let bottom = (height - below).max(top + LINE);

    let y_title = setter.wrap(&chart.y.label, Style::Turned, bottom - top + LINE);
    let y_ticks = ticks(&y, bottom - top, &|_| 1.8 * LINE);
    let tick_width = |tick: &Tick| measure(&tick.label, Style::Plain);
    // A least width keeps the frame still while live ticks change.
    let widest = y_ticks.iter().map(tick_width).fold(26.0, f64::max);
    let left = EDGE + LINE * y_title.len() as f64 + widest + 2.0 * GAP;

    let mut area = Rectangle { left, top, right: width, bottom };
    let x_ticks = match numbered || chart.x.names.is_empty() {
        true => setter.horizontal_ticks(&chart.x.label, &x, &mut area),
        false => setter.categories(&chart.x, &x, &mut area),
    };
    for tick in &y_ticks {
        let centre = (area.left - GAP - tick_width(tick) / 2.0, area.up(tick.fraction));
        setter.put(&tick.label, Style::Plain, centre);
    }
    for (row, text) in x_title.iter().enumerate() {
        let half = measure(text, Style::Plain) / 2.0;
        let across = area.across(0.5).min(width - EDGE - half);
        let down = bottom + LINE * (row + 2) as f64;
        setter.put(text, Style::Plain, (across, down));
    }
    for (row, text) in y_title.iter().enumerate() {
        let across = EDGE + LINE * (row as f64 + 0.5);
        // A lone symbol is hard to recognise on its side.
        let style = if measure(text, Style::Plain) <= LINE { Style::Plain } else { Style::Turned };
        setter.put(text, style, (across, area.up(0.5)));
    }
    Layout {
        frame: Frame { area, x, y },
        labels: setter.labels,
        swatches,
        colour_bar,
        x_ticks,
        y_ticks,
    }
}

impl Setter<'_> {
    fn put(&mut self, text: &str, style: Style, centre: Point) {
        let text = text.to_owned();
        self.labels.push(Label { text, style, centre });
    }

    fn wrap(&self, text: &str, style: Style, width: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split(' ').filter(|word| !word.is_empty()) {
            match lines.last_mut() {
                Some(line) if (self.measure)(&format!("{line} {word}"), style) <= width => {
                    line.push(' ');
                    line.push_str(word);
                }
                _ => lines.push(word.to_owned()),
            }
        }
        lines
    }

    fn paragraph(&mut self, text: &str, style: Style, left: f64) {
        for line in self.wrap(text, style, self.width - EDGE - left) {
            let half = (self.measure)(&line, style) / 2.0;
            self.put(&line, style, (left + half, self.top + LINE / 2.0));
            self.top += LINE;
        }
    }

    /// Flows the entries in rows. There is always one row, so that the first entry moves nothing.
    fn legend(&mut self, chart: &Chart) -> Vec<(usize, Point)> {
        let mut swatches: Vec<(usize, Point)> = Vec::new();
        let (mut left, mut row_top) = (EDGE, self.top);
        let (last_for_assets, mut left_out) = (self.top + (ASSET_ROWS - 1.0) * LINE, 0);
        self.top += if chart.heat.is_some() { 0.0 } else { LINE };
        for (index, series) in chart.series.iter().enumerate() {
            let listed = |&(other, _): &(usize, Point)| chart.series[other].label == series.label;
            if series.label.is_empty() || swatches.iter().any(listed) {
                continue;
            }
            let is_asset = series.role == Role::Asset;
            let label = self.shortened(&series.label, if is_asset { NAME_WIDTH } else { f64::MAX });
            let width = SWATCH + GAP + (self.measure)(&label, Style::Plain);
            let overflows = left > EDGE && left + width > self.width - EDGE;
            if is_asset && (left_out > 0 || (overflows && self.top > last_for_assets)) {
                left_out += 1;
                continue;
            }
            if overflows {
                (left, row_top) = (EDGE, self.top);
            }
            swatches.push((index, (left, row_top + LINE / 2.0)));
            self.top = row_top;
            self.paragraph(&label, Style::Plain, left + SWATCH + GAP);
            left += width + 2.0 * GAP;
        }
        if left_out > 0 {
            let more = format!("and {left_out} more");
            if left + (self.measure)(&more, Style::Plain) > self.width - EDGE {
                (left, row_top) = (EDGE, self.top);
            }
            self.top = row_top;
            self.paragraph(&more, Style::Plain, left);
        }
        swatches
    }

    fn shortened(&self, text: &str, width: f64) -> String {
        let (mut kept, mut shown) = (text.to_owned(), text.to_owned());
        while (self.measure)(&shown, Style::Plain) > width && kept.pop().is_some() {
            shown = format!("{kept}…");
        }
        shown
    }

    /// "1 gold · 2 silver · …" in at most `rows` lines. Names lose their middles as far as that
    /// needs, and then the last ones are left to the read-out.
    fn key(&self, names: &[String], rows: usize) -> Vec<String> {
        let fits = |line: &str| (self.measure)(line, Style::Plain) <= self.width - 2.0 * EDGE;
        let mut length = names.iter().map(|name| name.chars().count()).max().unwrap_or_default();
        loop {
            let mut lines: Vec<String> = Vec::new();
            for (index, name) in names.iter().enumerate() {
                let entry = format!("{}: {}", index + 1, elided(name, length));
                match lines.last_mut() {
                    Some(line) if fits(&format!("{line} · {entry}")) => {
                        *line = format!("{line} · {entry}");
                    }
                    _ => lines.push(entry),
                }
            }
            if lines.len() <= rows && lines.iter().all(|line| fits(line)) {
                return lines;
            }
            if length <= SHORTEST_NAME {
                lines.truncate(rows - 1);
                lines.push("Point at a bar for its name".into());
                return lines;
            }
            length = SHORTEST_NAME.max(length * 9 / 10);
        }
    }

    /// Labels each category by name. It labels none if a name would be cut until it says too
    /// little, or until two are alike.
    fn categories(&mut self, axis: &Axis, scale: &Scale, area: &mut Rectangle) -> Vec<Tick> {
        area.right -= EDGE;
        let slot = area.width() / axis.names.len() as f64;
        let mut ticks: Vec<Tick> = Vec::new();
        for name in &axis.names {
            let label = self.shortened(name, slot - EDGE);
            let is_stub = label != *name && label.chars().count() < SHORTEST_NAME;
            if slot < LINE || is_stub || ticks.iter().any(|earlier| earlier.label == label) {
                return Vec::new();
            }
            ticks.push(Tick { fraction: scale.fraction(ticks.len() as f64 + 1.0), label });
        }
        for tick in &ticks {
            self.put(&tick.label, Style::Plain, (area.across(tick.fraction), area.bottom + LINE));
        }
        ticks
    }

    fn colour_bar(&mut self, label: &str, range: [f64; 2]) -> Rectangle {
        self.paragraph(label, Style::Plain, EDGE);
        let mut bar = Rectangle {
            left: EDGE,
            top: self.top + 2.0,
            right: self.width.min(320.0),
            bottom: self.top + 2.0 + COLOUR_BAR,
        };
        self.horizontal_ticks(label, &colour_scale(range), &mut bar);
        self.top = bar.bottom + 1.5 * LINE;
        bar
    }

    /// Labels the underside of `area`, drawing its ends in as far as the outer labels need.
    fn horizontal_ticks(&mut self, axis: &str, scale: &Scale, area: &mut Rectangle) -> Vec<Tick> {
        let measure = self.measure;
        let padding = |label: &str| measure(label, Style::Plain) + 3.0 * GAP;
        let outer = *area;
        let mut inset = GAP;
        let ticks = loop {
            area.left = outer.left.max(EDGE + inset);
            area.right = (outer.right - EDGE - inset).max(area.left + LINE);
            let ticks = ticks(scale, area.width(), &padding);
            let inside = |tick: &Tick| {
                let half = measure(&tick.label, Style::Plain) / 2.0;
                (EDGE + half..=outer.right - EDGE - half).contains(&area.across(tick.fraction))
            };
            if ticks.iter().all(inside) || inset > outer.width() / 2.0 {
                break ticks;
            }
            inset += GAP;
        };
        for tick in &ticks {
            let centre = (area.across(tick.fraction), area.bottom + LINE);
            self.put(&on_axis(axis, &tick.label), Style::Plain, centre);
        }
        ticks
    }
}

/// At most `length` characters of a name. Both ends stay, as funds' names often begin alike.
fn elided(name: &str, length: usize) -> String {
    let count = name.chars().count();
    if count <= length {
        return name.into();
    }
    let (head, tail) = (name.chars().take(length / 2), name.chars().skip(count - (length - 1) / 2));
    head.chain(['…']).chain(tail).collect()
}

/// The scale of a heat map's colours.
pub fn colour_scale(range: [f64; 2]) -> Scale {
    let axis = Axis { label: String::new(), log: false, range: Some(range), names: Vec::new() };
    Scale::fit(&axis, &[], 0.0)
}
