// What the page must know of each figure that Rust computes: its size, inputs and cost.
/** @import { Figure, FigureRequest, Options, Watch } from "../types.js" */
import { seedBand, sweep, years } from "./evidence.js";

/**
 * The room to set aside, so that nothing moves when the figure arrives.
 * @typedef {object} Size
 * @property {number} charts
 * @property {number[]} [notes] the characters, at most, in each note and each table's title
 * @property {number} [rows] of tables, their heads included
 */

/**
 * @typedef {object} Traits
 * @property {"history" | "live" | "settled"} [runs] how it uses the reader's runs, if at all.
 *   "history" shows nothing but the runs, and keeps them when they are old;
 *   "live" follows a run as it goes; "settled" waits until the run is paused or over.
 * @property {boolean} [long] gives way to a run, and keeps out of the quick figures' way
 * @property {{ name?: string, options?: Options }} [request] what to ask Rust for, if not the usual
 * @property {(request: FigureRequest, watch: Watch) => Promise<Figure>} [compute] if not one job
 */

/** @type {Record<string, Size & Traits>} */
export const FIGURES = {
  regret: { charts: 1, runs: "history" },
  parameters: { charts: 12, runs: "history" },
  policy: { charts: 1, runs: "live", request: { options: { magnify: 1 } } },
  "optimal-policy": { charts: 1, notes: [22], rows: 2, request: { name: "policy" } },
  curves: { charts: 4, notes: [125], runs: "live" },
  maps: { charts: 3, notes: [185], runs: "settled" },
  baselines: { charts: 0, notes: [30, 220, 58], rows: 7, runs: "settled" },
  "out-of-sample": { charts: 4, notes: [70], rows: 3, runs: "settled", long: true },
  market: { charts: 6, notes: [99] },
  equation: { charts: 1, notes: [11], rows: 2 },
  costs: { charts: 1, notes: [132] },
  split: { charts: 2, notes: [99], runs: "settled" },
  band: { charts: 1, notes: [176], long: true, compute: seedBand },
  years: { charts: 1, notes: [165, 77, 88], long: true, compute: years },
  confidence: { charts: 1, notes: [110] },
  sweep: { charts: 2, long: true, compute: sweep },
  admissibility: { charts: 2, notes: [40, 170], rows: 6 },
  existence: { charts: 2, notes: [77, 27, 218], rows: 10 },
  classical: { charts: 3, notes: [51, 95], rows: 3 },
  "small-temperature": { charts: 2, notes: [176, 40, 70], rows: 7 },
  "policy-iteration": { charts: 2, notes: [22, 88], rows: 4 },
  "exploratory-wealth": { charts: 2, notes: [50, 252], rows: 2, long: true },
  verification: { charts: 1, notes: [68, 146], rows: 6, long: true },
  "policy-evaluation": { charts: 1, notes: [50, 250], rows: 4, long: true },
  "policy-gradient": { charts: 1, notes: [64, 436], rows: 7, long: true },
  midpoint: { charts: 1, notes: [52, 251], rows: 6, long: true },
  "psi-convergence": { charts: 8, notes: [27, 50, 190], rows: 8, long: true },
  "monte-carlo": { charts: 1, notes: [310], long: true },
  tables: { charts: 0, notes: [27, 50, 57, 56, 86, 190, 212], rows: 29, long: true },
  merton: { charts: 8, notes: [32, 50, 190, 229], rows: 11, long: true },
};
