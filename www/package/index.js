// The npm package's entry: the same for Node and for bundlers. Its documentation is in types.d.ts.
import init, * as core from "../../pkg/entrofolio.js";

/** @import * as api from "./types.js" */

/** @typedef {(operand?: unknown, options?: unknown) => Promise<unknown>} Job */

/** @type {Promise<unknown> | undefined} */
let started;

/** Imported on first use, so that a bundler can keep the module out of a page's first download. */
async function start() {
  const { base64 } = await import("../../pkg/embedded.js");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return init({ module_or_path: bytes });
}

function ready() {
  started ??= start().catch((error) => {
    started = undefined;
    throw error;
  });
  return started;
}

/** @param {string} job
 * @param {unknown} operand a scenario or a file
 * @param {unknown} [options] */
async function run(job, operand, options) {
  await ready();
  return core.run(job, operand, options);
}

/** @param {unknown} [input] */
export const load = (input = {}) => run("load", input);

/** @param {unknown} [input] */
export const solve = (input = {}) => run("solve", input);

/** @param {api.Input} [input]
 * @param {api.TrainOptions} [options]
 * @param {unknown[]} others
 * @returns {Promise<api.Run>} */
export async function train(input = {}, options = {}, ...others) {
  // As the callback of map and its like, this is also given an index or a key.
  if (typeof options === "number" || others.length > 0) options = {};
  await ready();
  const training = new core.Training(input, options);
  const { onProgress, signal } = options ?? {};
  try {
    for (let hasEnded = false; ; hasEnded = training.advance()) {
      if (onProgress || signal) {
        await onProgress?.(training.progress());
        // A timer, unlike a promise, lets events in.
        await new Promise((resume) => setTimeout(resume));
      }
      if (hasEnded || signal?.aborted) return training.run();
    }
  } finally {
    training.free();
  }
}

/** @type {Job} */
export const sample = (input = {}, options) => run("sample", input, options);

/** @type {Job} */
export const evaluate = (input = {}, options) => run("evaluate", input, options);

/** @type {Job} */
export const simulate = (input = {}, options) => run("simulate", input, options);

/** @type {Job} */
export const sweep = (input = {}, options) => run("sweep", input, options);

/** @param {unknown} input
 * @param {unknown} policy
 * @param {object} [rebalancing] */
export async function score(input = {}, policy, rebalancing) {
  if (typeof policy !== "function") {
    const options = "scenario" in Object(policy) ? { run: policy } : policy;
    return run("score", input, rebalancing ? { ...Object(options), ...rebalancing } : options);
  }
  await ready();
  return core.scoreFunction(input, policy, rebalancing);
}

/** @param {unknown} [input] */
export const grid = (input = {}) => run("grid", input);

/** @type {Job} */
export const prices = (file, options) => run("prices", file, options);

/** @type {Job} */
export const fit = (file, options) => run("fit", file, options);

/** @type {Job} */
export const backtest = (file, options) => run("backtest", file, options);
