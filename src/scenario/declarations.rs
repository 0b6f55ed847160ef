//! Every parameter of a scenario, declared once, in the order in which a scenario is written.

use super::fields::{number_at, text_at};
use super::parameter::{Fallback, Kind, LARGEST, Parameter};
use serde_json::Value;

const ANY: Kind = Kind::Number(-LARGEST, LARGEST);
const NOT_NEGATIVE: Kind = Kind::Number(0.0, LARGEST);
const POSITIVE: Kind = Kind::Positive(LARGEST);
const CORRELATION: Kind = Kind::Number(-1.0, 1.0);
/// JavaScript's largest exact integer.
pub const LARGEST_SEED: u64 = (1 << 53) - 1;

const PAPER: &[&str] = &["paper"];
const HESTON: &[&str] = &["heston"];
const BLACK_SCHOLES: &[&str] = &["black-scholes"];
const CUSTOM: &[&str] = &["custom"];

const MODELS: &[(&str, &str)] = &[
    ("paper", "The paper's market"),
    ("heston", "Heston"),
    ("black-scholes", "Black-Scholes"),
    ("custom", "Your own formulas"),
];
const OBJECTIVES: &[(&str, &str)] =
    &[("entropy", "Utility and entropy"), ("merton", "Utility alone (Merton)")];
const LEARNERS: &[(&str, &str)] =
    &[("repaired", "Repaired"), ("printed", "As printed"), ("general", "General")];
const STOCK_STEPS: &[(&str, &str)] =
    &[("unbiased", "Unbiased"), ("midpoint", "Midpoint, as printed")];

const WEALTHS: &[(&str, &str)] =
    &[("exploratory", "Exploratory, as printed"), ("sampled", "Earned by the drawn action")];

const CORRELATION_HELP: &str = "How closely shocks to the factor follow shocks to the stock.";
const START_HELP: &str = "The factor's value at time 0.";

