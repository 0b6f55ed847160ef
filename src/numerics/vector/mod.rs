//! Arrays over a block of paths, and the vector registers that work across them.
//!
//! The kernels use only operations that IEEE 754 rounds exactly, and no fused multiply-add, so
//! every instruction set gives the same bits.

mod functions;

pub use functions::*;

use fearless_simd::{Level, Simd, prelude::*};
use std::sync::LazyLock;

/// Paths are simulated this many at a time.
pub const BLOCK: usize = 32;
const WIDTH: usize = 16;
/// A row is this many vectors.
pub const PARTS: usize = BLOCK / WIDTH;

pub type Lanes<S> = fearless_simd::f32x16<S>;
pub type Words<S> = fearless_simd::u32x16<S>;
type Integers<S> = fearless_simd::i32x16<S>;

/// One number for each path of a block.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub struct Row(pub [f32; BLOCK]);

impl Row {
    pub fn splat(value: f64) -> Self {
        Self([value as f32; BLOCK])
    }

    /// 1 on the first `paths` paths and 0 on the rest, which a short block leaves unused.
    pub fn used(paths: usize) -> Self {
        Self(std::array::from_fn(|path| if path < paths { 1.0 } else { 0.0 }))
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, part: usize) -> Lanes<S> {
        Lanes::from_slice(simd, &self.0[part_of_row(part)])
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, part: usize, lanes: Lanes<S>) {
        lanes.store_slice(&mut self.0[part_of_row(part)]);
    }
}

/// The paths that one vector holds.
#[inline(always)]
pub fn part_of_row(part: usize) -> std::ops::Range<usize> {
    part * WIDTH..(part + 1) * WIDTH
}

/// `count` rows of zeros.
pub fn rows(count: usize) -> Vec<Row> {
    vec![Row::default(); count]
}

/// The best instruction set of this processor. `ENTROFOLIO_SIMD=avx2` or `sse2` caps it.
pub static LEVEL: LazyLock<Level> =
    LazyLock::new(|| capped(Level::new()).unwrap_or_else(Level::new));

#[cfg(target_arch = "x86_64")]
fn capped(best: Level) -> Option<Level> {
    match std::env::var("ENTROFOLIO_SIMD").ok()?.as_str() {
        "avx2" => best.as_avx2().map(Level::Avx2),
        "sse2" => best.as_sse2().map(Level::Sse2),
        _ => None,
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn capped(_: Level) -> Option<Level> {
    None
}

/// Runs a kernel, compiled for each instruction set, on the best one. The kernel and all that it
/// calls must be `#[inline(always)]`, or they are compiled for the baseline only.
macro_rules! vectorised {
    ($simd:ident => $kernel:expr) => {
        fearless_simd::dispatch!(*$crate::numerics::vector::LEVEL, $simd => $kernel)
    };
}
pub(crate) use vectorised;

/// The least and greatest number in `rows`, which must not be empty.
pub fn row_extent(rows: &[Row]) -> [f64; 2] {
    vectorised!(simd => extent_of_lanes(simd, rows))
}

#[inline(always)]
fn extent_of_lanes<S: Simd>(simd: S, rows: &[Row]) -> [f64; 2] {
    let (mut least, mut most) = (rows[0].load(simd, 0), rows[0].load(simd, 0));
    for row in rows {
        for part in 0..PARTS {
            let lanes = row.load(simd, part);
            least = lanes.simd_lt(least).select(lanes, least);
            most = most.simd_lt(lanes).select(lanes, most);
        }
    }
    [least.reduce_min().into(), most.reduce_max().into()]
}
