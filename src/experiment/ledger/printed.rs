//! The paper's results, as printed. Nothing is computed from them but what they themselves imply.

use crate::policy::forms::{Parameters, TABLE_2_PSI, TABLE_2_THETA};

/// Half a unit in the last of this many decimals.
pub fn half_unit(decimals: i32) -> f64 {
    0.5 * 0.1_f64.powi(decimals)
}

/// A table of learned parameters.
pub struct Learned {
    pub name: &'static str,
    /// ψ and θ
    pub parameters: [Parameters; 2],
    pub decimals: [[i32; 6]; 2],
}

pub const TABLE_2: Learned = Learned {
    name: "Table 2",
    parameters: [TABLE_2_PSI, TABLE_2_THETA],
    decimals: [[4; 6], [2, 4, 4, 4, 4, 4]],
};

pub const MERTON_TABLE: Learned = Learned {
    name: "Merton table",
    parameters: [
        [1.9952, 0.0168, 0.0135, 0.9554, -8.0055, 4.0011],
        [2.1000, 0.3997, 0.0069, 0.8801, 0.1633, 0.0989],
    ],
    decimals: [[4; 6]; 2],
};

/// The rows of Tables 3 and 4.
pub const TEST_PATHS: [usize; 3] = [10_000, 50_000, 100_000];
/// Their columns, which describe terminal utility.
pub const STATISTICS: [&str; 4] = ["mean", "deviation", "median", "gap"];
pub const TEST_DECIMALS: i32 = 5;
pub type Tested = [[f64; 4]; 3];

/// Holding the mean.
pub const TABLE_3: Tested = [
    [0.05398, 0.30107, 0.03379, -0.00801],
    [0.05720, 0.30026, 0.03336, -0.00478],
    [0.05976, 0.30360, 0.03714, -0.00222],
];

/// Still exploring.
pub const TABLE_4: Tested = [
    [0.03405, 0.42150, -0.00660, -0.02793],
    [0.03513, 0.42412, -0.00952, -0.02686],
    [0.03848, 0.42215, -0.00334, -0.02350],
];

/// The benchmark of Tables 3 and 4: a row's mean less its gap. Every row gives it, to rounding.
pub const BENCHMARK: f64 = TABLE_3[2][0] - TABLE_3[2][3];

/// The range of the factor in `sec:App-num`.
pub const RANGE: [f64; 2] = [0.0, 1.0];
