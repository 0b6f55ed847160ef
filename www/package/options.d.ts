// Written from the options' declarations by src/api/typescript.
import type { Contents, Input, Watched } from "./types.js";

export interface SampleOptions extends Watched {
  /** Times, each with a value of the factor and, with trading costs, perhaps the holding before the trade. */
  at: readonly (readonly number[])[];
  /** Draws at each point; by default 10. */
  count?: number;
  /** The seed of the random numbers; by default the scenario's. */
  seed?: number;
}

export interface EvaluateOptions extends Watched {
  /** Hold the policy's mean, or keep exploring. */
  mode: "mean" | "stochastic";
  /** How many fresh paths; by default 100000. */
  paths?: number;
  /** The seed of the random numbers; by default the scenario's. */
  seed?: number;
}

export interface SimulateOptions extends Watched {
  /** How many paths; a larger number begins with the same ones; by default 1. */
  paths?: number;
  /** The seed of the random numbers; by default the scenario's. */
  seed?: number;
}

export interface SweepOptions extends Watched {
  /** A number of the market or the investor, such as m or market.k2. */
  parameter: string;
  /** Its first value. */
  from: number;
  /** Its last value; over a factor of 100 or more, the values are spaced geometrically. */
  to: number;
  /** How many values; by default 21. */
  points?: number;
}

export interface PriceOptions extends Watched {
  /** The series, or a ticker. */
  column?: string;
  /** The ticker of a long table, where column names the series. */
  ticker?: string;
  /** The workbook's sheet. */
  sheet?: string;
  /** Which of several tables, one above another: its number from 1, or words of its title. */
  table?: string | number;
  /** The column of dates, where there are several. */
  date_column?: string;
  /** The order of day, month and year. */
  dates?: "dmy" | "mdy" | "ymd";
  /** Rows a year, for a table without dates. */
  per_year?: number;
  /** The decimal mark. */
  decimal?: "point" | "comma";
  /** What the series holds. */
  kind?: "prices" | "returns";
  /** How returns are written. */
  unit?: "fraction" | "percent" | "gross" | "log" | "log-percent";
  /** Says that the returns are already in excess of cash. */
  excess?: boolean;
  /** The first date to keep, or its year. */
  from?: string | number;
  /** The last date to keep, or its year. */
  to?: string | number;
  /** Takes suspected splits and changes of unit out of the returns. */
  undo_splits?: boolean;
  /** Splits to take out, each with its ratio: 2020-08-31=5, or 1:10 for a reverse split. Put semicolons between them, and NAME@ before the date to say which asset. */
  split?: string;
  /** The factor's column or ticker: in its own file if it has one, and otherwise beside the prices. */
  factor?: Contents;
  /** Likewise for the rate of interest. */
  rate?: Contents;
  /** How interest is written. */
  rate_unit?: "percent" | "fraction" | "step-percent" | "step-fraction" | "account";
  /** The sheet of the factor's own workbook. */
  factor_sheet?: string;
  /** The sheet of the rate's own workbook. */
  rate_sheet?: string;
  /** The sheet of the weights' workbook. */
  weights_sheet?: string;
  /** How a backtest's weights are written. */
  weights_unit?: "fraction" | "percent";
  /** The series or sheet in the factor's own file. */
  factor_column?: string;
  /** The series or sheet in the rate's own file. */
  rate_column?: string;
}

export interface FitOptions extends PriceOptions {
  /** The market to fit; by default log-volatility. */
  model?: "log-volatility" | "heston" | "paper" | "black-scholes";
  /** Gives the investor, and r if the data have no rate. Without it η = 3, m = 0.01, the bounds are 0 and 1, and r = 0.02. */
  scenario?: Input;
}

export interface BacktestOptions extends PriceOptions {
  /** Gives the investor, the seed, and r if the data have no rate. Without it η = 3, the bounds are 0 and 1, r = 0.02, and only repaired explores, at m = 0.01. */
  scenario?: Input;
  /** The market that the strategy fitted fits; by default log-volatility. */
  model?: "log-volatility" | "heston" | "paper" | "black-scholes";
  /** The strategy that leads are measured from. By default constant, or equal for several assets. */
  benchmark?: string;
  /** What a trade costs, in basis points of its size: 10 is 0.1%; by default 0. */
  cost_bp?: number;
  /** A yearly fee on borrowed cash and on short positions, in basis points; by default 0. */
  borrow_bp?: number;
  /** Years before the first holding. By default the window; without one 10, or half the history if that is less. */
  warm_up?: number;
  /** Estimates use only the last so many returns. By default they use all of the past. */
  window?: number;
  /** How often estimates are made afresh: a number of rows, or at the last close of each week, month, quarter or year. By default on each anniversary of the test's start. */
  refit_every?: number | "week" | "month" | "quarter" | "year";
  /** How often a strategy may trade: a number of rows; week, month, quarter or year; or weights, for the dates of your own. In between, holdings drift with the prices. By default 1. */
  rebalance_every?: number | "week" | "month" | "quarter" | "year" | "weights";
  /** Trade only if a holding is more than this fraction of wealth from its target; by default 0. */
  tolerance?: number;
  /** How far to trade then: to the nearest point within the tolerance, or all the way; by default edge. */
  trade_to?: "edge" | "target";
  /** A strategy for which to compare the rules for rebalancing, by calendar and by tolerance. */
  schedules?: string;
  /** A formula in t and y, such as 0.6, to be tested as the strategy yours. For several assets it is like stocks=0.6; bonds=0.4. */
  holding?: string | number | Readonly<Record<string, string | number>>;
  /** A table to be tested as yours: a date, then holding or a column for each asset. A row first earns the step after its date. */
  weights?: Contents;
}
