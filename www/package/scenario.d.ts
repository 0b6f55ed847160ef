// Written from the fields' declarations by src/scenario/typescript.rs.

/** The paper's market. */
interface PaperMarket {
  model?: "paper";
  /** Factor volatility. How strongly the factor is shaken. */
  k1?: number;
  /** Risk premium. The stock's Sharpe ratio is k₂·√(y + δ*). */
  k2?: number;
  /** Factor shift. The factor never falls below −δ*. */
  delta_star?: number;
  /** Least volatility. The stock's volatility is √(y² + σ*²). */
  sigma_star?: number;
  /** Mean reversion. How fast the factor returns to its long-run mean, a year. */
  c?: number;
  /** Long-run mean. The level that the factor returns to. */
  y0?: number;
  /** Interest rate. What cash earns, a year. */
  r?: number;
  /** Correlation. How closely shocks to the factor follow shocks to the stock. */
  rho?: number;
  /** Starting factor. The factor's value at time 0. */
  start?: number;
}

/** Heston. */
interface HestonMarket {
  model: "heston";
  /** Risk premium. The stock earns λ times its variance above cash. */
  lambda?: number;
  /** Mean reversion. How fast the variance returns to its long-run mean, a year. */
  kappa?: number;
  /** Long-run variance. The level that the variance returns to. */
  theta?: number;
  /** Volatility of variance. Above √(2κθ) the variance touches zero. */
  xi?: number;
  /** Interest rate. What cash earns, a year. */
  r?: number;
  /** Correlation. How closely shocks to the factor follow shocks to the stock. */
  rho?: number;
  /** Starting variance. The factor's value at time 0. */
  start?: number;
}

/** Black-Scholes. */
interface BlackScholesMarket {
  model: "black-scholes";
  /** Expected return. The stock's mean return, a year. */
  mu?: number;
  /** Volatility. The standard deviation of the stock's yearly return. */
  sigma?: number;
  /** Interest rate. What cash earns, a year. */
  r?: number;
}

/** Your own formulas. */
interface CustomMarket {
  model: "custom";
  /** Constants. Names for the formulas, such as kappa = 2; theta = 0.04. */
  constants?: Readonly<Record<string, number>>;
  /** Excess return. The stock's mean return above cash, as a formula in y. */
  excess: string;
  /** Volatility. The stock's volatility, as a formula in y. It must be positive, except at an end of the domain. */
  volatility: string;
  /** Factor drift. The factor's mean change a year, as a formula in y. */
  drift: string;
  /** Factor volatility. How strongly the factor is shaken, as a formula in y. */
  diffusion: string;
  /** Domain. The lowest and highest y. The factor is reflected at both. */
  domain: readonly number[];
  /** Interest rate. What cash earns, a year: a number, or a formula in y. */
  r?: number | string;
  /** Correlation. How closely shocks to the factor follow shocks to the stock. */
  rho?: number;
  /** Starting factor. The factor's value at time 0. */
  start?: number;
}

/** Several assets. */
export interface MultiAssetMarket {
  model: "multi-asset";
  /** Constants. Names for the formulas, such as kappa = 2; theta = 0.04. */
  constants?: Readonly<Record<string, number>>;
  /** Assets. Each has a name, an excess return and a volatility (numbers, or formulas in y), and rho, its correlation with the factor. */
  assets: readonly Asset[];
  /** Correlation between assets. One number for every pair, or the whole matrix in the order of the assets. */
  correlation?: number | readonly (readonly number[])[];
  /** Factor drift. The factor's mean change a year, as a formula in y. */
  drift?: string;
  /** Factor volatility. How strongly the factor is shaken, as a formula in y. */
  diffusion?: string;
  /** Domain. The lowest and highest y. The factor is reflected at both. */
  domain?: readonly number[];
  /** Interest rate. What cash earns, a year: a number, or a formula in y. */
  r?: number | string;
  /** Starting factor. The factor's value at time 0. */
  start?: number;
}

