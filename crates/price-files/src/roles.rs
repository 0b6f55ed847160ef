//! Which columns of a wide table are assets. The contents decide: a header such as LOW or RF counts
//! only where the numbers under it bear it out.

use super::calendar::median;
use super::headers::Column;
use super::layout::Layout;
use super::profile::{Movement, Profile, TELLING_VALUES, correlation, log_moves, values, window};
use super::vocabulary::{Role, fold, is_like_ticker, mentions, names_no_asset, role};

/// A column is compared with so many on each side of it.
const NEIGHBOURS: usize = 100;
/// In usual moves: an open, a high or a low lies no further from the close.
const WIDEST_BAR: f64 = 3.0;
/// In usual moves: a close and an adjusted close differ by less on most days.
const SAME_MOVE: f64 = 0.1;
/// The correlation above which one column's moves are derived from another's.
const DERIVED: f64 = 0.9;
/// In per cent. Below the first, a share's price is too low to tell from a rate; the second is too
/// high for a rate.
const LOW_PRICE: f64 = 10.0;
const HIGH_RATE: f64 = 30.0;
const USUAL_VIX: std::ops::Range<f64> = 5.0..60.0;

/// Why `all` leaves a column or a ticker out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NoAsset {
    Field,
    Unlike,
    Rate,
    Volatility,
    Covariate,
    Empty,
}

impl NoAsset {
    pub fn words(self) -> &'static str {
        match self {
            Self::Field => "describing another column",
            Self::Unlike => "moving like neither prices nor returns",
            Self::Rate => "a rate of interest",
            Self::Volatility => "an index of volatility",
            Self::Covariate => "the factor or cash",
            Self::Empty => "having no values at all",
        }
    }
}

/// What a series' name says against it, if its values agree.
pub fn against_name(name: &str, profile: Profile) -> Option<NoAsset> {
    let highest_rate = if is_like_ticker(name) { LOW_PRICE } else { HIGH_RATE };
    match profile.movement {
        Movement::Scatters => None,
        _ if mentions(&fold(name), "vix vixcls") && USUAL_VIX.contains(&profile.middle) => {
            Some(NoAsset::Volatility)
        }
        movement => (role(name) == Role::Interest
            && (movement == Movement::Other || profile.middle < highest_rate))
            .then_some(NoAsset::Rate),
    }
}

/// Sets each column's profile, whether it is an asset, and what its header says of its values.
pub fn settle(layout: &mut Layout) {
    let window = window(layout, &layout.rows);
    let numeric = layout.columns.iter().filter(|column| column.is_numeric);
    let samples: Vec<_> = numeric.map(|column| Sample::new(layout, &window, column)).collect();
    let profiles: Vec<_> = samples.iter().map(|x| (x.column.index, x.profile)).collect();
    let verdicts = verdicts(&samples);
    let has_peers = verdicts.iter().filter(|verdict| verdict.is_none()).count() > 1;
    for ((index, profile), verdict) in profiles.into_iter().zip(verdicts) {
        let column = &mut layout.columns[index];
        (column.profile, column.no_asset) = (profile, verdict);
        if !column.group.is_empty() {
            column.description.clone_from(&column.header);
        } else if has_peers && verdict.is_none() {
            column.take_header_for_name();
        }
    }
}

impl Column {
    /// Among several assets, RET may be a price and LN need be no logarithm.
    fn take_header_for_name(&mut self) {
        let is_belied = match self.profile.movement {
            Movement::Scatters => matches!(self.role, Role::Adjusted | Role::Close | Role::Price),
            Movement::Wanders | Movement::Smooth => {
                matches!(self.role, Role::Return | Role::Excess)
            }
            Movement::Other => false,
        };
        if is_belied {
            self.role = Role::Unknown;
        }
        if is_like_ticker(&self.name) {
            self.description.clear();
        }
    }
}

