// Reads, fits and tests. Every job brings its files, so a worker that replaces a stopped one goes on.
/** @import { Source } from "./types.js" */
import init, { PriceStudy, largestPriceFile, simulatedPrices } from "../../pkg/entrofolio.js";
import { serve } from "../engine/jobs.js";

/** @type {{ revision: number, study: PriceStudy } | undefined} */
let held;

/** @param {File} file */
async function bytes(file) {
  try {
    // One byte past the limit is enough for Rust to refuse a file of any size.
    return new Uint8Array(await file.slice(0, largestPriceFile() + 1).arrayBuffer());
  } catch {
    throw new Error(`${file.name} cannot be read, or has changed since. Choose it again.`);
  }
}

/** @param {Source} source */
async function studyOf({ revision, files, options }) {
  if (held?.revision !== revision) {
    held?.study.free();
    held = undefined;
    const [prices = new Uint8Array(), factor, rate] = await Promise.all(
      [files.prices, files.factor, files.rate].map((file) => file && bytes(file)),
    );
    held = { revision, study: new PriceStudy(prices, factor, rate, options) };
  }
  return held.study;
}

serve(init, {
  example: simulatedPrices,
  read: async ({ source }) => (await studyOf(source)).findings(),
  fit: async ({ source, model, scenario }) => (await studyOf(source)).fit(model, scenario),
  test: async ({ source, model, scenario, cost_bp = 0, warm_up, holding }, report) =>
    (await studyOf(source)).test(model, scenario, cost_bp, warm_up, holding, report),
});
