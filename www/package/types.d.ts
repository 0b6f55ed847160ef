import type { EvaluateOptions, SampleOptions, SimulateOptions, SweepOptions } from "./options.js";
import type { CompletePortfolioScenario, PortfolioInput, PortfolioPolicy } from "./portfolio.js";
import type {
  Evaluation,
  Fit,
  Grid,
  MarketPath,
  PortfolioPath,
  PortfolioRun,
  PortfolioSample,
  Progress,
  Run,
  Sample,
  Score,
  Solution,
  SweepPoint,
} from "./results.js";
import type { Investor, Market as Declared, PaperTraining, Trading, Training } from "./scenario.js";

export * from "./options.js";
export * from "./portfolio.js";
export * from "./prices.js";
export * from "./results.js";

type Custom = Extract<Declared, { model: "custom" }>;
type BuiltIn = Exclude<Declared, Custom>;

interface Rate {
  /** A number, or a formula in y. It is `any` so that a program may read every market's r as a number. */
  r?: any;
}

type Market = BuiltIn | (Omit<Custom, "r"> & Rate);

/** An experiment. What is left out takes its default, and the defaults are the paper's Table 1. */
export interface Scenario {
  version?: number;
  market?: Market;
  investor?: Investor;
  trading?: Trading;
  training?: Training & PaperTraining;
}

/** A scenario with every default filled in. A market without constants has no such field. */
export interface CompleteScenario {
  version: number;
  market:
    | Required<BuiltIn>
    | (Required<Omit<Custom, "r" | "constants"> & Rate> & Pick<Custom, "constants">);
  investor: Required<Omit<Investor, "ambiguity">> & Pick<Investor, "ambiguity">;
  trading?: Required<Trading>;
  training: Required<Training> & PaperTraining;
}

/** A file's text or bytes; not its name. */
export type Contents = string | Uint8Array | ArrayBuffer;

/** A scenario, run or fit, as an object or as the contents of its file; or a preset's name. */
export type Input = Scenario | Run | Fit | Contents;

/** With either option, training lets the event loop run many times a second. */
export interface TrainOptions {
  /** Called at the start and after each slice of work, the last included. */
  onProgress?: (progress: Progress) => unknown;
  /** An AbortSignal. Once it is aborted, the result is the run so far. */
  signal?: { readonly aborted: boolean };
}

/** Other work than training holds the thread, so only `onProgress` itself can abort the signal. */
export interface Watched {
  /** Called as long work goes on, with the share that is done, from 0 to 1. */
  onProgress?: (progress: { share: number }) => unknown;
  /** An AbortSignal. Once it is aborted, the work is rejected with its reason. */
  signal?: { readonly aborted: boolean };
}

/**
 * Formulas in t and y; a CSV table with the columns t,y,holding and perhaps spread; or a function.
 * A holding alone is clipped to the bounds. With a spread, the two are the location and deviation of
 * a normal that is truncated there.
 */
export type Policy =
  | { holding: string | number; spread?: string | number; policy?: undefined }
  | { policy: Contents; holding?: undefined; spread?: undefined }
  | ((t: number, y: number) => number | readonly [holding: number, spread: number]);

/** With trading costs, how a policy's holding is followed as a target. By default all the way, at every date. */
export interface Rebalancing {
  /** Trade only on the first date, and on every date this many after it. */
  rebalance_every?: number;
  /** Trade only if the holding is more than this fraction of wealth from its target. */
  tolerance?: number;
  /** How far to trade then: to the nearest point within the tolerance, or all the way. */
  trade_to?: "edge" | "target";
}

/** With trading costs, a formula or a function with three parameters may use the holding before the trade. */
export type TradingPolicy =
  | (Exclude<Policy, (t: number, y: number) => unknown> & Rebalancing)
  | ((t: number, y: number, held: number) => number | readonly [holding: number, spread: number]);

/** A value of type `any`, as from JSON.parse, is taken for one stock. */
type NotAny<T> = T & (0 extends 1 & T ? never : unknown);

// Every function computes on the calling thread, and rejects with an Error that names any field at
// fault. A seed is by default the scenario's. The first overloads are for several assets, and the last
// fit `scenarios.map(train)`.

/** Opens and checks a preset or a saved scenario, run or fit. */
export function load<T extends PortfolioInput>(
  input: NotAny<T>,
): Promise<{ scenario: CompletePortfolioScenario; run: PortfolioRun | null }>;
export function load(input?: Input): Promise<{ scenario: CompleteScenario; run: Run | null }>;

/** Solves the equation for the optimal value. */
export function solve<T extends PortfolioInput>(input: NotAny<T>): Promise<Solution>;
export function solve(input?: Input): Promise<Solution>;
export function solve(scenario?: Scenario): Promise<Solution>;

/** Trains the learner and scores it against the optimum. A diverged run is a result, not an error. */
export function train<T extends PortfolioInput>(
  input: NotAny<T>,
  options?: TrainOptions,
): Promise<PortfolioRun>;
export function train(input?: Input, options?: TrainOptions): Promise<Run>;
export function train(input?: Input): Promise<Run>;
export function train(scenario?: Scenario): Promise<Run>;

/** Draws `count` holdings (by default 10) at each [t, y], from a run's policy or else the optimal one. */
export function sample<T extends PortfolioInput>(
  input: NotAny<T>,
  options: SampleOptions,
): Promise<PortfolioSample[]>;
export function sample(input: Input, options: SampleOptions): Promise<Sample[]>;

/** Simulates a run's policy, or else the optimal one, on `paths` paths (by default 100,000). */
export function evaluate<T extends PortfolioInput>(
  input: NotAny<T>,
  options: EvaluateOptions,
): Promise<Evaluation>;
export function evaluate(input: Input, options: EvaluateOptions): Promise<Evaluation>;

/** The exact regret of your own policy. */
export function score<T extends PortfolioInput>(
  input: NotAny<T>,
  policy: PortfolioPolicy,
): Promise<Score>;
/** The regret of a run's policy, which may have been learned on another market. */
export function score(
  input: Input | PortfolioInput,
  run: Run | PortfolioRun | { run: Input | PortfolioInput },
  rule?: Rebalancing,
): Promise<Score>;
export function score(input: Input, policy: TradingPolicy, rule?: Rebalancing): Promise<Score>;
export function score(input: Input, policy: Policy): Promise<Score>;

/** The points at which to tabulate a policy for `score`. */
export function grid<T extends PortfolioInput>(input: NotAny<T>): Promise<Grid>;
export function grid(input?: Input): Promise<Grid>;

/** Paths of the market: by default one, and at most five million rows in all. */
export function simulate<T extends PortfolioInput>(
  input: NotAny<T>,
  options?: SimulateOptions,
): Promise<PortfolioPath[]>;
export function simulate(input?: Input, options?: SimulateOptions): Promise<MarketPath[]>;

/** Solves at `points` values of a parameter (by default 21), geometrically over a factor of 100 or more. */
export function sweep<T extends PortfolioInput>(
  input: NotAny<T>,
  options: SweepOptions,
): Promise<SweepPoint[]>;
export function sweep(input: Input, options: SweepOptions): Promise<SweepPoint[]>;

// Without this, a declaration file exports its helper types too.
export {};
