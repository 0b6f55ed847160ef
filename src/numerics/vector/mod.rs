//! Arrays over a block of paths, and the vector registers that work across them.
//!
//! The kernels use only operations that IEEE 754 rounds exactly, and no fused multiply-add, so
//! every instruction set gives the same bits.

mod functions;

pub use functions::*;

use fearless_simd::{Simd, prelude::*};

/// Paths are simulated this many at a time.
pub const BLOCK: usize = 32;
const WIDTH: usize = 8;
/// A row is this many vectors.
pub const PARTS: usize = BLOCK / WIDTH;

pub type Lanes<S> = fearless_simd::f32x8<S>;
pub type Words<S> = fearless_simd::u32x8<S>;
type Integers<S> = fearless_simd::i32x8<S>;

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

/// How many vectors of a row it takes to hold this many paths.
#[inline(always)]
pub fn parts_for(paths: usize) -> usize {
    paths.div_ceil(WIDTH).min(PARTS)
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

/// AVX2, if this processor has it. `ENTROFOLIO_SIMD=sse2` does without.
#[cfg(target_arch = "x86_64")]
pub static AVX2: std::sync::LazyLock<Option<fearless_simd::Avx2>> =
    std::sync::LazyLock::new(|| {
        let declined = std::env::var_os("ENTROFOLIO_SIMD").is_some_and(|set| set == "sse2");
        fearless_simd::Level::new().as_avx2().filter(|_| !declined)
    });

/// Runs a kernel on the best instruction set. The kernel and all that it calls must be
/// `#[inline(always)]`, or they are compiled for the baseline only.
///
/// On x86-64 it is compiled for AVX2 and SSE2 alone: AVX-512 is no faster, and doubles the build.
#[cfg(target_arch = "x86_64")]
macro_rules! vectorised {
    ($simd:ident => $kernel:expr) => {
        if let Some($simd) = *$crate::numerics::vector::AVX2 {
            fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $kernel,
            )
        } else {
            let $simd = fearless_simd::Level::baseline().as_sse2().expect("x86-64 has SSE2");
            $kernel
        }
    };
}

#[cfg(not(target_arch = "x86_64"))]
macro_rules! vectorised {
    ($simd:ident => $kernel:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), $simd => $kernel)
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
