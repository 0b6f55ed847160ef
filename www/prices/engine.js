// The worker for prices. The readers of workbooks are fetched only once a file needs them.
/** @import { Figure, Problem, Scenario, Watch } from "../types.js" */
/** @import { Answer, Source } from "./types.js" */
import textAddress from "../../pkg/prices/entrofolio_bg.wasm?url";
import workbooksAddress from "../../pkg/workbooks/entrofolio_bg.wasm?url";
import { compiledOnce } from "../engine/core.js";
import { quickPool } from "../engine/pool.js";
import { Thread } from "../engine/thread.js";
import { NEEDS_WORKBOOKS } from "./jobs.js";

const forText = new Thread({
  module: compiledOnce(textAddress),
  spawn: () => new Worker(new URL("./text-worker.js", import.meta.url), { type: "module" }),
});
const forWorkbooks = new Thread({
  module: compiledOnce(workbooksAddress),
  spawn: () => new Worker(new URL("./workbook-worker.js", import.meta.url), { type: "module" }),
});
let thread = forText;

/**
 * @param {string} job
 * @param {{ source: Source }} input
 * @param {Watch} watch
 * @returns {Promise<any>}
 */
export async function runJob(job, input, watch) {
  // A telling name saves fetching both modules.
  if (Object.values(input.source.files).some((file) => /\.(xlsx?|zip)$/i.test(file?.name ?? "")))
    thread = forWorkbooks;
  const result = await thread.run(job, input, watch);
  if (result !== NEEDS_WORKBOOKS) return result;
  thread = forWorkbooks;
  return thread.run(job, input, watch);
}

/**
 * The referee's no-trade region. The article's module has that solver, which keeps this one small.
 * @param {Scenario} scenario
 * @param {Watch} watch
 * @returns {Promise<Answer<Figure>>}
 */
export async function noTradeRegion(scenario, watch) {
  const request = { name: "no-trade", scenario, runs: [], pinned: [], options: {} };
  try {
    return { value: await quickPool.run("figure", request, watch), remedies: [] };
  } catch (error) {
    const { message, field } = /** @type {Problem} */ (error);
    if (watch.signal.aborted || field === undefined) throw error;
    return { problem: { message: `There is no best region to show. ${message}` }, remedies: [] };
  }
}
