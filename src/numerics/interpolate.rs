//! Local polynomial interpolation and differentiation on uneven nodes.

/// Weights on up to `N` neighbouring nodes that give a function's value at one point.
#[derive(Clone, Copy, Debug)]
pub struct Window<const N: usize> {
    first: usize,
    count: usize,
    weights: [f64; N],
}

impl<const N: usize> Window<N> {
    /// Lagrange weights on the rising `nodes` nearest to `x`. Outside them, the end value holds.
    pub fn new(nodes: &[f64], x: f64) -> Self {
        let x = x.clamp(nodes[0], nodes[nodes.len() - 1]);
        let count = N.min(nodes.len());
        let above = nodes.partition_point(|&node| node < x);
        let first = above.saturating_sub(count / 2).min(nodes.len() - count);
        let near = &nodes[first..first + count];
        let mut weights = [0.0; N];
        for (own, weight) in weights.iter_mut().enumerate().take(count) {
            let others = (0..count).filter(|&other| other != own);
            *weight = others.map(|other| (x - near[other]) / (near[own] - near[other])).product();
        }
        Self { first, count, weights }
    }

    /// Each node's index, with its weight.
    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        (self.first..).zip(self.weights).take(self.count)
    }

    /// The interpolated value of the function whose value at each node's index is `at`.
    pub fn apply(&self, at: impl Fn(usize) -> f64) -> f64 {
        (0..self.count).map(|offset| self.weights[offset] * at(self.first + offset)).sum()
    }
}

/// The piecewise linear function through `values` at `nodes`, constant outside them.
pub fn linear(nodes: &[f64], values: &[f64], x: f64) -> f64 {
    Window::<2>::new(nodes, x).apply(|index| values[index])
}

/// For each of up to five `nodes`, its weights in derivatives 0 to 4 at `x`: the Taylor
/// coefficients of its Lagrange polynomial, times the factorials.
pub fn derivative_weights(nodes: &[f64], x: f64) -> impl Iterator<Item = [f64; 5]> {
    nodes.iter().enumerate().map(move |(own, &node)| {
        let mut derivatives = [1.0, 0.0, 0.0, 0.0, 0.0];
        for (_, &other) in nodes.iter().enumerate().filter(|&(index, _)| index != own) {
            for order in (0..5).rev() {
                let lower = if order == 0 { 0.0 } else { order as f64 * derivatives[order - 1] };
                derivatives[order] = (derivatives[order] * (x - other) + lower) / (node - other);
            }
        }
        derivatives
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const NODES: [f64; 5] = [-1.0, -0.2, 0.1, 0.9, 2.0];

    #[test]
    fn a_cubic_is_reproduced_and_held_outside() {
        let at = |x| Window::<4>::new(&NODES, x).apply(|index| NODES[index].powi(3));
        assert!((at(0.5) - 0.125).abs() < 1e-14);
        assert!((at(7.0) - 8.0).abs() < 1e-14);
    }

    #[test]
    fn the_derivatives_of_a_quartic_are_exact() {
        for (order, exact) in [0.0625, 0.5, 3.0, 12.0, 24.0].into_iter().enumerate() {
            let terms = derivative_weights(&NODES, 0.5).zip(NODES);
            let found: f64 = terms.map(|(weights, node)| weights[order] * node.powi(4)).sum();
            assert!((found - exact).abs() < 1e-12, "order {order}: {found}");
        }
    }
}
