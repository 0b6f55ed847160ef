//! Kinks and jumps in time: the times that a grid must have for a policy to be smooth within each step.
//!
//! The horizon is scanned in pieces that are short enough to ask the policy in each of the scenario's
//! steps. A rough piece is cut at its jump, or else in half. Neighbours that are smooth together are
//! then joined again, so a smooth policy adds few times or none. If two jumps turn out to be closer than
//! the scan's points, others like them may have been missed, and the scan is repeated more finely.

use super::{ExposureParts, NonsmoothPolicy, largest, roughness};
use crate::solve::Problem;
use crate::solve::jumps::{Bracket, close_in, evenly_scattered};
use std::array::from_fn;

/// The error allowed in the integral of an exposure over one piece.
const TOLERANCE: f64 = 5e-9;
/// The policy is asked where paths stray this many standard deviations, either way.
const PROBES: [f64; 7] = [0.2, 0.7, 1.3, 2.0, 2.8, 3.8, 5.0];
const FEWEST_SCANNED: usize = 64;
/// The ends of the scanned pieces move by up to this share of a piece, so that no periodic rule keeps
/// step with them. A piece spans two steps at most and has five points, which leaves none out.
const JITTER: f64 = 0.4;
/// Cutting stops at this many pieces for each of the scenario's steps, and this many more.
const PIECES_A_STEP: usize = 4;
const SPARE_PIECES: usize = 8192;
/// The errors of pieces that are still rough then are as good as random, and this many standard
/// deviations cover their sum.
const COVERING_DEVIATIONS: f64 = 3.0;
/// A step ends this share of the horizon short of a jump, so that rounding cannot take it across.
const MARGIN: f64 = 1e-11;
/// The policy is asked about this many pieces at a time, which limits memory.
const BATCH: usize = 512;

pub struct Breaks {
    /// Times to go, in no order.
    times: Vec<f64>,
    /// The error in w that is left, if there were more breaks than the limit allows.
    pub error: f64,
    /// Whether it had more breaks than that, or closer ones than the finest scan is sure to see.
    pub are_too_many: bool,
}

/// An interval of time, and what five evenly spaced points in it show of the policy.
struct Piece {
    span: [f64; 2],
    /// Of the exposure over the interval, at each probe.
    integrals: Vec<ExposureParts>,
    /// Of the integral, at the probe where it is largest.
    error: f64,
    /// The two neighbouring points between which the policy changes most.
    steepest: Bracket,
    /// Whether it has proved too rough to be joined to the next piece.
    stays_apart: bool,
}

/// The horizon, cut at the policy's breaks.
#[derive(Default)]
struct Partition {
    smooth: Vec<Piece>,
    /// What was still rough when the limit on pieces was reached.
    rough: Vec<Piece>,
    /// The (τ, y) just before each jump.
    jumps: Vec<[f64; 2]>,
}

struct Search<'a> {
    policy: &'a NonsmoothPolicy<'a>,
    /// The values of the factor at which the policy is asked, each with the noise of its rounding.
    probes: Vec<(f64, f64)>,
    margin: f64,
}

impl Breaks {
    /// Scans the horizon for the policy's kinks and jumps in time. `None` if the policy has no finite exposure
    /// somewhere.
    pub fn find(problem: &Problem, policy: &NonsmoothPolicy) -> Option<Self> {
        let (market, horizon) = (&problem.market, problem.investor.horizon);
        // An end of the factor's range may be a point of zero variance, where a policy is singular.
        let inside = |y: f64| y + 1e-3 * (market.start - y);
        let strayed = PROBES.map(|deviations| market.visited(horizon, deviations));
        let mut probes: Vec<_> =
            strayed.into_iter().flatten().map(inside).map(|y| (y, (policy.noise)(y))).collect();
        probes.dedup();
        let search = Search { policy, probes, margin: MARGIN * horizon };

        let most = PIECES_A_STEP * policy.steps + SPARE_PIECES;
        let mut count = policy.steps.div_ceil(2).max(FEWEST_SCANNED);
        let (Partition { smooth: mut pieces, rough, jumps }, is_fine_enough) = loop {
            let mut partition = search.partition(scanned_spans(horizon, count), most)?;
            // The widest gap between the scan's points is a quarter of the longest piece.
            let needed = 0.25 * (1.0 + JITTER) * horizon / partition.narrowest_feature();
            if needed <= count as f64 || count >= most / 3 {
                break (partition, needed <= count as f64);
            }
            count = (needed.ceil() as usize).max(2 * count).min(most / 3);
        };
        let are_too_many = !is_fine_enough || !rough.is_empty();
        let squares: f64 = rough.iter().map(|piece| piece.error.powi(2)).sum();
        // The exposure's variance enters the equation times ½η.
        let weight = (0.5 * problem.investor.risk_aversion).max(1.0);

        pieces.extend(rough);
        text::sort_by(&mut pieces, |one, other| one.span[0].total_cmp(&other.span[0]));
        let joined = search.join(pieces)?;
        let kinks = joined.iter().filter(|piece| piece.stays_apart).map(|piece| piece.span[1]);
        let times = jumps.iter().map(|&[tau, _]| tau).chain(kinks).collect();
        Some(Self { times, error: COVERING_DEVIATIONS * weight * squares.sqrt(), are_too_many })
    }

