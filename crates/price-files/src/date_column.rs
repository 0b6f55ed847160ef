//! Which columns of a table hold its dates.

use super::date::{DateFormat, USUAL_YEARS, bare_number, time_of_day};
use super::options::DateOrder;
use super::vocabulary::{fold, mentions, names_date, names_time};
use crate::Stamp;
use text::table::{Row, Table};

const SAMPLED_ROWS: usize = 300;
/// Titles and headers lie within this many rows.
const OPENING_ROWS: usize = 100;
/// Dates are sought among this many columns at each edge of a wide table.
const EDGE_COLUMNS: usize = 100;
const QUARTER: &str = "q qtr quarter quartal trimestre yyyyq*";

/// Where a row's date is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateColumn {
    Column(usize, DateFormat),
    /// The year, the month and perhaps the day have a column each.
    Parts([usize; 2], Option<usize>),
    /// So have the year and the quarter.
    Quarters([usize; 2]),
    /// There are no dates, only so many rows a year.
    Counted(f64),
}

impl DateColumn {
    pub fn uses(self, column: usize) -> bool {
        match self {
            Self::Column(own, _) => own == column,
            Self::Parts(both, day) => both.contains(&column) || day == Some(column),
            Self::Quarters(both) => both.contains(&column),
            Self::Counted(_) => false,
        }
    }

    pub fn text(self, row: Row<'_>) -> std::borrow::Cow<'_, str> {
        match self {
            Self::Column(column, _) => row.cell(column).into(),
            Self::Parts([year, month], day) => {
                let day = day.map_or("", |day| row.cell(day));
                format!("{}-{}-{day}", row.cell(year), row.cell(month)).into()
            }
            Self::Quarters([year, quarter]) => {
                format!("{} Q{}", row.cell(year), row.cell(quarter).trim_matches(['Q', 'q'])).into()
            }
            Self::Counted(_) => row.line.to_string().into(),
        }
    }

    pub fn format(self) -> DateFormat {
        match self {
            Self::Column(_, format) => format,
            Self::Parts(..) | Self::Quarters(_) => DateFormat::Text,
            Self::Counted(_) => DateFormat::Years,
        }
    }
}

/// At most so many of `0..count`, evenly spread.
pub fn sample(count: usize) -> impl Iterator<Item = usize> + Clone {
    (0..count).step_by(count / SAMPLED_ROWS + 1)
}

struct Candidate {
    date_column: DateColumn,
    /// How many of the sampled rows it dates, and with how many different dates.
    dated: usize,
    distinct: usize,
    is_named: bool,
    /// Whether its numbers could as well be prices, weights, codes or the rows' own.
    is_doubtful: bool,
}

/// The ways in which the table may be dated, the likeliest first. `may_lack_dates` says that the
/// reader has given its frequency.
pub fn date_columns(table: &Table, may_lack_dates: bool) -> Vec<DateColumn> {
    let width = sample(table.height()).map(|row| table.row(row).width()).max().unwrap_or(0);
    let columns = (0..width).filter(|column| *column.min(&(width - 1 - column)) < EDGE_COLUMNS);
    let mut found: Vec<_> = columns.filter_map(|column| candidate(table, column)).collect();
    found.extend(parts(table).map(|date_column| judged(table, date_column, true)));
    // Bare times of day can pass for dates, but not beside real ones.
    let is_clock = |found: &Candidate| matches!(found.date_column, DateColumn::Column(at, _) if is_clock(table, at));
    if found.iter().any(|candidate| candidate.distinct > 1 && !is_clock(candidate)) {
        found.retain(|candidate| !is_clock(candidate));
    }
    // Doubtful numbers are the dates only for want of any others, whatever their header.
    let sure = found.iter().filter(|x| !x.is_doubtful).map(|x| x.dated).max().unwrap_or(0);
    let mut is_wanting = true;
    found.retain(|Candidate { dated, is_named, is_doubtful, .. }| {
        let may_serve = 2 * sure < *dated && (*is_named || !may_lack_dates);
        !is_doubtful || (may_serve && std::mem::take(&mut is_wanting))
    });
    let most = found.iter().map(|candidate| candidate.distinct).max().unwrap_or(0);
    found.retain(|candidate| candidate.distinct > 0 && 2 * candidate.distinct >= most);
    text::sort_by_key(&mut found, |candidate| {
        (!candidate.is_named, candidate.date_column.format())
    });
    found.iter().map(|candidate| candidate.date_column).collect()
}

fn judged(table: &Table, date_column: DateColumn, is_named: bool) -> Candidate {
    let texts = sample(table.height()).map(|row| date_column.text(table.row(row)));
    let mut dates: Vec<_> =
        texts.filter(|text| date_column.format().read(text).is_some()).collect();
    let dated = dates.len();
    text::sort_by(&mut dates, Ord::cmp);
    dates.dedup();
    Candidate { date_column, dated, distinct: dates.len(), is_named, is_doubtful: false }
}

fn opening(table: &Table, column: usize) -> impl Iterator<Item = &str> {
    table.rows().take(OPENING_ROWS).map(move |row| row.cell(column))
}

fn is_clock(table: &Table, column: usize) -> bool {
    let times = sample(table.height()).filter_map(|row| time_of_day(table.row(row).cell(column)));
    opening(table, column).any(names_time) && 2 * times.count() > sample(table.height()).count()
}

fn candidate(table: &Table, column: usize) -> Option<Candidate> {
    let is_named = opening(table, column).any(names_date);
    let as_text = judged(table, DateColumn::Column(column, DateFormat::Text), is_named);
    let cells = sample(table.height()).map(|row| table.row(row).cell(column));
    let mut sorted: Vec<_> = cells.filter_map(bare_number).collect();
    if 2 * as_text.distinct >= sorted.len() {
        return Some(as_text);
    }
    text::sort_by(&mut sorted, f64::total_cmp);
    let numbers = NumberColumn { table, column, is_named, sorted };
    let format = numbers.format()?;
    let found = judged(table, DateColumn::Column(column, format), is_named);
    Some(Candidate { is_doubtful: numbers.is_doubtful(format), ..found })
}

/// Bare numbers, which may be dates.
struct NumberColumn<'a> {
    table: &'a Table,
    column: usize,
    /// Whether a header calls them dates.
    is_named: bool,
    /// A sample of them, which is not empty.
    sorted: Vec<f64>,
}

