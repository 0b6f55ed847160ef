//! Tables 3 and 4, as printed.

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