#[rustfmt::skip]
pub static PARAMETERS: &[Parameter] = &[
    field("market.model", "", "Market", "Which model the stock and its factor follow.", Kind::Choice(MODELS)),

    field("market.k1", "k₁", "Factor volatility", "How strongly the factor is shaken.", NOT_NEGATIVE)
        .of(PAPER).default(0.015).slider(0.0, 1.0),
    field("market.k2", "k₂", "Risk premium", "The stock's Sharpe ratio is k₂·√(y + δ*).", ANY)
        .of(PAPER).default(0.23).slider(-0.25, 1.0),
    field("market.delta_star", "δ*", "Factor shift", "The factor never falls below −δ*.", NOT_NEGATIVE)
        .of(PAPER).default(0.3).slider(0.0, 1.0).advanced(),
    field("market.sigma_star", "σ*", "Least volatility", "The stock's volatility is √(y² + σ*²).", POSITIVE)
        .of(PAPER).default(0.3).slider(0.05, 1.0).advanced(),
    field("market.c", "c", "Mean reversion", "How fast the factor returns to its long-run mean, a year.", NOT_NEGATIVE)
        .of(PAPER).default(2.0).slider(0.0, 10.0),
    field("market.y0", "y₀", "Long-run mean", "The level that the factor returns to.", ANY)
        .of(PAPER).default(0.5).slider(0.0, 1.5),

    field("market.lambda", "λ", "Risk premium", "The stock earns λ times its variance above cash.", ANY)
        .of(HESTON).default(2.0).slider(-2.0, 6.0),
    field("market.kappa", "κ", "Mean reversion", "How fast the variance returns to its long-run mean, a year.", NOT_NEGATIVE)
        .of(HESTON).default(2.0).slider(0.0, 10.0),
    field("market.theta", "θ", "Long-run variance", "The level that the variance returns to.", NOT_NEGATIVE)
        .of(HESTON).default(0.04).slider(0.005, 0.25),
    field("market.xi", "ξ", "Volatility of variance", "Above √(2κθ) the variance touches zero.", NOT_NEGATIVE)
        .of(HESTON).default(0.5).slider(0.0, 1.5),

    field("market.mu", "μ", "Expected return", "The stock's mean return, a year.", ANY)
        .of(BLACK_SCHOLES).default(0.08).slider(-0.05, 0.25),
    field("market.sigma", "σ", "Volatility", "The standard deviation of the stock's yearly return.", POSITIVE)
        .of(BLACK_SCHOLES).default(0.2).slider(0.05, 0.8),

    field("market.excess", "μ − r", "Excess return", "The stock's mean return above cash, as a formula in y.", Kind::Formula)
        .of(CUSTOM).required(r#""0.2*y""#),
    field("market.volatility", "σ", "Volatility", "The stock's volatility, as a formula in y. It must be positive.", Kind::Formula)
        .of(CUSTOM).required(r#""0.2""#),
    field("market.drift", "ϖ", "Factor drift", "The factor's mean change a year, as a formula in y.", Kind::Formula)
        .of(CUSTOM).required(r#""0.5*(0.3-y)""#),
    field("market.diffusion", "δ", "Factor volatility", "How strongly the factor is shaken, as a formula in y.", Kind::Formula)
        .of(CUSTOM).required(r#""0.3""#),
    field("market.domain", "", "Domain", "The lowest and highest y. The factor is reflected at both.", Kind::List(2))
        .of(CUSTOM).required("[-2.1, 2.7]"),

    field("market.r", "r", "Interest rate", "What cash earns, a year.", Kind::Number(-10.0, 10.0))
        .default(0.02).slider(-0.05, 0.15).advanced(),
    field("market.rho", "ρ", "Correlation", CORRELATION_HELP, CORRELATION).of(PAPER).default(0.5).slider(-1.0, 1.0),
    field("market.rho", "ρ", "Correlation", CORRELATION_HELP, CORRELATION).of(HESTON).default(-0.7).slider(-1.0, 1.0),
    field("market.rho", "ρ", "Correlation", CORRELATION_HELP, CORRELATION).of(CUSTOM).default(0.0).slider(-1.0, 1.0),
    field("market.start", "y(0)", "Starting factor", START_HELP, ANY)
        .of(PAPER).derived(|known| number_at(known, "market.y0").into()).slider(0.0, 1.5).advanced(),
    field("market.start", "y(0)", "Starting variance", START_HELP, NOT_NEGATIVE)
        .of(HESTON).derived(|known| number_at(known, "market.theta").into()).slider(0.0, 0.5).advanced(),
    field("market.start", "y(0)", "Starting factor", START_HELP, ANY)
        .of(CUSTOM).derived(middle_of_domain).slider(-1.0, 1.0),

    field("investor.eta", "η", "Risk aversion", "How much a loss hurts. At 1, utility is the logarithm of wealth.", POSITIVE)
        .default(0.5).slider(0.1, 20.0),
    field("investor.m", "m", "Temperature", "How much exploring is rewarded. At 0 there is none.", Kind::Number(0.0, 1e12))
        .default(1.0).slider(0.001, 10.0),
    field("investor.lower", "a", "Lower bound", "The least fraction of wealth in the stock. Empty for none.", Kind::Bound)
        .default(0.0).slider(-2.0, 1.0),
    field("investor.upper", "b", "Upper bound", "The greatest fraction of wealth in the stock. Empty for none.", Kind::Bound)
        .default(1.0).slider(0.0, 3.0),
    field("investor.horizon", "T", "Horizon", "Years until wealth is judged.", Kind::Number(1e-6, 200.0))
        .default(1.0).slider(0.5, 30.0),
    field("investor.objective", "", "Objective", "Merton's variant explores but is not rewarded for it.", Kind::Choice(OBJECTIVES))
        .advanced(),

    field("training.learner", "", "Learner", "The general learner is told nothing of the market; the others know the paper's forms.", Kind::Choice(LEARNERS))
        .derived(best_informed_learner),
    field("training.episodes", "J", "Episodes", "How many batches of paths the learner sees.", Kind::Integer(0, 100_000_000))
        .default(5000.0).slider(100.0, 100_000.0),
    field("training.batch", "N", "Paths an episode", "How many paths each update averages over.", Kind::Integer(1, 1_000_000))
        .default(32.0).slider(1.0, 1024.0).advanced(),
    field("training.steps", "K", "Steps a path", "How many steps span the whole horizon.", Kind::Integer(1, 100_000))
        .derived(daily_or_weekly).slider(4.0, 2520.0).advanced(),
    field("training.seed", "", "Seed", "The same seed replays the same run.", Kind::Integer(0, LARGEST_SEED))
        .default(1.0).slider(0.0, 100.0).advanced(),
    field("training.stock_step", "", "Stock step", "The printed midpoint step adds a small drift to the stock.", Kind::Choice(STOCK_STEPS))
        .of(PAPER).advanced(),
    field("training.critic_rate", "", "Critic's step scale", "Multiplies the printed learner's step for ψ; 1 is as printed.", NOT_NEGATIVE)
        .of(PAPER).default(1.0).slider(0.001, 1.0).advanced(),
    field("training.actor_rate", "", "Actor's step scale", "Multiplies the printed learner's step for θ; 1 is as printed.", NOT_NEGATIVE)
        .of(PAPER).default(1.0).slider(0.01, 10.0).advanced(),
    field("training.wealth", "", "Wealth in Algorithm 1", "Whether the action that the printed learner draws is the one that drives its wealth.", Kind::Choice(WEALTHS))
        .of(PAPER).advanced(),
    field("training.initial.psi", "ψ", "Initial critic", "Six numbers. Empty for the neutral 1; 0; 0; 1; 0; 0.", Kind::List(6))
        .of(PAPER).optional().advanced(),
    field("training.initial.theta", "θ", "Initial actor", "Six numbers. Empty for the neutral 1; 1; 0; 1; 0; 0.", Kind::List(6))
        .of(PAPER).optional().advanced(),
];

fn middle_of_domain(known: &Value) -> Value {
    let end = |index: usize| known["market"]["domain"][index].as_f64().unwrap_or_default();
    end(0).midpoint(end(1)).into()
}

fn best_informed_learner(known: &Value) -> Value {
    let has_forms =
        text_at(known, "market.model") == "paper" && number_at(known, "investor.eta") != 1.0;
    if has_forms { "repaired" } else { "general" }.into()
}

fn daily_or_weekly(known: &Value) -> Value {
    ((52.0 * number_at(known, "investor.horizon")).ceil().max(252.0) as u64).into()
}

const fn field(
    path: &'static str,
    symbol: &'static str,
    name: &'static str,
    help: &'static str,
    kind: Kind,
) -> Parameter {
    let default = Fallback::FirstChoice;
    Parameter {
        path,
        models: &[],
        symbol,
        name,
        help,
        kind,
        default,
        slider: None,
        advanced: false,
    }
}

impl Parameter {
    const fn of(self, models: &'static [&'static str]) -> Self {
        Self { models, ..self }
    }

    const fn default(self, value: f64) -> Self {
        Self { default: Fallback::Number(value), ..self }
    }

    const fn derived(self, from: fn(&Value) -> Value) -> Self {
        Self { default: Fallback::Derived(from), ..self }
    }

    const fn required(self, example: &'static str) -> Self {
        Self { default: Fallback::Required(example), ..self }
    }

    const fn optional(self) -> Self {
        Self { default: Fallback::Absent, ..self }
    }

    const fn slider(self, low: f64, high: f64) -> Self {
        Self { slider: Some([low, high]), ..self }
    }

    const fn advanced(self) -> Self {
        Self { advanced: true, ..self }
    }
}