impl NumberColumn<'_> {
    fn format(&self) -> Option<DateFormat> {
        let Self { table, column, is_named, ref sorted } = *self;
        let [least, middle, greatest] =
            [0, sorted.len() / 2, sorted.len() - 1].map(|at| sorted[at]);
        let is_whole = sorted.iter().all(|number| number.fract() == 0.0);
        let is_time =
            opening(table, column).any(|cell| [" t ", " time ", " years "].contains(&&*fold(cell)));
        // Beside these headers, even whole numbers are times and no count of the rows.
        let is_ours = |cell: &str| [" path ", " holding "].contains(&&*fold(cell));
        let is_constant = least == greatest && !(is_named && sorted.len() == 1);
        let are_years = USUAL_YEARS.contains(&least) && USUAL_YEARS.contains(&greatest);
        Some(match middle {
            ..1e4
                if is_time
                    && ((!is_whole && self.is_ordered()) || table.row(0).cells().any(is_ours)) =>
            {
                DateFormat::Years
            }
            // A number is a date only under such a header, or if it runs one way as prices do not.
            _ if !(is_named || self.is_ordered()) || is_constant => return None,
            _ if self.are_quarters() => DateFormat::Quarter,
            1e3..3e3 if is_whole && (is_named || (are_years && self.counts_by_one())) => {
                DateFormat::Compact
            }
            1e3..3e3 if is_named && self.mostly_reads(DateFormat::PointMonth) => {
                DateFormat::PointMonth
            }
            1e3..3e3 if is_named => DateFormat::Years,
            1e4..8e4 if is_named || (is_whole && column == 0 && least >= 1e4) => {
                DateFormat::Serial { is_1904: false }
            }
            1e5..1e8 | 1e13..1e14 if self.mostly_reads(DateFormat::Compact) => DateFormat::Compact,
            _ if (1e8..5e9).contains(&greatest.max(-least)) => DateFormat::Seconds,
            _ if (1e11..5e18).contains(&greatest.max(-least)) => DateFormat::Milliseconds,
            _ => return None,
        })
    }

    fn is_doubtful(&self, format: DateFormat) -> bool {
        let is_small = self.sorted[0] < 1e5 && format != DateFormat::Quarter;
        let is_calendar = format == DateFormat::Compact && self.sorted[0] >= 1e7;
        format == DateFormat::Years
            || (is_small && !self.is_named)
            || !(is_calendar || self.is_ordered())
    }

    fn cell(&self, row: usize) -> &str {
        self.table.row(row).cell(self.column)
    }

    /// From a sample of the rows to the next.
    fn steps(&self) -> impl Iterator<Item = f64> {
        sample(self.table.height() - 1)
            .filter_map(|row| Some(bare_number(self.cell(row + 1))? - bare_number(self.cell(row))?))
    }

    fn is_ordered(&self) -> bool {
        let [falls, rises] = [-1.0, 1.0].map(|way| self.steps().filter(|x| way * x > 0.0).count());
        10 * falls.min(rises) <= falls + rises
    }

    fn counts_by_one(&self) -> bool {
        self.steps().count() > 1 && self.steps().all(|step| step.abs() == 1.0)
    }

    fn mostly_reads(&self, format: DateFormat) -> bool {
        let read = sample(self.table.height()).filter_map(|row| format.read(self.cell(row)));
        let years = read.filter_map(|date| date.stamp(DateOrder::Ymd)).map(Stamp::year);
        5 * years.filter(|year| USUAL_YEARS.contains(year)).count() >= 4 * self.sorted.len()
    }

    /// Days or months would not keep to the last digits 1 to 4, year after year.
    fn are_quarters(&self) -> bool {
        let is_named = opening(self.table, self.column).any(|cell| mentions(&fold(cell), QUARTER));
        // Years may follow, in a table of their own.
        let cells = self.table.rows().map(|row| row.cell(self.column));
        let cells = cells.filter(|cell| cell.len() > 4 && bare_number(cell).is_some());
        let quarters: Option<Vec<_>> =
            cells.map(|cell| DateFormat::Quarter.read(cell)?.stamp(DateOrder::Ymd)).collect();
        quarters.is_some_and(|quarters| {
            let are_next = |pair: &&[Stamp]| (0.2..0.3).contains(&pair[1].since(pair[0]).abs());
            let steps = quarters.windows(2).filter(are_next).count();
            steps >= if is_named { 1 } else { 4 }
        })
    }
}

/// Columns of whole numbers under such headers. "10 Year" and "3 Month" may head yields.
fn parts(table: &Table) -> Option<DateColumn> {
    let is_whole = |column: usize| {
        let cells = sample(table.height()).map(|row| table.row(row).cell(column));
        cells.filter_map(bare_number).all(|number| number.fract() == 0.0)
    };
    table.rows().take(OPENING_ROWS).find_map(|row| {
        let find = |terms| {
            (0..row.width().min(EDGE_COLUMNS))
                .find(|column| mentions(&fold(row.cell(*column)), terms) && is_whole(*column))
        };
        let year = find("year yyyy jahr annee ano anno 年")?;
        let other = |terms| find(terms).filter(|column| *column != year);
        match other("month mm monat mois mes mese 月") {
            Some(month) => {
                Some(DateColumn::Parts([year, month], find("day dd tag jour dia giorno 日")))
            }
            None => Some(DateColumn::Quarters([year, other(QUARTER)?])),
        }
    })
}
