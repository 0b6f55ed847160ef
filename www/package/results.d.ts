// Written from Rust's structs by src/api/typescript.
import type { CompletePortfolioScenario, CompleteScenario } from "./types.js";

/** An ISO date, or the time in years for a file without dates. */
type Stamp = string | number;

/** The optimum at time 0, wealth 1 and the factor's start. */
export interface Solution {
  /** V, the best expected value of the objective. */
  value: number;
  /** The logarithm of V's certainty equivalent. */
  w: number;
  /** An estimate of the error in `w`. */
  error: number;
  /** Says so if the solver missed its usual accuracy, if the domain's reflecting boundaries decide the answer, or if a rate looks like a percentage. */
  warning?: string;
}

/** The result of training. It serialises to the saved form, with the learned parameters and curves. */
export interface Run {
  version: number;
  /** What was trained. */
  scenario: CompleteScenario;
  /** How it ended. */
  status: "finished" | "stopped" | "diverged";
  /** How many episodes were done. */
  episodes: number;
  /** What the learned policy loses against the optimum, in basis points of wealth; `null` if its value is not finite. */
  regret_bp: number | null;
  /** The critic's own estimate of V at the start. */
  critic_value: number | null;
  note?: string;
  psi?: number[];
  theta?: number[];
  basis?: {
    /** The values of the factor at the nodes, rising. */
    states: number[];
    /** Times to go, from 0 to the horizon. */
    times: number[];
    /** The estimate of μ − r at each state: the myopic part of s. */
    excess: number[];
    /** The estimate of σ² at each state, so q = η·variance. */
    variance: number[];
    /** `hedging[time][state]`: the rest of s, (1−η)·ρδσ·w_y. */
    hedging: number[][];
    /** `w[time][state]`: the critic. */
    w: number[][];
    /** How many spline functions the data chose for the excess return. */
    size: number;
    /** The width of the states seen. This far beyond them the variance is doubled, and it grows with the square of the distance. Runs of the first release have neither this nor a band. */
    reach?: number;
    band?: { low: number[][]; high: number[][]; };
    /** With trading costs, the region that it plans. The rest is then its policy without costs. */
    no_trade?: {
      /** Values of the factor, in rising order. */
      states: number[];
      /** Times to go, in rising order. */
      times: number[];
      /** `low[time][state]`: from below this holding it buys up to it. */
      low: number[][];
      /** `high[time][state]`: from above this holding it sells down to it. */
      high: number[][];
      /** The learner's own estimate of w at the start, after costs; `null` if it found no plan. */
      w: number | null;
    };
  };
  curves: { episodes: number[]; regret_bp: (number | null)[]; psi: number[][]; theta: number[][]; };
}

/** How far training has come. */
export interface Progress {
  /** How many are done. */
  episodes: number;
  /** The share of the run that is done, from 0 to 1. */
  share: number;
  /** The regret at the last checkpoint, from a coarser grid than a run's. `null` if not finite. */
  regret_bp: number | null;
}

/** The policy at one time and state. */
export interface Sample {
  /** In years. */
  t: number;
  /** The factor. */
  y: number;
  /** Of the fraction of wealth in the stock. */
  mean: number;
  /** Of that fraction. */
  variance: number;
  /** `null` for a holding that is not random. */
  entropy: number | null;
  /** Fractions drawn from the policy. */
  draws: number[];
  /** From a run of `general`: a 90% interval for the optimal policy's mean. */
  band?: [number, number];
  /** With trading costs: the holdings that she leaves alone on the last date that is not after `t`. */
  no_trade?: [number, number];
  /** Says so if the solver missed its usual accuracy. */
  warning?: string;
}

/** The policy for several assets at one time and state. Each list is in the order of `assets`. */
export interface PortfolioSample {
  /** In years. */
  t: number;
  /** The factor. */
  y: number;
  /** Their names. */
  assets: string[];
  /** Of the fraction of wealth in each. */
  mean: number[];
  /** Of each fraction. They are drawn independently. */
  variance: number[];
  /** The total entropy of the holdings that are random. `null` if none is. */
  entropy: number | null;
  /** Portfolios drawn from the policy. The budget limits their mean, and not each one. */
  draws: number[][];
  /** From a run: for each asset, a 90% interval for the optimal policy's mean. */
  band?: [number, number][];
  /** Says so if the solver missed its usual accuracy. */
  warning?: string;
}

