//! Version 1's markets. Published results depend on every number here and on their order, so they
//! never change. All have r = 0.02, m = 0, weekly steps and made-up numbers.

pub struct BenchmarkMarket {
    pub name: &'static str,
    /// What a learner must do to score well on it.
    pub tests: &'static str,
    /// Whether the optimum is one constant holding inside the bounds.
    pub(super) is_merton: bool,
    pub(super) json: &'static str,
}

pub static MARKETS: [BenchmarkMarket; 8] = [
    BenchmarkMarket {
        name: "constant",
        tests: "Find Merton's constant fraction",
        is_merton: true,
        json: r#"{
            "market": {"model": "black-scholes", "mu": 0.1, "sigma": 0.16, "r": 0.02},
            "investor": {"eta": 3, "m": 0, "lower": -1, "upper": 3, "horizon": 1}, "training": {"steps": 52}}"#,
    },
    BenchmarkMarket {
        name: "noise",
        tests: "Hold nothing of a stock with no premium, and ignore a factor that means nothing",
        is_merton: true,
        json: r#"{
            "market": {"model": "custom", "excess": "0", "volatility": "0.2", "drift": "-2*y", "diffusion": "2",
                       "domain": [-8, 8], "start": 0, "rho": 0, "r": 0.02},
            "investor": {"eta": 3, "m": 0, "lower": -2, "upper": 2, "horizon": 1}, "training": {"steps": 52}}"#,
    },
    BenchmarkMarket {
        name: "timing",
        tests: "Follow a premium that moves with the factor",
        is_merton: false,
        json: r#"{
            "market": {"model": "custom", "excess": "0.05+0.08*y", "volatility": "0.18", "drift": "-2*y", "diffusion": "2",
                       "domain": [-8, 8], "start": 0, "rho": 0, "r": 0.02},
            "investor": {"eta": 3, "m": 0, "lower": -2, "upper": 3, "horizon": 2}, "training": {"steps": 104}}"#,
    },
    BenchmarkMarket {
        name: "volatility",
        tests: "Hold less when volatility is high",
        is_merton: false,
        json: r#"{
            "market": {"model": "custom", "excess": "0.06", "volatility": "0.16*exp(0.4*y)", "drift": "-2*y", "diffusion": "2",
                       "domain": [-7, 7], "start": 0, "rho": -0.5, "r": 0.02},
            "investor": {"eta": 3, "m": 0, "lower": 0, "upper": 3, "horizon": 1}, "training": {"steps": 52}}"#,
    },
    BenchmarkMarket {
        name: "hedging",
        tests: "Hold more than the myopic demand, and less so as the horizon nears",
        is_merton: false,
        json: r#"{
            "market": {"model": "custom", "excess": "0.08+0.06*y", "volatility": "0.2", "drift": "-0.5*y", "diffusion": "1",
                       "domain": [-8, 8], "start": 0, "rho": -0.9, "r": 0.02},
            "investor": {"eta": 5, "m": 0, "lower": -1, "upper": 3, "horizon": 5}, "training": {"steps": 260}}"#,
    },
    BenchmarkMarket {
        name: "bound",
        tests: "Stay at an upper bound that binds most of the time",
        is_merton: false,
        json: r#"{
            "market": {"model": "custom", "excess": "0.1+0.05*y", "volatility": "0.16", "drift": "-2*y", "diffusion": "2",
                       "domain": [-8, 8], "start": 0, "rho": -0.3, "r": 0.02},
            "investor": {"eta": 2, "m": 0, "lower": 0, "upper": 1, "horizon": 1}, "training": {"steps": 52}}"#,
    },
    BenchmarkMarket {
        name: "rotation",
        tests: "Move among three assets with the factor, within a budget",
        is_merton: false,
        json: r#"{
            "market": {"model": "multi-asset", "correlation": [[1, 0.6, -0.1], [0.6, 1, 0], [-0.1, 0, 1]],
                       "drift": "-0.5*y", "diffusion": "1", "domain": [-7, 7], "start": 0, "r": 0.02,
                       "assets": [{"name": "a1", "excess": "0.06+0.05*y", "volatility": 0.2, "rho": -0.6},
                                  {"name": "a2", "excess": "0.06-0.03*y", "volatility": 0.17, "rho": -0.2},
                                  {"name": "a3", "excess": 0.015, "volatility": 0.15, "rho": 0.2}]},
            "investor": {"eta": 3, "m": 0, "lower": 0, "upper": 1, "budget": 1, "horizon": 2}, "training": {"steps": 104}}"#,
    },
    BenchmarkMarket {
        name: "selection",
        tests: "Pick the better of ten correlated stocks, within a budget",
        is_merton: false,
        json: r#"{
            "market": {"model": "multi-asset", "correlation": 0.5, "r": 0.02, "assets": [
                {"name": "a1", "excess": 0.05, "volatility": 0.22}, {"name": "a2", "excess": 0.09, "volatility": 0.25},
                {"name": "a3", "excess": 0.03, "volatility": 0.17}, {"name": "a4", "excess": 0.06, "volatility": 0.3},
                {"name": "a5", "excess": 0.08, "volatility": 0.19}, {"name": "a6", "excess": 0.04, "volatility": 0.24},
                {"name": "a7", "excess": 0.11, "volatility": 0.28}, {"name": "a8", "excess": 0.06, "volatility": 0.2},
                {"name": "a9", "excess": 0.02, "volatility": 0.26}, {"name": "a10", "excess": 0.07, "volatility": 0.23}]},
            "investor": {"eta": 3, "m": 0, "lower": 0, "upper": 1, "budget": 1, "horizon": 1}, "training": {"steps": 52}}"#,
    },
];
