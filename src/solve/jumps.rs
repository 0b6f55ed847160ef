//! Finds the jumps of a function of two variables, by bisecting many short segments at once.

/// Enough that a continuous function no longer changes across what is left of a segment.
const HALVINGS: usize = 28;

/// A segment in the plane, with the function's values at its two ends.
pub struct Bracket {
    pub ends: [[f64; 2]; 2],
    pub values: [Vec<f64>; 2],
    /// A smaller change across the segment does not count as a jump.
    pub least_jump: f64,
}

impl Bracket {
    /// The greatest change in any of the function's components.
    pub fn change(&self) -> f64 {
        distance(&self.values[0], &self.values[1])
    }

    /// Before [`close_in`] this says that there may be a jump, and after it that there is one.
    pub fn has_jump(&self) -> bool {
        self.change() > self.least_jump
    }
}

/// Halves each bracket again and again, keeping the half across which `function` changes more.
pub fn close_in(brackets: &mut [Bracket], function: impl Fn(&[[f64; 2]]) -> Vec<Vec<f64>>) {
    for _ in 0..HALVINGS {
        let open: Vec<_> = brackets.iter_mut().filter(|bracket| bracket.has_jump()).collect();
        if open.is_empty() {
            return;
        }
        let middle = |[from, to]: [[f64; 2]; 2]| [from[0].midpoint(to[0]), from[1].midpoint(to[1])];
        let middles: Vec<_> = open.iter().map(|bracket| middle(bracket.ends)).collect();
        for ((bracket, &middle), value) in open.into_iter().zip(&middles).zip(function(&middles)) {
            let [early, late] = bracket.values.each_ref().map(|end| distance(end, &value));
            let replaced = usize::from(early > late);
            (bracket.ends[replaced], bracket.values[replaced]) = (middle, value);
        }
    }
}

/// Points that fill the unit square evenly and never repeat: multiples of two irrationals, modulo 1.
pub fn evenly_scattered(index: usize) -> [f64; 2] {
    [0.618_033_988_749_895, std::f64::consts::SQRT_2].map(|step| (index as f64 * step).fract())
}

fn distance(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| (one - other).abs()).fold(0.0, f64::max)
}