    /// Adds them to a grid's rising times.
    pub fn add_to(&self, times: &mut Vec<f64>) {
        let horizon = times[times.len() - 1];
        times.extend(self.times.iter().filter(|&&time| 0.0 < time && time < horizon));
        text::sort_by(times, f64::total_cmp);
        times.dedup();
    }
}

impl Partition {
    /// The shortest time between two jumps at the same value of the factor.
    fn narrowest_feature(&mut self) -> f64 {
        text::sort_by(&mut self.jumps, |one, other| {
            one[1].total_cmp(&other[1]).then(one[0].total_cmp(&other[0]))
        });
        let neighbours = self.jumps.windows(2).filter(|pair| pair[0][1] == pair[1][1]);
        neighbours.map(|pair| pair[1][0] - pair[0][0]).fold(f64::INFINITY, f64::min)
    }
}

/// `count` intervals of slightly uneven lengths, which make up the horizon.
fn scanned_spans(horizon: f64, count: usize) -> Vec<[f64; 2]> {
    let end = |index: usize| {
        let shift = if index == count { 0.0 } else { JITTER * evenly_scattered(index)[0] };
        horizon * ((index as f64 + shift) / count as f64)
    };
    (0..count).map(|index| [end(index), end(index + 1)]).collect()
}

impl Search<'_> {
    /// Cuts these spans until the policy is smooth within each, or there would be more than `most`.
    fn partition(&self, mut spans: Vec<[f64; 2]>, most: usize) -> Option<Partition> {
        let mut found = Partition::default();
        loop {
            for piece in self.survey(&spans)? {
                if piece.error > TOLERANCE {
                    found.rough.push(piece)
                } else {
                    found.smooth.push(piece)
                }
            }
            if found.rough.is_empty() || found.smooth.len() + 2 * found.rough.len() > most {
                return Some(found);
            }
            spans = self.cut(std::mem::take(&mut found.rough), &mut found.jumps);
        }
    }

    /// Asks the policy at five times in each span, at every probe. `None` if an answer is not finite.
    fn survey(&self, spans: &[[f64; 2]]) -> Option<Vec<Piece>> {
        let mut pieces = Vec::new();
        for batch in spans.chunks(BATCH) {
            let points = batch.iter().flat_map(|&span| {
                self.probes.iter().flat_map(move |&(y, _)| five_times(span).map(|tau| [tau, y]))
            });
            let values = self.policy.parts(points);
            values.as_flattened().iter().all(|part| part.is_finite()).then_some(())?;
            let by_span = values.as_chunks().0.chunks(self.probes.len());
            pieces.extend(batch.iter().zip(by_span).map(|(&span, seen)| self.piece(span, seen)));
        }
        Some(pieces)
    }

    /// Integrates the policy's exposure over `span`, estimates the error, and brackets the steepest change.
    /// `seen` has the exposure at the span's five times, for each probe.
    fn piece(&self, span: [f64; 2], seen: &[[ExposureParts; 5]]) -> Piece {
        let length = span[1] - span[0];
        let beyond_noise = |probe: usize| roughness(seen[probe]) - self.probes[probe].1;
        let roughest = greatest(seen.len(), beyond_noise);
        let (values, (y, noise)) = (seen[roughest], self.probes[roughest]);
        let change = |at: usize| largest(from_fn(|part| values[at + 1][part] - values[at][part]));
        let at = greatest(4, change);
        let steepest = Bracket {
            ends: [at, at + 1].map(|at| [five_times(span)[at], y]),
            values: [at, at + 1].map(|at| values[at].to_vec()),
            least_jump: noise.max(0.5 * change(at)),
        };
        // Boole's rule.
        let integral = |[a, b, c, d, e]: &[ExposureParts; 5]| {
            from_fn(|i| length * (7.0 * (a[i] + e[i]) + 32.0 * (b[i] + d[i]) + 12.0 * c[i]) / 90.0)
        };
        let (integrals, error) =
            (seen.iter().map(integral).collect(), length * beyond_noise(roughest));
        Piece { span, integrals, error, steepest, stays_apart: false }
    }

    /// The two sides of each rough piece's jump, which is added to `jumps`; or else its halves.
    fn cut(&self, rough: Vec<Piece>, jumps: &mut Vec<[f64; 2]>) -> Vec<[f64; 2]> {
        let (spans, mut brackets): (Vec<_>, Vec<_>) =
            rough.into_iter().map(|piece| (piece.span, piece.steepest)).unzip();
        close_in(&mut brackets, |points| {
            self.policy.parts(points.iter().copied()).into_iter().map(Vec::from).collect()
        });
        let mut parts = Vec::new();
        for ([from, to], bracket) in spans.into_iter().zip(brackets) {
            if bracket.has_jump() {
                // A step's stages lie inside it and at its end, so one time just before a jump will do.
                let [[before, y], [after, _]] = bracket.ends;
                jumps.push([before - self.margin, y]);
                parts.extend([[from, before - self.margin], [after + self.margin, to]]);
            } else {
                parts.extend([[from, from.midpoint(to)], [from.midpoint(to), to]]);
            }
        }
        parts.retain(|[from, to]| from < to);
        parts
    }

    /// Joins neighbours in pairs, round after round, wherever one piece shows all that the two did.
    fn join(&self, mut pieces: Vec<Piece>) -> Option<Vec<Piece>> {
        loop {
            let mut firsts: Vec<usize> = Vec::new();
            for (at, pair) in pieces.windows(2).enumerate() {
                let is_taken = firsts.last().is_some_and(|first| first + 1 == at);
                // Pieces do not touch across a jump.
                if !is_taken && !pair[0].stays_apart && pair[0].span[1] == pair[1].span[0] {
                    firsts.push(at);
                }
            }
            if firsts.is_empty() {
                return Some(pieces);
            }
            let spans: Vec<_> =
                firsts.iter().map(|&at| [pieces[at].span[0], pieces[at + 1].span[1]]).collect();
            let mut is_absorbed = vec![false; pieces.len()];
            for (at, whole) in firsts.into_iter().zip(self.survey(&spans)?) {
                if self.stands_for(&whole, &pieces[at], &pieces[at + 1]) {
                    pieces[at] = Piece { stays_apart: pieces[at + 1].stays_apart, ..whole };
                    is_absorbed[at + 1] = true;
                } else {
                    pieces[at].stays_apart = true;
                }
            }
            let judged = pieces.into_iter().zip(is_absorbed);
            pieces =
                judged.filter(|(_, is_absorbed)| !is_absorbed).map(|(piece, _)| piece).collect();
        }
    }

    /// Whether `whole` is smooth, and has the integrals of the two pieces that it spans.
    fn stands_for(&self, whole: &Piece, first: &Piece, second: &Piece) -> bool {
        let agrees = |(probe, (_, noise)): (usize, &(f64, f64))| {
            let [all, early, late] = [whole, first, second].map(|piece| piece.integrals[probe]);
            let missed = largest(from_fn(|part| all[part] - early[part] - late[part]));
            missed <= TOLERANCE + noise * (whole.span[1] - whole.span[0])
        };
        [whole, first, second].iter().all(|piece| piece.error <= TOLERANCE)
            && self.probes.iter().enumerate().all(agrees)
    }
}

fn five_times([from, to]: [f64; 2]) -> [f64; 5] {
    from_fn(|at| from + 0.25 * at as f64 * (to - from))
}

/// The index below `count` at which `size` is greatest.
fn greatest(count: usize, size: impl Fn(usize) -> f64) -> usize {
    (0..count).max_by(|&one, &other| size(one).total_cmp(&size(other))).unwrap_or_default()
}
