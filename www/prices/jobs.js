// Reads, fits and tests. Every job brings its files, so a worker that replaces a stopped one goes on.
/** @import { Figure, Problem } from "../types.js" */
/** @import { Answer, Remedy, Source, Worded } from "./types.js" */
/** @typedef {typeof import("../../pkg/prices/entrofolio.js")} Core */
/** @typedef {InstanceType<Core["PriceStudy"]>} Study */

/** The answer of a worker that lacks the reader for a file. */
export const NEEDS_WORKBOOKS = "needs workbooks";

/**
 * @param {Pick<Core, "PriceStudy" | "largestPriceFile" | "simulatedPrices" | "inPageWords">} core
 * @param {(files: Uint8Array[]) => ReturnType<Core["textOnly"]> | undefined} formatsFor
 * @returns {import("../engine/jobs.js").Jobs}
 */
export function priceJobs(core, formatsFor) {
  /** @type {{ revision: number, study: Study } | undefined} */
  let held;

  /** @param {File} file */
  async function bytes(file) {
    try {
      // One byte past the limit is enough for Rust to refuse a file of any size.
      return new Uint8Array(await file.slice(0, core.largestPriceFile() + 1).arrayBuffer());
    } catch {
      throw new Error(`${file.name} cannot be read, or has changed since. Choose it again.`);
    }
  }

  /** @param {Source} source */
  async function studyOf({ revision, files, options, simulatedYears }) {
    if (held?.revision !== revision) {
      const contents = await Promise.all(
        [files.prices, files.factor, files.rate, files.weights].map((file) => file && bytes(file)),
      );
      held?.study.free();
      held = undefined;
      if (simulatedYears)
        contents[0] = new TextEncoder().encode(core.simulatedPrices(simulatedYears));
      const [prices = new Uint8Array(), factor, rate, weights] = contents;
      const formats = formatsFor(contents.filter((each) => each !== undefined));
      held = formats && {
        revision,
        study: new core.PriceStudy(prices, factor, rate, options, formats, weights),
      };
    }
    return held?.study;
  }

  /**
   * What `work` gives or refuses, in which each option that a message names has the page's words.
   * @param {Source} source
   * @param {(study: Study) => any} work
   * @returns {Promise<Answer<unknown> | typeof NEEDS_WORKBOOKS>}
   */
  async function answer(source, work) {
    /** @type {Remedy[]} */
    const remedies = [];
    const word = (/** @type {string} */ message) => {
      const worded = /** @type {Worded} */ (core.inPageWords(message));
      remedies.push(...worded.remedies);
      return worded.text;
    };
    const refusal = (/** @type {Problem} */ { message, field, position }) => ({
      message: word(message),
      field,
      position,
    });
    try {
      const study = await studyOf(source);
      if (!study) return NEEDS_WORKBOOKS;
      const value = work(study);
      const parts = /** @type {(Partial<Figure> | null)[]} */ (Object.values(value));
      for (const note of parts.flatMap((part) => part?.notes ?? [])) note.text = word(note.text);
      if (value.question) value.question.text = word(value.question.text);
      return { value, problem: value.problem ? refusal(value.problem) : undefined, remedies };
    } catch (error) {
      // Rust's own messages are plain errors. Anything else is a crash.
      if (!(error instanceof Error) || error.name !== "Error") throw error;
      return { problem: refusal(error), remedies };
    }
  }

  return {
    read: ({ source }) => answer(source, (study) => study.findings()),
    fit: ({ source, settings }, report) => answer(source, (study) => study.fit(settings, report)),
    test: ({ source, settings }, report) => answer(source, (study) => study.test(settings, report)),
    byDate: async ({ source, settings, strategy, ofHoldings }) =>
      (await studyOf(source))?.byDate(settings, strategy, ofHoldings),
  };
}
