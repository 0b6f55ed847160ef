//! Paths of the paper's market and of Heston's, whose factor is a square-root (CIR) process. It is stepped
//! by Abi Jaber's iVi scheme, as in Section 7.2.

use super::{Block, StockStep};
use crate::market::square_root::Ivi;
use crate::market::{Market, SquareRoot};
use crate::numerics::vector::{PARTS, Row, vectorised};
use fearless_simd::{Simd, prelude::*};

/// How the stock is stepped, given the factor's step.
#[derive(Clone, Copy)]
enum Stock {
    /// The paper's stock, with its least volatility σ*.
    Paper(f64, StockStep),
    /// The scheme's own step, which uses the variance's integral.
    Heston,
}

pub struct SquareRootPaths {
    factor: SquareRoot,
    ivi: Ivi,
    stock: Stock,
    start: f64,
    correlation: f32,
    length: f64,
}

impl SquareRootPaths {
    /// Prepares to simulate the square-root factor and the stock, in steps of `length` years.
    pub fn new(market: &Market, factor: SquareRoot, stock_step: StockStep, length: f64) -> Self {
        let stock =
            factor.least_volatility.map_or(Stock::Heston, |least| Stock::Paper(least, stock_step));
        let correlation = market.correlation as f32;
        Self {
            factor,
            ivi: factor.stepper(length),
            stock,
            start: market.start,
            correlation,
            length,
        }
    }

    /// Turns the random numbers in `block` into paths, in place.
    pub fn run(&self, block: &mut Block) {
        vectorised!(simd => self.run_across(simd, block));
    }

    #[inline(always)]
    fn run_across<S: Simd>(&self, simd: S, block: &mut Block) {
        let (floor, premium) = (self.factor.floor as f32, self.factor.premium as f32);
        let (kernel, constant) = self.factor.expected_integral(self.length);
        let (memory, pull) = ((kernel / self.length) as f32, (constant / self.length) as f32);
        let (length, root_length) = (self.length as f32, self.length.sqrt() as f32);
        // V is carried apart from y, which would round it near the floor.
        let mut levels = Row::splat(self.start - self.factor.floor);
        for step in 0..block.excess.len() {
            for part in 0..PARTS {
                let level = levels.load(simd, part);
                let (normal, uniform) =
                    (block.spanned[step].load(simd, part), block.excess[step].load(simd, part));
                let moved = self.ivi.step(level, normal, uniform);
                let (excess, deviation, noise) = match self.stock {
                    Stock::Heston => (moved.integral * premium, moved.integral.sqrt(), moved.noise),
                    Stock::Paper(least_volatility, stock_step) => {
                        let typical = match stock_step {
                            StockStep::Unbiased => level * memory + pull,
                            StockStep::Midpoint => (level + moved.next) * 0.5,
                        };
                        let y = typical + floor;
                        let deviation = ((y * y + (least_volatility * least_volatility) as f32)
                            * length)
                            .sqrt();
                        (
                            typical.sqrt() * (premium * root_length) * deviation,
                            deviation,
                            deviation * moved.shock,
                        )
                    }
                };
                levels.store(part, moved.next);
                block.state[step + 1].store(part, moved.next + floor);
                block.excess[step].store(part, excess);
                block.deviation[step].store(part, deviation);
                block.spanned[step].store(part, noise * self.correlation);
            }
        }
    }
}
