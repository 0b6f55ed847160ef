import type { Investor, Market, PaperTraining, Training } from "./scenario.js";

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
    /** The effective number of functions in the excess return. */
    size: number;
    /** This far beyond `states`, the policy takes the variance to have doubled. */
    reach?: number;
    /** A 90% interval for the optimal policy's `excess` + `hedging`. */
    band?: { low: number[][]; high: number[][] };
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
