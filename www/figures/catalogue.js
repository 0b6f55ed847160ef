// What the page must know of each figure that Rust computes: its size, inputs and cost.
/** @import { Figure, FigureRequest, Options, Watch } from "../types.js" */
import { seedBand, sweep } from "./evidence.js";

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
  sweep: { charts: 2, long: true, compute: sweep },
  admissibility: { charts: 0 },
  existence: { charts: 1 },
  classical: { charts: 2 },
  "small-temperature": { charts: 1 },
  "policy-iteration": { charts: 2 },
  "exploratory-wealth": { charts: 1, long: true },
  verification: { charts: 1, long: true },
  "policy-evaluation": { charts: 1, long: true },
  "policy-gradient": { charts: 1, long: true },
  midpoint: { charts: 1, long: true },
  "psi-convergence": { charts: 1, long: true },
  "monte-carlo": { charts: 1, long: true },
  tables: { charts: 0, long: true },
  merton: { charts: 1, long: true },
};