fn verdicts(samples: &[Sample]) -> Vec<Option<NoAsset>> {
    let best = samples.iter().map(|sample| sample.column.role).min().unwrap_or(Role::Unknown);
    let is_field = |(at, sample): (usize, &Sample)| {
        let near = &samples[at.saturating_sub(NEIGHBOURS)..samples.len().min(at + NEIGHBOURS)];
        let may_be = sample.column.role > best && sample.column.role != Role::Unknown;
        may_be && sample.column.group.is_empty() && near.iter().any(|x| sample.is_field_of(x))
    };
    let fields: Vec<_> = samples.iter().enumerate().map(is_field).collect();
    let named = samples.iter().filter(|sample| sample.column.role != Role::Unknown).count();
    // Beside an open, a high and a low, even a column of an unknown name is one more field.
    let are_bars = best < Role::Unknown
        && fields.iter().filter(|is| **is).count() > 1
        && 2 * named >= samples.len();
    let verdict = |(sample, is_field): (&Sample, bool)| {
        let is_field = is_field || (are_bars && sample.column.role != best);
        sample.alone().or(is_field.then_some(NoAsset::Field))
    };
    samples.iter().zip(fields).map(verdict).collect()
}

/// A column on the rows that all columns are compared on.
struct Sample<'a> {
    column: &'a Column,
    profile: Profile,
    values: Vec<f64>,
    /// From each value to the next; of returns, the returns themselves.
    moves: Vec<f64>,
}

impl<'a> Sample<'a> {
    fn new(layout: &Layout, window: &[usize], column: &'a Column) -> Self {
        let values = values(layout, window, column.index);
        let profile = if 2 * values.iter().filter(|x| x.is_finite()).count() > values.len() {
            Profile::of(&values)
        } else {
            Profile::of_column(layout, &layout.rows, column.index)
        };
        let are_returns = profile.movement == Movement::Scatters;
        let moves = if are_returns { values[1..].to_vec() } else { log_moves(&values) };
        Self { column, profile, values, moves }
    }

    fn are_returns(&self) -> bool {
        self.profile.movement == Movement::Scatters
    }

    /// What its own header and values say against it.
    fn alone(&self) -> Option<NoAsset> {
        let Column { name, role, .. } = self.column;
        let is_unlike = match self.profile.movement {
            Movement::Other => true,
            Movement::Smooth => names_no_asset(name),
            Movement::Wanders => names_no_asset(name) && self.profile.are_counts,
            Movement::Scatters => false,
        };
        let unlike = (*role > Role::Unknown && is_unlike).then_some(NoAsset::Unlike);
        against_name(name, self.profile).or(unlike)
    }

    /// Whether this is the other's high, its unadjusted close, its change or the like.
    fn is_field_of(&self, other: &Self) -> bool {
        let (own, theirs) = (self.column, other.column);
        if own.index == theirs.index || theirs.role > own.role {
            return false;
        }
        let may_be_derived = theirs.role <= Role::Unknown
            && (names_no_asset(&own.name) || self.are_returns() != other.are_returns());
        let are_named = theirs.role < own.role.min(Role::Unknown) || theirs.role == Role::Auxiliary;
        (are_named && self.follows(other))
            || (may_be_derived && correlation(&self.moves, &other.moves) > DERIVED)
    }

    /// Whether it moves as the other does, or stays beside it while two assets would drift apart.
    fn follows(&self, other: &Self) -> bool {
        let size = |values: &[f64]| {
            let sizes = values.iter().filter(|value| value.is_finite()).map(|value| value.abs());
            if sizes.clone().next().is_some() { median(sizes) } else { f64::INFINITY }
        };
        let slips: Vec<_> = self.moves.iter().zip(&other.moves).map(|(a, b)| a - b).collect();
        if size(&slips) < SAME_MOVE * size(&other.moves) {
            return true;
        }
        let gaps = self.values.iter().zip(&other.values).map(|(a, b)| libm::log(a / b));
        let gaps: Vec<_> = gaps.collect();
        let drifts = gaps.len() >= TELLING_VALUES && correlation(&gaps, &gaps[1..]) > 0.5;
        !other.are_returns() && !drifts && size(&gaps) < WIDEST_BAR * size(&other.moves)
    }
}
