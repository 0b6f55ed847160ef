/** The paper's market: σ = √(y² + σ*²), μ − r = k2·√(y + δ*)·σ, dy = c(y0 − y) dt + k1·√(y + δ*) dU. */
interface PaperMarket {
  model?: "paper";
  k1?: number;
  k2?: number;
  delta_star?: number;
  sigma_star?: number;
  c?: number;
  y0?: number;
  r?: number;
  rho?: number;
  /** The factor's first value; y0 by default. */
  start?: number;
}

/** σ = √y, μ − r = λy, dy = κ(θ − y) dt + ξ·√y dU. */
interface HestonMarket {
  model: "heston";
  lambda?: number;
  kappa?: number;
  theta?: number;
  xi?: number;
  r?: number;
  rho?: number;
  /** The first variance; theta by default. */
  start?: number;
}

interface BlackScholesMarket {
  model: "black-scholes";
  mu?: number;
  sigma?: number;
  r?: number;
}

/** Four formulas in `y`, such as "0.5*(0.3 - y)". */
interface CustomMarket {
  model: "custom";
  /** μ − r. */
  excess: string;
  volatility: string;
  /** The factor's drift. */
  drift: string;
  /** The factor's volatility. */
  diffusion: string;
  /** [low, high]: the factor is reflected at both. */
  domain: readonly number[];
  r?: number;
  rho?: number;
  /** The factor's first value; the middle of the domain by default. */
  start?: number;
}

type Market = PaperMarket | HestonMarket | BlackScholesMarket | CustomMarket;

interface Investor {
  /** Risk aversion, above 0. */
  eta?: number;
  /** Temperature: the reward for exploring. Training needs it above 0. */
  m?: number;
  /** The least fraction of wealth in the stock; null or -Infinity for no bound. */
  lower?: number | null;
  /** The greatest fraction of wealth in the stock; null or Infinity for no bound. */
  upper?: number | null;
  /** In years. */
  horizon?: number;
  objective?: "entropy" | "merton";
}

interface Training {
  /** "printed" and "repaired" need the paper's market and eta ≠ 1. */
  learner?: "printed" | "repaired" | "general";
  episodes?: number;
  /** Paths an episode. */
  batch?: number;
  /** Steps of a path over the whole horizon. */
  steps?: number;
  /** An integer from 0 to 2⁵³ − 1. */
  seed?: number;
}

/** What only the paper's market takes. */
interface PaperTraining {
  stock_step?: "unbiased" | "midpoint";
  /** Multiplies the printed learner's step for psi. */
  critic_rate?: number;
  /** Multiplies the printed learner's step for theta. */
  actor_rate?: number;
  /** Six numbers each. */
  initial?: { psi?: readonly number[]; theta?: readonly number[] };
}

/** An experiment. What is left out takes its default, and the defaults are the paper's Table 1. */
export interface Scenario {
  version?: number;
  market?: Market;
  investor?: Investor;
  training?: Training & PaperTraining;
}

/** The optimum at time 0, wealth 1 and the factor's start. */
export interface Solution {
  /** V, the best expected value of the objective. */
  value: number;
  /** The logarithm of V's certainty equivalent. */
  w: number;
  /** An estimate of the error in w. */
  error: number;
  /** Present if the solver missed its usual accuracy. */
  warning?: string;
}

/** What training returns. As JSON, the site and the command open it. */
export interface Run {
  version: number;
  /** With every default filled in. */
  scenario: {
    version: number;
    market: Required<Market>;
    investor: Required<Investor>;
    training: Required<Training> & PaperTraining;
  };
  status: "finished" | "stopped" | "diverged";
  /** How many were done. */
  episodes: number;
  /** The loss against the optimum, in basis points of wealth; null if it is not finite. */
  regret_bp: number | null;
  /** The critic's own estimate of V at the start. */
  critic_value: number | null;
  /** Why the run diverged, or why it has no regret. */
  note?: string;
  /** The critic's six parameters, from "printed" and "repaired". */
  psi?: number[];
  /** The actor's six parameters, from "printed" and "repaired". */
  theta?: number[];
  /** From "general": its estimates at each of `states`, or at [time to go][state]. */
  basis?: {
    states: number[];
    times: number[];
    excess: number[];
    variance: number[];
    hedging: number[][];
    w: number[][];
    /** How many spline functions the data chose for the excess return. */
    size: number;
  };
  /** One entry a checkpoint. `psi` and `theta` are empty for "general". */
  curves: { episodes: number[]; regret_bp: (number | null)[]; psi: number[][]; theta: number[][] };
}

/** Solves the equation for the optimal value. Rejects with an Error that names any field at fault. */
export function solve(scenario?: Scenario): Promise<Solution>;

/**
 * Trains the scenario's learner and scores it against the optimum. A diverged run is a result, not
 * an error. The work is done on the calling thread, so a page should call this from a worker.
 */
export function train(scenario?: Scenario): Promise<Run>;

// Without this, a declaration file exports its helper types too.
export {};
