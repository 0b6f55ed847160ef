//! Named scenarios. They set a market, an investor and perhaps her trading. Only the last two, which
//! are about the paper's printed parameters, set anything of a learner.

use super::Scenario;
use crate::error::Result;
use serde_json::{Value, json};

pub struct Preset {
    pub name: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    json: &'static str,
}

impl Preset {
    pub fn named(name: &str) -> Option<&'static Self> {
        PRESETS.iter().find(|preset| preset.name == super::reading::standard_name(name))
    }

    pub fn describe(&self) -> Result<Value> {
        Ok(
            json!({"id": self.name, "title": self.title, "summary": self.summary, "scenario": self.scenario()?}),
        )
    }

    pub fn scenario(&self) -> Result<Scenario> {
        Scenario::from_json(self.json)
    }
}

impl Scenario {
    /// One of the scenarios that `entrofolio presets` lists, such as `heston`.
    ///
    /// # Errors
    /// If there is none of that name.
    pub fn preset(name: &str) -> Result<Self> {
        use text::{quoted, suggestion};
        let unknown = || {
            let names: Vec<_> = PRESETS.iter().map(|preset| preset.name).collect();
            let message =
                format!("There is no preset named {}. {}", quoted(name), suggestion(name, &names));
            crate::error::Error::input("", message)
        };
        Preset::named(name).ok_or_else(unknown)?.scenario()
    }
}