/** With it, the investor trades only as each step begins. */
export interface Trading {
  /** Trading cost. In basis points of a trade, which is then made only as a step begins. Empty for none. */
  cost_bp?: number;
  /** Starting holding. The fraction of wealth in the stock before the first trade. */
  held?: number;
}

export interface Asset {
  name: string;
  /** Its mean return above cash: a number, or a formula in y. */
  excess: number | string;
  volatility: number | string;
  /** Its correlation with the factor; by default 0. */
  rho?: number;
}

export interface PortfolioInvestor {
  /** Risk aversion. How much a loss hurts. At 1, utility is the logarithm of wealth. */
  eta?: number;
  /** Temperature. How much exploring is rewarded. At 0 there is none. */
  m?: number;
  /** Lower bound. The least fraction of wealth in an asset: one for all, or a list. Empty for none. */
  lower?: number | null | readonly (number | null)[];
  /** Upper bound. The greatest fraction of wealth in an asset: one for all, or a list. Empty for none. At the lower bound it fixes the holding, so 0 leaves the asset out. */
  upper?: number | null | readonly (number | null)[];
  /** Budget. The most that the holdings may add up to, the rest being cash. Empty for no limit. */
  budget?: number | null;
  /** Horizon. Years until wealth is judged. */
  horizon?: number;
  /** Objective. Merton's variant explores but is not rewarded for it. */
  objective?: "entropy" | "merton";
  /** Ambiguity. How much she distrusts the model. She then chooses as if her risk aversion were η + ν. */
  ambiguity?: number;
}

export type Market = PaperMarket | HestonMarket | BlackScholesMarket | CustomMarket;

export interface Investor {
  /** Risk aversion. How much a loss hurts. At 1, utility is the logarithm of wealth. */
  eta?: number;
  /** Temperature. How much exploring is rewarded. At 0 there is none. */
  m?: number;
  /** Lower bound. The least fraction of wealth in the stock. Empty for none. */
  lower?: number | null;
  /** Upper bound. The greatest fraction of wealth in the stock. Empty for none. */
  upper?: number | null;
  /** Horizon. Years until wealth is judged. */
  horizon?: number;
  /** Objective. Merton's variant explores but is not rewarded for it. */
  objective?: "entropy" | "merton";
  /** Ambiguity. How much she distrusts the model. She then chooses as if her risk aversion were η + ν. */
  ambiguity?: number;
}

export interface Training {
  /** Learner. The any-market learner is told nothing of the market; the others know the form of the answer. */
  learner?: "repaired" | "printed" | "general";
  /** Episodes. How many batches of paths the learner sees. */
  episodes?: number;
  /** Paths an episode. How many paths each update averages over. */
  batch?: number;
  /** Steps a path. How many steps span the whole horizon. */
  steps?: number;
  /** Seed. The same seed replays the same run. */
  seed?: number;
}

interface Initial {
  /** Initial critic. Six numbers. Empty for the neutral 1; 0; 0; 1; 0; 0. */
  psi?: readonly number[];
  /** Initial actor. Six numbers. Empty for the neutral 1; 1; 0; 1; 0; 0. */
  theta?: readonly number[];
}

/** What only the paper's market takes. */
export interface PaperTraining {
  /** Stock step. The printed midpoint step adds a small drift to the stock. */
  stock_step?: "unbiased" | "midpoint";
  /** Critic's step scale. Multiplies the step for ψ in the paper's algorithm; 1 is as printed. */
  critic_rate?: number;
  /** Actor's step scale. Multiplies the step for θ in the paper's algorithm; 1 is as printed. */
  actor_rate?: number;
  /** Wealth in Algorithm 1. Whether the action that the paper's algorithm draws is the one that drives its wealth. */
  wealth?: "exploratory" | "sampled";
  initial?: Initial;
}

export {};
