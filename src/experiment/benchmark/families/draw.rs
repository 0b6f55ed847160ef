//! The parts that the families' markets share, drawn at random.
//!
//! A draw uses only integers and the four operations of arithmetic, which every platform rounds
//! alike. Functions such as `exp` appear only in the text of formulas.

use crate::numerics::random::{Generator, Seed};
use rand::Rng;
use serde_json::{Value, json};

const RATE: f64 = 0.02;
/// The domain of a mean-reverting factor reaches this many standard deviations each side.
const DOMAIN_REACH: f64 = 10.0;

pub struct Dice(Generator);

impl Dice {
    pub fn new(seed: Seed) -> Self {
        Self(seed.generator())
    }

    /// Uniform on a thousand and one evenly spaced numbers.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        tidy(low + (high - low) * self.below(1001) as f64 / 1000.0)
    }

    pub fn sign(&mut self) -> f64 {
        [-1.0, 1.0][self.below(2)]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// Draws a whole number below `count`. It avoids `rand`'s own ranges, which may change between its
    /// releases, whereas its generator's output may not.
    fn below(&mut self, count: usize) -> usize {
        (self.0.next_u64() % count as u64) as usize
    }
}

/// Rounded to five decimals, so that a scenario is easy to read.
pub fn tidy(number: f64) -> f64 {
    (number * 1e5).round() / 1e5
}

/// The learner sees y = centre ± scale·z, where z is the factor in the family's own units.
pub struct Factor {
    centre: f64,
    scale: f64,
    sign: f64,
}

impl Factor {
    pub fn draw(dice: &mut Dice) -> Self {
        let scale = tidy(dice.between(1.0, 10.0) * [0.01, 0.1, 1.0][dice.below(3)]);
        Self { centre: tidy(scale * dice.between(-3.0, 3.0)), scale, sign: dice.sign() }
    }

    /// z as a formula in y.
    pub fn z(&self) -> &'static str {
        if self.sign > 0.0 { "(y-centre)/scale" } else { "(centre-y)/scale" }
    }

    /// A formula that is close to z where paths go, and bounded by ±3.
    pub fn bounded(&self) -> String {
        format!("3*tanh({}/3)", self.z())
    }

    /// The correlation with y of a stock that has this one with z.
    pub fn correlation(&self, with_z: f64) -> f64 {
        self.sign * with_z
    }

    /// A market's fields for an Ornstein-Uhlenbeck factor, whose z has variance 1 in the long run.
    pub fn mean_reverting(&self, speed: f64) -> Value {
        self.fields(speed, "scale*sqrt(2*kappa)", DOMAIN_REACH)
    }

    /// A market's fields for the Wonham filter z = P(good) − P(bad) of two regimes. Each ends at the
    /// rate `switching`, and their Sharpe ratios are `half_gap` above and below their mean.
    pub fn belief(&self, switching: f64, half_gap: f64) -> Value {
        let diffusion = format!("scale*{half_gap}*(1-((y-centre)/scale)^2)");
        self.fields(2.0 * switching, &diffusion, 1.0)
    }

    fn fields(&self, speed: f64, diffusion: &str, reach: f64) -> Value {
        let Self { centre, scale, .. } = *self;
        json!({
            "constants": {"centre": centre, "scale": scale, "kappa": speed},
            "drift": "kappa*(centre-y)",
            "diffusion": diffusion,
            "domain": [tidy(centre - reach * scale), tidy(centre + reach * scale)],
            "start": centre,
        })
    }
}

/// One stock, and the investor who may hold it.
#[derive(Clone, Copy)]
pub struct Stock {
    pub risk_aversion: f64,
    pub volatility: f64,
}

impl Stock {
    pub fn draw(dice: &mut Dice, risk_aversion: [f64; 2], volatility: [f64; 2]) -> Self {
        Self {
            risk_aversion: dice.between(risk_aversion[0], risk_aversion[1]),
            volatility: dice.between(volatility[0], volatility[1]),
        }
    }

    /// The Sharpe ratio at which this holding is Merton's fraction.
    pub fn sharpe_for(self, holding: f64) -> f64 {
        holding * self.risk_aversion * self.volatility
    }

    /// The excess return at this Sharpe ratio.
    pub fn excess(self, sharpe: f64) -> f64 {
        tidy(sharpe * self.volatility)
    }

    /// The excess return at a Sharpe ratio of `level` + `slope`·`shape`, as a formula.
    pub fn moving_excess(self, level: f64, slope: f64, shape: &str) -> String {
        format!("{}{:+}*{shape}", self.excess(level), self.excess(slope))
    }

    /// Bounds that seldom bind. Each is drawn by itself and without regard to the premium, so they
    /// say nothing of the optimum.
    pub fn wide_bounds(self, dice: &mut Dice) -> [f64; 2] {
        [-1.0, 1.0].map(|side| tidy(0.5 + side * dice.between(0.8, 1.6) / self.sharpe_for(1.0)))
    }

    /// The fields of a market in which this stock has this excess return, beside those of its factor.
    pub fn market(self, excess: &str, correlation: f64, factor: Value) -> Value {
        let volatility = self.volatility.to_string();
        let own = json!({"model": "custom", "excess": excess, "volatility": volatility, "rho": correlation});
        merged(own, factor)
    }

    /// A market without a factor.
    pub fn black_scholes(self, sharpe: f64) -> Value {
        let mean = tidy(RATE + self.excess(sharpe));
        json!({"model": "black-scholes", "mu": mean, "sigma": self.volatility})
    }
}

/// A scenario with weekly steps.
pub fn scenario(market: Value, risk_aversion: f64, [lower, upper]: [f64; 2], years: u32) -> Value {
    json!({
        "market": merged(market, json!({"r": RATE})),
        "investor": {"eta": risk_aversion, "m": 0, "lower": lower, "upper": upper, "horizon": years},
        "training": {"steps": 52 * years},
    })
}

/// The fields of both objects. Where they share one, that of `more`.
pub fn merged(mut object: Value, more: Value) -> Value {
    if let (Some(fields), Value::Object(more)) = (object.as_object_mut(), more) {
        fields.extend(more);
    }
    object
}
