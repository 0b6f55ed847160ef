//! What a policy does on one date at one value of the factor: the holding after the trade, as a
//! piecewise linear function of the holding before it.

use crate::error::Result;

/// A jump is located to within this much of a holding.
pub const NARROWEST: f64 = 2e-6;
/// A function is taken as linear between two holdings if it is this close to that at their middle.
const STRAIGHT: f64 = 2e-5;
/// A smaller trade is none: a network in single precision returns `held` only so closely.
const ROUNDING: f64 = 1e-7;
/// A function is first asked at the ends of this many equal intervals.
const FIRST_INTERVALS: usize = 8;
/// A function is asked this far to each side of where it trades to, where a tolerance would leave it alone.
const BESIDE: f64 = 1e-3;
/// A function that needs more knots than this is noisy, and is taken as linear between those that it has.
const MOST_KNOTS: usize = 400;

/// The holdings from `held[0]` to `held[1]` are traded to those from `to[0]` to `to[1]`. Within a piece
/// she only buys, only sells or does neither.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub held: [f64; 2],
    pub to: [f64; 2],
}

impl Piece {
    pub fn is_idle(&self) -> bool {
        self.held == self.to
    }

    pub fn width(&self) -> f64 {
        self.held[1] - self.held[0]
    }

    pub fn slope(&self) -> f64 {
        (self.to[1] - self.to[0]) / self.width()
    }

    /// Whether `next` carries on along the same line, and on the same side: buying, selling or not trading.
    fn continues_as(&self, next: &Self) -> bool {
        let (joined, side) = (
            Self { held: [self.held[0], next.held[1]], to: [self.to[0], next.to[1]] },
            self.side(),
        );
        let off_line = self.to[0] + joined.slope() * self.width() - self.to[1];
        self.to[1] == next.to[0] && side == next.side() && off_line.abs() < 1e-12
    }

    /// 1 if she buys, −1 if she sells, and otherwise 0.
    pub fn side(&self) -> f64 {
        let bought = (self.to[0] - self.held[0]) + (self.to[1] - self.held[1]);
        if bought == 0.0 { 0.0 } else { bought.signum() }
    }
}

/// Pieces that cover the holdings from 0 to 1, in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TradeMap(pub Vec<Piece>);

impl TradeMap {
    /// Trades to the nearer edge of a no-trade region.
    pub fn clipping([low, high]: [f64; 2]) -> Self {
        Self::with_breaks(&mut [low, high], |held| held.max(low).min(high))
    }

    /// For a rule that, between its `breaks`, either leaves the holding alone or trades to one point.
    pub fn with_breaks(breaks: &mut [f64], rule: impl Fn(f64) -> f64) -> Self {
        breaks.sort_unstable_by(f64::total_cmp);
        let (mut map, mut from) = (Self::default(), 0.0);
        for end in breaks.iter().map(|end| end.clamp(0.0, 1.0)).chain([1.0]) {
            let (held, middle) = ([from, end], from.midpoint(end));
            let to = rule(middle);
            map.push(Piece { held, to: if to == middle { held } else { [to; 2] } });
            from = end;
        }
        map
    }

    /// For a rule that is known only by its answers, on each of `lines` values of the factor. `ask` is
    /// given pairs of a line and a holding, many at a time.
    pub fn sampled(
        lines: usize,
        ask: impl Fn(&[(usize, f64)]) -> Result<Vec<f64>>,
    ) -> Result<Vec<Self>> {
        let mut knots = vec![Vec::new(); lines];
        let mut learn = |points: &[(usize, f64)]| -> Result<Vec<f64>> {
            let answers = ask(points)?;
            for (&(line, held), &to) in points.iter().zip(&answers) {
                knots[line].push([held, to]);
            }
            Ok(answers)
        };
        let ends = learn(&Vec::from_iter((0..lines).flat_map(|line| [(line, 0.0), (line, 1.0)])))?;
        let first_holdings = |line: usize| {
            let even = (1..FIRST_INTERVALS).map(|part| part as f64 / FIRST_INTERVALS as f64);
            let landings =
                ends[2 * line..][..2].iter().flat_map(|&to| [to - BESIDE, to, to + BESIDE]);
            even.chain(landings)
                .filter(|&held| 0.0 < held && held < 1.0)
                .map(move |held| (line, held))
        };
        learn(&Vec::from_iter((0..lines).flat_map(first_holdings)))?;

        let mut doubtful = Vec::new();
        for (line, knots) in knots.iter_mut().enumerate() {
            sort_knots(knots);
            doubtful.extend(knots.windows(2).map(|pair| (line, [pair[0], pair[1]])));
        }
        while !doubtful.is_empty() {
            let middle_of =
                |&(line, [from, to]): &(usize, [[f64; 2]; 2])| (line, from[0].midpoint(to[0]));
            let middles: Vec<_> = doubtful.iter().map(middle_of).collect();
            let answers = ask(&middles)?;
            let mut halves = Vec::new();
            for (((line, [from, to]), (_, held)), answer) in
                doubtful.into_iter().zip(middles).zip(answers)
            {
                knots[line].push([held, answer]);
                let bends = (answer - from[1].midpoint(to[1])).abs() > STRAIGHT;
                if bends && held - from[0] > NARROWEST && knots[line].len() < MOST_KNOTS {
                    halves.extend([(line, [from, [held, answer]]), (line, [[held, answer], to])]);
                }
            }
            doubtful = halves;
        }
        Ok(knots.into_iter().map(Self::through).collect())
    }

    /// Linear between these pairs of a holding and what it is traded to.
    fn through(mut knots: Vec<[f64; 2]>) -> Self {
        sort_knots(&mut knots);
        for [held, to] in knots.iter_mut().filter(|[held, to]| (to - held).abs() < ROUNDING) {
            *to = *held;
        }
        let mut map = Self::default();
        for pair in knots.windows(2) {
            let (held, to) = ([pair[0][0], pair[1][0]], [pair[0][1], pair[1][1]]);
            let bought = [to[0] - held[0], to[1] - held[1]];
            if bought[0] * bought[1] < 0.0 {
                let turn = held[0] + (held[1] - held[0]) * bought[0] / (bought[0] - bought[1]);
                map.push(Piece { held: [held[0], turn], to: [to[0], turn] });
                map.push(Piece { held: [turn, held[1]], to: [turn, to[1]] });
            } else {
                map.push(Piece { held, to });
            }
        }
        map
    }

    fn push(&mut self, piece: Piece) {
        match self.0.last_mut() {
            _ if piece.width() <= 0.0 => {}
            Some(last) if last.continues_as(&piece) => {
                (last.held[1], last.to[1]) = (piece.held[1], piece.to[1])
            }
            _ => self.0.push(piece),
        }
    }

    /// The holdings at which she starts or stops buying or selling.
    pub fn turns(&self) -> impl Iterator<Item = f64> {
        self.0
            .windows(2)
            .filter(|pair| pair[0].side() != pair[1].side())
            .map(|pair| pair[0].held[1])
    }

    /// What she trades to from nothing and from everything.
    pub fn extremes(&self) -> [f64; 2] {
        [self.0[0].to[0], self.0[self.0.len() - 1].to[1]]
    }
}

fn sort_knots(knots: &mut Vec<[f64; 2]>) {
    text::sort_by(knots, |one, other| one[0].total_cmp(&other[0]));
    knots.dedup_by_key(|knot| knot[0]);
}
