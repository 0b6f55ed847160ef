// The first screen's rows of the catalogue.
/** @import { Size, Traits } from "./catalogue.js" */

/** @type {Record<string, Size & Traits>} */
export const LAB_FIGURES = {
  regret: { charts: 1, runs: "history" },
  policy: { charts: 1, runs: "live", request: { name: "learning-policy" } },
};
