// The values that cross between the page and Rust.
export * from "./results.js";

type Bound = number | null;

interface Asset {
  name: string;
  excess: number | string;
  volatility: number | string;
  rho: number;
}

export interface Scenario {
  market: {
    model: string;
    domain?: [number, number];
    assets?: Asset[];
    correlation?: number | number[][];
  };
  investor: { m: number; horizon: number; lower: Bound | Bound[]; upper: Bound | Bound[] };
  trading?: { cost_bp: number; held: number };
  training: { learner: string; episodes: number; batch: number; seed: number; wealth?: string };
}

export interface Run {
  scenario: Scenario;
  status: "finished" | "stopped" | "diverged";
  episodes: number;
  regret_bp: number | null;
  basis?: { states: number[]; band?: unknown; reach?: unknown };
}

export interface Slider {
  min: number;
  max: number;
  log: boolean;
}

/** What a control shows of the thing that it sets. */
export interface Field {
  name: string;
  symbol: string;
  help: string;
  kind: "number" | "integer" | "bound" | "choice" | "formula" | "constants" | "list" | "assets";
  slider?: Slider | null;
  choices?: { value: string; label: string }[];
}

export interface Parameter extends Field {
  path: string;
  models: string[];
  advanced: boolean;
}

export interface Preset {
  id: string;
  title: string;
  summary: string;
  scenario: Scenario;
}

export type Options = Record<string, number | string>;

export interface FigureRequest {
  name: string;
  scenario: Scenario;
  runs: Run[];
  pinned: Run[];
  options: Record<string, unknown>;
}

/** An error. Rust's, which trying again cannot cure, have a field: empty if none is at fault. */
export interface Problem extends Error {
  field?: string;
  position?: number;
}

/** How a job in a worker reports and is stopped. */
export interface Watch {
  signal: AbortSignal;
  onProgress?: (fraction: number, detail?: any) => void;
}