pub static PRESETS: &[Preset] = &[
    Preset {
        name: "table-1",
        title: "The paper's Table 1",
        summary: "The paper's own example. Exploring is rewarded so highly that the policy is almost flat.",
        json: "{}",
    },
    Preset {
        name: "low-temperature",
        title: "Table 1 at a low temperature",
        summary: "The paper's market with less reward for exploring, so that the bell shows.",
        json: r#"{"investor": {"m": 0.01}}"#,
    },
    Preset {
        name: "binding",
        title: "A binding bound",
        summary: "The premium is so high that the investor would borrow, but may not.",
        json: r#"{"market": {"k2": 0.5}, "investor": {"m": 0.01}}"#,
    },
    Preset {
        name: "hedging",
        title: "A volatile factor",
        summary: "The factor moves widely and against the stock, and the investor is cautious.",
        json: r#"{"market": {"k1": 0.6, "k2": 0.5, "rho": -0.7}, "investor": {"eta": 3, "m": 0.05}}"#,
    },
    Preset {
        name: "heston",
        title: "Heston, Feller condition broken",
        summary: "The variance touches zero, where the stock is riskless for an instant.",
        json: r#"{"market": {"model": "heston"}, "investor": {"eta": 3, "m": 0.01}}"#,
    },
    Preset {
        name: "black-scholes",
        title: "Black-Scholes",
        summary: "Nothing changes over time, and the policy centres on Merton's fraction (μ − r)/(ησ²).",
        json: r#"{"market": {"model": "black-scholes"}, "investor": {"eta": 3, "m": 0.01}}"#,
    },
    Preset {
        name: "mean-reverting",
        title: "Mean-reverting return (Kim and Omberg)",
        summary: "The expected return rises when the stock falls, so hedging is a large part of the holding.",
        json: r#"{
            "market": {"model": "custom", "excess": "0.2*y", "volatility": "0.2", "drift": "0.5*(0.3-y)",
                       "diffusion": "0.3", "domain": [-2.1, 2.7], "start": 0.3, "rho": -0.9},
            "investor": {"eta": 4, "m": 0.01, "lower": -1, "upper": 2, "horizon": 3}}"#,
    },
    Preset {
        name: "three-halves",
        title: "A 3/2 model",
        summary: "The variance has rare, sharp spikes, and reverts faster the higher it is.",
        json: r#"{
            "market": {"model": "custom", "excess": "0.06", "volatility": "sqrt(y)", "drift": "50*y*(0.06-y)",
                       "diffusion": "5*y^1.5", "domain": [0.002, 2], "start": 0.05, "rho": -0.7},
            "investor": {"eta": 3, "m": 0.01}}"#,
    },
    Preset {
        name: "vasicek",
        title: "A stochastic interest rate (Vasicek)",
        summary: "The factor is the interest rate, and the stock, which moves against it, is a hedge.",
        json: r#"{
            "market": {"model": "custom", "constants": {"kappa": 0.3, "theta": 0.04}, "excess": "0.05",
                       "volatility": "0.18", "drift": "kappa*(theta-y)", "diffusion": "0.015",
                       "domain": [-0.5, 0.5], "start": 0.02, "rho": -0.3, "r": "y"},
            "investor": {"eta": 4, "m": 0.01, "lower": null, "upper": null, "horizon": 10}}"#,
    },
    Preset {
        name: "precision",
        title: "Precision as the factor (Dai, Dong, Jia and Zhou)",
        summary: "The factor is 1/variance and there are no bounds. The form is theirs; the numbers are not checked against their paper.",
        json: r#"{
            "market": {"model": "custom", "excess": "0.2811", "volatility": "1/sqrt(y)", "drift": "0.1374*(35-y)",
                       "diffusion": "0.9503*sqrt(y)", "domain": [1, 120], "start": 35, "rho": 0.5241},
            "investor": {"eta": 3, "m": 0.01, "lower": null, "upper": null}}"#,
    },
    Preset {
        name: "chacko-viceira",
        title: "A long horizon (Chacko and Viceira)",
        summary: "The market of their 2005 paper, with its discount rate folded into the mean reversion. The factor is 1/variance.",
        json: r#"{
            "market": {"model": "custom", "excess": "0.0811", "volatility": "1/sqrt(y)",
                       "drift": "0.3974*(23.716910669350778-y)", "diffusion": "0.6503*sqrt(y)",
                       "domain": [0.001, 600], "start": 27.9345, "rho": 0.5241, "r": 0.015},
            "investor": {"eta": 4, "m": 0.001, "lower": null, "upper": null, "horizon": 20}}"#,
    },
    Preset {
        name: "us-market",
        title: "The US market, 1926 to 2026",
        summary: "Fitted to the daily Mkt-RF and RF of Kenneth French's data library. The factor is the log of recent volatility.",
        // What `fit` gives on F-F_Research_Data_Factors_daily.CSV, from the CRSP data of May 2026.
        json: r#"{
            "market": {"model": "custom",
                       "constants": {"kappa": 1.57006, "theta": -2.04456, "xi": 0.893505, "sigma": 0.136907,
                                     "beta": 0.889517, "sharpe": 0.582068, "sharpe_slope": -0.163943},
                       "excess": "(sharpe + sharpe_slope*(y - theta)) * sigma*exp(beta*(y - theta))",
                       "volatility": "sigma*exp(beta*(y - theta))", "drift": "kappa*(theta - y)", "diffusion": "xi",
                       "domain": [-7.5, 4], "start": -2.04456, "rho": -0.231774, "r": 0.031399},
            "investor": {"eta": 3, "m": 0.01}}"#,
    },
    Preset {
        name: "stock-and-bond",
        title: "A stock and a bond (made up)",
        summary: "Made-up numbers. The factor is the interest rate, and the bond, which falls when it rises, is the hedge.",
        json: r#"{
            "market": {"model": "multi-asset", "r": "y", "correlation": 0.2, "drift": "0.2*(0.035-y)",
                       "diffusion": "0.015", "domain": [-0.2, 0.27], "start": 0.03,
                       "assets": [{"name": "stock", "excess": 0.05, "volatility": 0.16, "rho": -0.2},
                                  {"name": "bond", "excess": 0.012, "volatility": 0.075, "rho": -1}]},
            "investor": {"eta": 5, "m": 0, "horizon": 10}}"#,
    },
    Preset {
        name: "rotation",
        title: "Rotation among three assets (made up)",
        summary: "Made-up numbers. As the factor rises, growth stocks promise more and value stocks less.",
        json: r#"{
            "market": {"model": "multi-asset", "correlation": [[1, 0.6, -0.1], [0.6, 1, 0], [-0.1, 0, 1]],
                       "drift": "-0.5*y", "diffusion": "1", "domain": [-7, 7], "start": 0,
                       "assets": [{"name": "growth", "excess": "0.06+0.05*y", "volatility": 0.2, "rho": -0.6},
                                  {"name": "value", "excess": "0.06-0.03*y", "volatility": 0.17, "rho": -0.2},
                                  {"name": "gold", "excess": 0.015, "volatility": 0.15, "rho": 0.2}]},
            "investor": {"eta": 3, "m": 0, "horizon": 3}}"#,
    },
    Preset {
        name: "ten-stocks",
        title: "Ten stocks (made up)",
        summary: "Made-up numbers, and no factor. Which stocks are the good ones takes decades to learn.",
        json: r#"{
            "market": {"model": "multi-asset", "assets": [
                {"name": "s1", "excess": 0.0607, "volatility": 0.2139},
                {"name": "s2", "excess": 0.0761, "volatility": 0.25},
                {"name": "s3", "excess": 0.0688, "volatility": 0.1563},
                {"name": "s4", "excess": 0.1017, "volatility": 0.2603},
                {"name": "s5", "excess": -0.0033, "volatility": 0.1713},
                {"name": "s6", "excess": 0.0185, "volatility": 0.1899},
                {"name": "s7", "excess": 0.0722, "volatility": 0.2214},
                {"name": "s8", "excess": 0.0472, "volatility": 0.1861},
                {"name": "s9", "excess": 0.0667, "volatility": 0.1922},
                {"name": "s10", "excess": 0.0417, "volatility": 0.1418}], "correlation": [
                [1, 0.657, 0.553, 0.631, 0.599, 0.597, 0.689, 0.602, 0.653, 0.53],
                [0.657, 1, 0.638, 0.727, 0.691, 0.688, 0.794, 0.694, 0.753, 0.611],
                [0.553, 0.638, 1, 0.612, 0.581, 0.579, 0.668, 0.584, 0.634, 0.514],
                [0.631, 0.727, 0.612, 1, 0.663, 0.661, 0.762, 0.666, 0.723, 0.586],
                [0.599, 0.691, 0.581, 0.663, 1, 0.627, 0.724, 0.633, 0.687, 0.557],
                [0.597, 0.688, 0.579, 0.661, 0.627, 1, 0.721, 0.631, 0.684, 0.555],
                [0.689, 0.794, 0.668, 0.762, 0.724, 0.721, 1, 0.727, 0.789, 0.64],
                [0.602, 0.694, 0.584, 0.666, 0.633, 0.631, 0.727, 1, 0.69, 0.56],
                [0.653, 0.753, 0.634, 0.723, 0.687, 0.684, 0.789, 0.69, 1, 0.608],
                [0.53, 0.611, 0.514, 0.586, 0.557, 0.555, 0.64, 0.56, 0.608, 1]]},
            "investor": {"eta": 3, "m": 0}}"#,
    },
    Preset {
        name: "sixty-forty",
        title: "A steady 60/40 mix, with costs",
        summary: "Her best mix never changes, but prices move it, and each monthly trade costs 50 bp of its size.",
        json: r#"{
            "market": {"model": "black-scholes", "mu": 0.08, "sigma": 0.18},
            "investor": {"eta": 3, "horizon": 10},
            "trading": {"cost_bp": 50, "held": 0.6}, "training": {"steps": 120}}"#,
    },
    Preset {
        name: "moving-premium",
        title: "A moving premium, with costs",
        summary: "Made-up numbers. Her best mix follows the factor, and each weekly trade costs 20 bp of its size.",
        json: r#"{
            "market": {"model": "custom", "excess": "0.05+0.04*y", "volatility": "0.18", "drift": "-2*y",
                       "diffusion": "2", "domain": [-7, 7], "start": 0, "rho": 0},
            "investor": {"eta": 3, "horizon": 2},
            "trading": {"cost_bp": 20, "held": 0.5}, "training": {"steps": 104}}"#,
    },
    Preset {
        name: "no-short-sales",
        title: "No short sales only",
        summary: "The investor may borrow without limit, so the policy is cut off on one side only.",
        json: r#"{"investor": {"m": 0.1, "upper": null}}"#,
    },
    Preset {
        name: "leverage",
        title: "Leverage up to 2",
        summary: "The high premium again, but now the investor may hold twice her wealth.",
        json: r#"{"market": {"k2": 0.5}, "investor": {"m": 0.01, "upper": 2}}"#,
    },
    Preset {
        name: "merton",
        title: "Merton's variant",
        summary: "The policy still explores, but only utility counts, as in the paper's last appendix.",
        json: r#"{"investor": {"objective": "merton"}}"#,
    },
    Preset {
        name: "within-assumptions",
        title: "Within the paper's assumptions",
        summary: "A constant premium, a bounded volatility and a constant δ, as the paper's theorems ask.",
        json: r#"{
            "market": {"model": "custom", "excess": "0.1", "volatility": "0.5+0.25*tanh(y)", "drift": "-y",
                       "diffusion": "1", "domain": [-8, 8], "start": 0.5, "rho": 0.8},
            "investor": {"m": 0.01, "lower": -10, "upper": 10}}"#,
    },
    Preset {
        name: "table-2",
        title: "Table 2's policy",
        summary: "The parameters that the paper reports, with no further training. Train shows their policy and its regret.",
        json: r#"{"training": {"learner": "printed", "episodes": 0, "critic_rate": 0.003968, "initial": {
            "psi": [1.9950, 0.0169, 0.0137, 0.9587, -8.0055, 4.0010],
            "theta": [2.09, 0.3986, 0.0068, 0.8806, 0.1568, 0.0945]}}}"#,
    },
    Preset {
        name: "most-favourable",
        title: "Algorithm 1, read most favourably",
        summary: "Its start and step scales are inferred from Tables 2 and 5, so it shows consistency and not reproduction.",
        // The critic's step is averaged over the 252 steps of a path.
        json: r#"{"training": {"learner": "printed", "critic_rate": 0.003968, "actor_rate": 0.3, "initial": {
            "psi": [2, 0.017, 0.0135, 0.96, -8, 4],
            "theta": [2.1, 0.4, 0.007, 0.88, 0.18, 0.1]}}}"#,
    },
];
