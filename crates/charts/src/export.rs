//! A chart without its picture: as CSV, and as a text alternative.

use super::number::{category, readable};
use super::scale::points;
use entrofolio::unstable::figure::{Axis, Chart, Mark};
use text::csv_field;

/// One row for each point or cell, at full precision. A gap is an empty field.
pub fn csv(chart: &Chart) -> String {
    let banded = chart.series.iter().any(|series| !series.band.is_empty());
    let mut header = vec!["series", &chart.x.label, &chart.y.label];
    if banded {
        header.extend(["lower", "upper"]);
    }
    header.extend(chart.heat.iter().map(|heat| heat.label.as_str()));
    let header: Vec<String> = header.into_iter().map(csv_field).collect();

    let mut csv = header.join(",") + "\r\n";
    let mut write = |name: &str, [x, y]: [f64; 2], band: [f64; 2], value: f64| {
        csv += &csv_field(name);
        let band = banded.then_some(band).into_iter().flatten();
        let value = chart.heat.is_some().then_some(value);
        let named = category(&chart.x, x);
        if let Some(name) = named {
            csv += &format!(",{}", csv_field(name));
        }
        for number in [x, y].into_iter().skip(named.iter().len()).chain(band).chain(value) {
            csv.push(',');
            if number.is_finite() {
                csv += &format!("{number:?}");
            }
        }
        csv += "\r\n";
    };
    let no_band = [f64::NAN; 2];
    for (index, series) in chart.series.iter().enumerate() {
        let name = match series.label.as_str() {
            "" => format!("series {}", index + 1),
            label => label.to_owned(),
        };
        for (index, (x, y)) in points(series).enumerate() {
            let band = *series.band.get(index).unwrap_or(&no_band);
            write(&name, [x, y], band, f64::NAN);
        }
    }
    if let Some(heat) = &chart.heat {
        for (row, &y) in heat.values.chunks(heat.x.len().max(1)).zip(&heat.y) {
            for (&value, &x) in row.iter().zip(&heat.x) {
                write("map", [x, y], no_band, value);
            }
        }
    }
    csv
}

/// The axes, and where each named series starts, ends and peaks.
pub fn description(chart: &Chart) -> String {
    let name = |axis: &Axis| {
        let scale = if axis.log { " (log scale)" } else { "" };
        format!("{}{scale}", axis.label)
    };
    let mut text = format!("{}: {} against {}.", chart.title, name(&chart.y), name(&chart.x));
    let axes_only = text.len();
    if let Some(heat) = &chart.heat {
        let finite = || heat.values.iter().copied().filter(|v| v.is_finite());
        if let (Some(low), Some(high)) = (finite().reduce(f64::min), finite().reduce(f64::max)) {
            let (low, high) = (readable(low), readable(high));
            text += &format!(" A map of {}, from {low} to {high}.", heat.label);
        }
    }
    for (index, series) in chart.series.iter().enumerate() {
        let finite = || points(series).filter(|(x, y)| x.is_finite() && y.is_finite());
        let (Some(first), Some(last)) = (finite().next(), finite().last()) else {
            continue;
        };
        let label = match series.label.as_str() {
            "" if index > 0 => continue,
            "" => "The first series",
            label => label,
        };
        if series.mark == Mark::Specks {
            text += &format!(" {label}: {}.", text::counted(series.x.len(), "dot"));
            continue;
        }
        let at = |(x, y): (f64, f64)| {
            let place = category(&chart.x, x).map_or_else(|| readable(x), str::to_owned);
            format!("{} at {place}", readable(y))
        };
        text += &format!(" {label}: from {} to {}", at(first), at(last));
        let peak = finite().fold(first, |best, next| if next.1 > best.1 { next } else { best });
        if peak.1 > first.1.max(last.1) {
            text += &format!(", with a peak of {}", at(peak));
        }
        text.push('.');
    }
    if text.len() == axes_only {
        text += " No data yet.";
    }
    text
}
