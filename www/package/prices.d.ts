import type { BacktestOptions, FitOptions, PriceOptions } from "./options.js";
import type { PortfolioInput, PortfolioScenario } from "./portfolio.js";
import type {
  Backtest,
  Fit,
  PortfolioBacktest,
  PortfolioFit,
  PortfolioSummary,
  PriceSummary,
} from "./results.js";
import type { Contents, Input } from "./types.js";

interface Several {
  /** "all", or columns of a wide table or tickers of a long one: a list, or text with commas. */
  assets: string | readonly string[];
}

/** The investor is read as for a `multi-asset` market, whatever the scenario's own. */
type OfSeveral<Options> = Omit<Options, "scenario"> &
  Several & { scenario?: Input | PortfolioInput | Partial<PortfolioScenario> };

/** Tells how a table of prices or returns is read: CSV, TSV, an Excel workbook, or a zip of one. */
export function prices(file: Contents, options: PriceOptions & Several): Promise<PortfolioSummary>;
export function prices(file: Contents, options?: PriceOptions): Promise<PriceSummary>;

/** Fits a market to the prices. */
export function fit(file: Contents, options: OfSeveral<FitOptions>): Promise<PortfolioFit>;
export function fit(file: Contents, options?: FitOptions): Promise<Fit>;

/** Tests strategies on the prices, fitting each anew at every refit on the past alone. */
export function backtest(
  file: Contents,
  options: OfSeveral<BacktestOptions>,
): Promise<PortfolioBacktest>;
export function backtest(file: Contents, options?: BacktestOptions): Promise<Backtest>;

// Without this, a declaration file exports its helper types too.
export {};
