// The figures whose work is spread over all cores. Results are gathered in order, so they do
// not depend on how many cores there are.
/** @import { Figure, FigureRequest, Run, Scenario, Watch } from "../types.js" */
import { core } from "../engine/core.js";
import { longPool, quickPool } from "../engine/pool.js";

const MOST_SEEDS = 256;
/** Each job solves for the optimum once, and then trains on a few seeds. */
const YEAR_JOBS = 8;
const SEEDS_A_JOB = 2;
/** Rust's numbers of assets, by their places. The largest takes longest, and so starts first. */
const EQUAL_WEIGHT_PARTS = [4, 3, 2, 1, 0];

/**
 * @param {string} job
 * @param {unknown[]} inputs
 * @param {Watch} watch
 */
export function spread(job, inputs, { signal, onProgress }) {
  const fractions = inputs.map(() => 0);
  const results = inputs.map(async (input, index) => {
    /** @param {number} fraction */
    const report = (fraction) => {
      fractions[index] = fraction;
      onProgress?.(fractions.reduce((sum, each) => sum + each) / inputs.length);
    };
    const result = await longPool.run(job, input, { signal, onProgress: report });
    report(1);
    return result;
  });
  return Promise.all(results);
}

/**
 * The scenario with each of `learners` that applies to it.
 * @param {Scenario} scenario
 * @param {string[]} learners
 * @returns {Scenario[]}
 */
function withEach(scenario, learners) {
  return learners.flatMap((learner) => {
    try {
      return core.setField(scenario, "training.learner", learner);
    } catch {
      return [];
    }
  });
}

/**
 * A run of each of `learners` that applies to the scenario.
 * @param {Scenario} scenario
 * @param {string[]} learners
 * @param {Watch} watch
 * @returns {Promise<Run[]>}
 */
export function trainEach(scenario, learners, watch) {
  const inputs = withEach(scenario, learners).map((scenario) => ({ scenario }));
  return spread("train", inputs, watch);
}

/**
 * Trains the runs of `repairs` side by side. Rust would train any that are missing, one by one.
 * @param {FigureRequest} request
 * @param {Watch} watch
 * @returns {Promise<Figure>}
 */
export async function repairs(request, watch) {
  const trained = ["1", "0.01"].flatMap((m) => {
    const scenario = core.setField(request.scenario, "investor.m", m);
    /** @type {(wealth: string, learners: string[]) => Scenario[]} */
    const under = (wealth, learners) =>
      withEach(scenario, learners).map((each) => core.setField(each, "training.wealth", wealth));
    return [...under("exploratory", ["printed", "repaired"]), ...under("sampled", ["printed"])];
  });
  const runs = await spread(
    "train",
    trained.map((scenario) => ({ scenario })),
    watch,
  );
  // Where no learner applies there is only a note, which need not wait for long jobs.
  const pool = runs.length > 0 ? longPool : quickPool;
  return pool.run("figure", { ...request, runs }, { signal: watch.signal });
}

/**
 * Trains with the scenario's seed and those that follow it.
 * @param {FigureRequest} request
 * @param {Watch} watch
 * @returns {Promise<Figure>}
 */
export async function seedBand(request, watch) {
  const { scenario } = request;
  const length = Number(request.options.seeds);
  if (length > MOST_SEEDS) {
    throw Object.assign(new Error(`Use at most ${MOST_SEEDS} seeds.`), { field: "seeds" });
  }
  const inputs = Array.from({ length }, (_, index) => {
    const seed = BigInt.asUintN(53, BigInt(scenario.training.seed) + BigInt(index));
    return { scenario: core.setField(scenario, "training.seed", String(seed)) };
  });
  const runs = await spread("train", inputs, watch);
  return quickPool.run("figure", { ...request, runs, options: {} }, watch);
}

/**
 * @param {FigureRequest} request
 * @param {Watch} watch
 * @returns {Promise<Figure>}
 */
export async function years(request, watch) {
  const { scenario } = request;
  const inputs = Array.from({ length: YEAR_JOBS }, (_, job) => {
    return { scenario, first: job * SEEDS_A_JOB, count: SEEDS_A_JOB };
  });
  const trials = (await spread("yearTrials", inputs, watch)).flat();
  return longPool.run("figure", { ...request, options: { trials } }, watch);
}

/**
 * @param {FigureRequest} request
 * @param {Watch} watch
 * @returns {Promise<Figure>}
 */
export async function equalWeights(request, watch) {
  const inputs = EQUAL_WEIGHT_PARTS.map((part) => ({ scenario: request.scenario, part }));
  const contests = (await spread("equalWeightContests", inputs, watch)).reverse();
  return longPool.run("figure", { ...request, options: { contests } }, watch);
}