/** Terminal utility on fresh paths. */
export interface Evaluation {
  /** Its mean over the paths. */
  mean: number;
  /** Its standard deviation. */
  std: number;
  /** Its median. */
  median: number;
  /** The standard error of `mean`. */
  standard_error: number;
  /** Its mean by the equation. */
  exact: number;
  /** Says so if the two means disagree, or the solver missed its usual accuracy. */
  warning?: string;
}

/** A policy's value beside the optimum's, at time 0, wealth 1 and the factor's start. */
export interface Score {
  /** 10⁴ · (`optimal_w` − `w`): what the policy loses, in basis points of wealth. */
  regret_bp: number;
  /** The logarithm of the policy's certainty equivalent. */
  w: number;
  /** The same for the optimum: at m = 0, unless the policy has a spread. */
  optimal_w: number;
  /** The width of the narrowest feature in y that is sure to have been seen, within three standard deviations of the factor. A market without a factor has none. */
  y_resolution?: number;
  /** Says so if a table has too little reach or is too coarse, holdings had to be moved inside the constraints, the solver missed its usual accuracy, or the regret is decided by the domain's reflecting boundaries or by states that paths hardly visit. */
  warning?: string;
}

/** A policy's table has a row for each `t` with each `y`. */
export interface Grid {
  /** Rising, from 0 to the horizon. */
  t: number[];
  /** Rising, and further than paths go. */
  y: number[];
}

/** One path, with a value at each of `steps` + 1 times. */
export interface MarketPath {
  /** Its number, from 0. */
  path: number;
  /** In years. */
  t: number[];
  /** The factor. */
  y: number[];
  /** The stock, from 1. */
  price: number[];
  /** The bank account, from 1. */
  cash: number[];
}

/** One path of several assets. */
export interface PortfolioPath {
  /** Its number, from 0. */
  path: number;
  /** In years. */
  t: number[];
  /** The factor. */
  y: number[];
  /** Their names. */
  assets: string[];
  /** `prices[asset][time]`, each from 1. */
  prices: number[][];
  /** The bank account, from 1. */
  cash: number[];
}

/** The optimum at one value of a parameter. */
export interface SweepPoint {
  /** The parameter's value. */
  at: number;
  /** V, the best expected value of the objective. */
  value: number | null;
  /** The logarithm of V's certainty equivalent. */
  w: number | null;
  /** The classical optimum's w, less the w of the optimal policy's utility alone. */
  exploration_cost_bp: number | null;
  /** What lifting the bounds and any budget would add to the classical optimum's w. It is taken at m = 0, as otherwise it would mostly measure the entropy of a wider interval. */
  bounds_cost_bp: number | null;
  /** Why something is missing or uncertain. */
  note: string | null;
}

/** How a file was read. */
export interface PriceSummary {
  /** The series' name. */
  column: string;
  /** Its ticker, in a table of several. */
  ticker?: string;
  /** What it measures. */
  kind: "prices" | "returns" | "rate";
  /** The first usable row. */
  first: Stamp;
  /** The last usable row. */
  last: Stamp;
  /** The usable rows. */
  rows: number;
  /** Rows a year. */
  per_year: number;
  /** What 1 became. A rate has none. */
  growth: number | null;
  /** The warnings come first. */
  notes: string[];
}

/** How a file of several assets was read. */
export interface PortfolioSummary {
  /** In the file's order. */
  assets: {
    /** Its column's name, or its ticker. */
    name: string;
    /** What 1 became, on the dates that all the assets have. */
    growth: number;
  }[];
  /** What they measure: prices or returns. */
  kind: "prices" | "returns" | "rate";
  /** The first row that all have. */
  first: Stamp;
  /** The last row that all have. */
  last: Stamp;
  /** The rows that all have. */
  rows: number;
  /** Rows a year. */
  per_year: number;
  /** The warnings come first. */
  notes: string[];
}

/** A fitted market, and how far to trust it. Its JSON form reads as its scenario. */
export interface Fit {
  /** The fitted market with the given investor. It holds none of the data. */
  scenario: CompleteScenario;
  /** The market's numbers, with their standard errors and 95% intervals. */
  estimates: {
    /** The market's field or constant. One of several assets' is like `gold.sigma`. */
    name: string;
    /** Its value in the fitted market. */
    value: number;
    /** The deviation of such estimates over histories, from a block jackknife. */
    standard_error: number;
    /** The truth lies within this 95% of the time, if the model is right. It allows for skewness, so the value need not be at its middle. */
    interval?: [number, number];
  }[];
  /** What to know about the data, what the model misses, and what the data cannot determine. */
  notes: string[];
}

