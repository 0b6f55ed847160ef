//! One column of one file as a series: a value for each date, oldest first.

use super::calendar::{Point, dated, longest_pause, mean, usual_step};
use super::options::{DateOrder, ReadOptions, Report, rows};
use super::select::Selection;
use super::values::numbers;
use super::vocabulary::Role;
use crate::Stamp;
use crate::error::{Error, Result};
use text::number::Mark;
use text::{exact, quoted};

#[derive(Clone)]
pub struct Series {
    pub name: String,
    /// The words of its header that describe its values.
    pub description: String,
    pub role: Role,
    pub has_percent_signs: bool,
    pub points: Vec<Point>,
    /// The line of the first row that gave no value.
    pub first_gap: Option<usize>,
}

impl Series {
    pub fn values(&self) -> impl Iterator<Item = f64> + Clone {
        self.points.iter().map(|point| point.value)
    }

    pub fn usual_step(&self) -> f64 {
        usual_step(self.points.iter().map(|point| point.stamp))
    }

    /// With holidays and weekends shared out among the rows.
    pub fn mean_step(&self) -> f64 {
        let pause = longest_pause(self.usual_step());
        let steps = self.points.windows(2).map(|pair| pair[1].stamp.since(pair[0].stamp));
        mean(steps.filter(|step| *step <= pause))
    }

    /// The last point on or before a date.
    pub fn known_at(&self, stamp: Stamp) -> Option<&Point> {
        self.points[..self.points.partition_point(|point| point.stamp <= stamp)].last()
    }

    pub fn read(
        selection: &Selection,
        order: Option<DateOrder>,
        mark: Option<Mark>,
        report: &mut Report,
    ) -> Result<Self> {
        let Selection { layout, column, .. } = selection;
        let mut numbers = numbers(selection, mark, report)?;
        let has_sign = |row: usize| layout.table.row(row).cell(column.index).contains(['%', '％']);
        let has_percent_signs = numbers.iter().any(|(row, _)| has_sign(*row));
        if has_percent_signs && layout.is_sheet() {
            // A cell that missed its neighbours' format still holds a fraction.
            numbers.iter_mut().filter(|(row, _)| !has_sign(*row)).for_each(|(_, x)| *x *= 100.0);
        }
        let is_gap = |(at, row): &(usize, &usize)| numbers.get(*at).is_none_or(|x| x.0 != **row);
        let first_gap = selection.rows.iter().enumerate().find(is_gap);
        let first_gap = first_gap.map(|(_, row)| layout.table.row(*row).line);
        let points = dated(selection, &numbers, order, report)?;
        let mut series = Self {
            name: column.name.clone(),
            description: column.description.clone(),
            role: column.role,
            has_percent_signs,
            points,
            first_gap,
        };
        series.keep_one_a_date(report)?;
        Ok(series)
    }

    /// Another file may spell things otherwise, so the corrections apply only where it leaves them open.
    pub fn read_apart(
        selection: &Selection,
        options: &ReadOptions,
        report: &mut Report,
    ) -> Result<Self> {
        let (mut order, mut mark, said) = (None, None, (report.notes.len(), report.warnings.len()));
        loop {
            let result = Self::read(selection, order, mark, report);
            match report.question.as_ref().map(|asked| asked.option) {
                Some("dates") if order != options.dates => order = options.dates,
                Some("decimal") if mark != options.decimal => mark = options.decimal,
                _ => return result,
            }
            report.question = None;
            report.notes.truncate(said.0);
            report.warnings.truncate(said.1);
        }
    }

    fn keep_one_a_date(&mut self, report: &mut Report) -> Result<()> {
        let key = |point: &Point| (point.stamp, point.clock.second);
        if !self.points.is_sorted_by_key(key) {
            let is_reversed = self.points.iter().rev().is_sorted_by_key(key);
            let order = if is_reversed { "newest first" } else { "out of order" };
            report.notes.push(format!("The rows were {order}, and have been sorted by date."));
            text::sort_by(&mut self.points, |one, other| {
                key(one).partial_cmp(&key(other)).unwrap_or(std::cmp::Ordering::Equal)
            });
        }
        // Returns within a day would have to be compounded, not dropped.
        let are_levels = self.values().all(|value| value > 0.0);
        let (mut kept, mut repeated, mut earlier) = (Vec::<Point>::new(), 0, 0);
        for point in &self.points {
            match kept.last_mut().filter(|last| last.stamp == point.stamp) {
                None => kept.push(*point),
                Some(last) if last.clock.second < point.clock.second && are_levels => {
                    (*last, earlier) = (*point, earlier + 1);
                }
                Some(last) if last.value == point.value => repeated += 1,
                Some(last) => {
                    let message = format!(
                        "Rows {} and {} conflict: on {}, {} is both {} and {}. Remove one of them.",
                        last.line,
                        point.line,
                        point.stamp,
                        quoted(&self.name),
                        exact(last.value),
                        exact(point.value)
                    );
                    return Err(Error::input("", message));
                }
            }
        }
        if repeated > 0 {
            report
                .notes
                .push(format!("Left out {} repeating another's date and value.", rows(repeated)));
        }
        if earlier > 0 {
            report.notes.push(format!(
                "Kept the last row of each day, and left out {} before it.",
                rows(earlier)
            ));
        }
        self.points = kept;
        Ok(())
    }
}
