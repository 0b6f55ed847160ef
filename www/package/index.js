// The npm package's entry: the same for Node and for bundlers. Its documentation is in types.d.ts.
import init, * as core from "../../pkg/entrofolio.js";

/** @import * as api from "./types.js" */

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

/** @type {typeof api.load} */
export async function load(input = {}) {
  await ready();
  return core.load(input);
}

/** @type {typeof api.solve} */
export async function solve(input = {}) {
  await ready();
  return core.solve(input);
}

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

/** @type {typeof api.sample} */
export async function sample(input = {}, options) {
  await ready();
  return core.sample(input, options);
}

/** @type {typeof api.evaluate} */
export async function evaluate(input = {}, options) {
  await ready();
  return core.evaluate(input, options);
}

/** @type {typeof api.score} */
export async function score(input = {}, policy) {
  await ready();
  return core.score(input, policy);
}

/** @type {typeof api.grid} */
export async function grid(input = {}) {
  await ready();
  return core.grid(input);
}

/** @type {typeof api.simulate} */
export async function simulate(input = {}, options) {
  await ready();
  return core.simulate(input, options);
}

/** @type {typeof api.sweep} */
export async function sweep(input = {}, options) {
  await ready();
  return core.sweep(input, options);
}

/** @type {typeof api.prices} */
export async function prices(file, options) {
  await ready();
  return core.prices(file, options);
}

/** @type {typeof api.fit} */
export async function fit(file, options) {
  await ready();
  return core.fit(file, options);
}

/** @type {typeof api.backtest} */
export async function backtest(file, options) {
  await ready();
  return core.backtest(file, options);
}