/** How one strategy did. G is the factor by which wealth grew in a step, after costs. */
export interface Outcome {
  /** Such as `constant` or `fitted`. */
  name: string;
  /** The fraction of wealth held over each step, known before it began. It is 0 after ruin. */
  holdings: number[];
  /** G − 1 for each step. It is −1 in the step of ruin, and 0 afterwards. */
  returns: number[];
  /** What it would aim for at the last close, fitted afresh. `null` after ruin. */
  target: number | null;
  /** From `general`: a 90% interval for the optimal holding at the last close. */
  target_band?: [number, number];
  /** What 1 became. */
  growth: number;
  /** 10⁴·ln(mean G^(1−η))/(1−η) a year. `null` after ruin, or if it is not finite. */
  certainty_equivalent_bp: number | null;
  /** That less the benchmark's. */
  lead_bp: number | null;
  /** The lead's standard error, from a block bootstrap. */
  lead_error_bp: number | null;
  /** The same two within each third of the test. */
  thirds: {
    /** In basis points a year. */
    lead_bp: number | null;
    /** Its standard error. */
    lead_error_bp: number | null;
  }[];
  /** After each step, the lead so far times the years so far. Empty if there is no lead. */
  cumulative_lead_bp: number[];
  /** The mean return above cash over its deviation, a year, until any ruin. It is 0 if that return does not vary, as for cash alone. */
  sharpe: number;
  /** The largest fall from a peak, as a share of that peak. */
  drawdown: number;
  /** The multiples of wealth traded in a year, until any ruin. */
  turnover: number;
  /** What the lead shows, in a few words. */
  verdict: string;
}

/** How each strategy would have done. `H` is a step's holding: a number, or one for each asset. */
export interface Backtest {
  /** When each tested step ended. */
  dates: Stamp[];
  /** The length of the tested steps together. */
  years: number;
  /** The strategy that leads are measured from. */
  benchmark: string;
  /** When each third of the tested steps began and ended. */
  thirds: [Stamp, Stamp][];
  /** One outcome for each strategy. Any that lost everything come last. */
  strategies: Outcome[];
  /** The last close, at which each strategy's `target` is taken. */
  now: {
    /** The last row's date. */
    date: Stamp;
    /** The factor then, as the formula of `holding` would see it. */
    y: number;
  };
  /** With the option `schedules`: how that strategy did under each rule for rebalancing. */
  schedules?: {
    /** `row`, a period such as `month`, or a tolerance such as `tolerance 0.05`. */
    rule: string;
    /** In basis points a year, after costs. `null` after ruin. */
    certainty_equivalent_bp: number | null;
    /** That less the one of `row`. */
    lead_bp: number | null;
    /** The lead's standard error, on the same resamples for all rules. */
    lead_error_bp: number | null;
    /** The multiples of wealth traded in a year. */
    turnover: number;
  }[];
  /** What to know about the data and the test, and the verdicts. */
  notes: string[];
}

export interface PortfolioRun extends Omit<Run, "scenario" | "psi" | "theta" | "basis"> {
  /** What was trained. */
  scenario: CompletePortfolioScenario;
  portfolio: {
    /** A table for each asset, in the market's order and all on the same nodes. */
    assets: NonNullable<Run["basis"]>[];
    /** The estimate of the assets' correlation matrix C. */
    correlation: number[][];
  };
}

export interface PortfolioFit extends Omit<Fit, "scenario"> {
  /** The fitted market with the given investor. It holds none of the data. */
  scenario: CompletePortfolioScenario;
}

export interface PortfolioOutcome extends Omit<Outcome, "holdings" | "target" | "target_band"> {
  /** The fraction of wealth held over each step, known before it began. It is 0 after ruin. */
  holdings: number[][];
  /** What it would aim for at the last close, fitted afresh. `null` after ruin. */
  target: number[] | null;
  /** From `general`: a 90% interval for the optimal holding at the last close. */
  target_band?: [number, number][];
}

export interface PortfolioBacktest extends Omit<Backtest, "strategies"> {
  /** The names of several assets, in the order of each holding. Empty for one stock. */
  assets: string[];
  /** One outcome for each strategy. Any that lost everything come last. */
  strategies: PortfolioOutcome[];
}

export {};
