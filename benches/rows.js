// The timing runs' rows and their targets, in the groups that --rows chooses from.
import { hasAvx2 } from "./processes.js";
import { say } from "../scripts/lib/shell.js";
import { PAPER_EPISODES } from "./measures.js";

/** @import { Measure, defineMeasures } from "./measures.js" */
/** @typedef {object} Row the median of `of`, divided by that of `over` if there is one, times `factor`
 * @property {string} label
 * @property {Measure} of
 * @property {Measure} [over]
 * @property {"seconds" | "bytes"} [quantity] seconds unless said
 * @property {number} [factor]
 * @property {number} [atLeast]
 * @property {number} [atMost] */

/** Time that is linear, with a fifth allowed for noise; memory that is flat, with a tenth. */
const [LINEAR, FLAT] = [12, 1.1];

/** By the number of assets. @type {Record<number, number | undefined>} */
const SOLVING_SECONDS = { 3: 0.3, 30: 5 };

/** @param {ReturnType<typeof defineMeasures>} measures
 * @param {number} episodes
 * @returns {Map<string, Row[]>} */
export function defineRows(measures, episodes) {
  const { numba, numpy, browser, native, solve, page, download, run, tenfold, prices } = measures;
  const { article, ledger, wide, small, assets, tool, trading } = measures;
  const builds = Object.entries({ browser, native });

  if (!hasAvx2()) say("this processor has no AVX2, which the native target assumes");

  /** @type {Record<string, Row[]>} */
  const groups = {
    browser: [
      { label: "Numba / printed in the browser", of: numba, over: browser.printed, atLeast: 6 },
      { label: "Numba / the same with its regret", of: numba, over: browser.scored },
    ],
    native: [{ label: "Numba / printed natively", of: numba, over: native.printed, atLeast: 15 }],
    numpy: [{ label: "NumPy / printed in the browser", of: numpy, over: browser.printed }],
    learners: builds.flatMap(([build, { printed, repaired, general }]) => [
      { label: `repaired / printed, ${build}`, of: repaired, over: printed, atMost: 2 },
      { label: `general / printed, ${build}`, of: general, over: printed, atMost: 2 },
    ]),
    page: [
      { label: "a run on the page / bare loop", of: page, over: browser.repaired, atMost: 1.3 },
    ],
    floor: builds.map(([build, { printed, floor }]) => ({
      label: `printed / floor, ${build}`,
      of: printed,
      over: floor,
    })),
    solve: [
      {
        label: `Numba's ${PAPER_EPISODES} episodes / solving Table 1 in the browser`,
        of: numba,
        over: solve,
        factor: PAPER_EPISODES / episodes,
        atLeast: 1500,
      },
    ],
    assets: assets.map((of) => ({
      label: `${of.label}, seconds`,
      of,
      atMost: SOLVING_SECONDS[of.count],
    })),
    trading: [
      { label: "solving with costs natively, seconds", of: trading.native, atMost: 0.3 },
      {
        label: "SciPy on its coarsest grid / that",
        of: trading.coarsest,
        over: trading.native,
        atLeast: 10,
      },
      {
        label: "SciPy on a converged grid / that",
        of: trading.converged,
        over: trading.native,
        atLeast: 10,
      },
      {
        label: "time at 10 times the dates / that",
        of: trading.tenfold,
        over: trading.native,
        atMost: LINEAR,
      },
    ],
    "trading-browser": [
      { label: "solving with costs in the browser, seconds", of: trading.browser, atMost: 1 },
    ],
    evaluate: builds.map(([build, { evaluate, repaired }]) => ({
      label: `a step out of sample / a step of repaired, ${build}`,
      of: evaluate,
      over: repaired,
      atMost: 1,
    })),
    download: [
      {
        label: "first screen, kB gzipped",
        of: download,
        quantity: "bytes",
        factor: 1e-3,
        atMost: 300,
      },
      {
        label: "the page read to its end, kB gzipped",
        of: article,
        quantity: "bytes",
        factor: 1e-3,
        atMost: 880,
      },
      { label: "using prices, kB more", of: tool, quantity: "bytes", factor: 1e-3, atMost: 600 },
    ],
    wide: Object.entries(wide).map(([name, of]) => ({
      label: `${name} / default run`,
      of,
      over: run,
      atMost: 1.5,
    })),
    batches: small.flatMap(({ learner, eight, one }) => {
      const [over, isGeneral] = [browser[learner], learner === "general"];
      return [
        { label: `${learner}, batch 8 / 32`, of: eight, over, atMost: isGeneral ? 1.5 : 2.5 },
        { label: `${learner}, batch 1 / 32`, of: one, over, atMost: isGeneral ? 1.5 : 10 },
      ];
    }),
    ledger: [{ label: "the ledger's verdicts, seconds", of: ledger, atMost: 3 }],
    memory: [
      {
        label: "WebAssembly memory of a run, MB",
        of: run,
        quantity: "bytes",
        factor: 1e-6,
        atMost: 32,
      },
    ],
    prices: [
      { label: "a century of prices read and fitted, seconds", of: prices.fit, atMost: 1 },
      { label: "a century of prices tested, seconds", of: prices.test, atMost: 5 },
      { label: "20 assets over 30 years, seconds", of: prices.portfolio, atMost: 5 },
      {
        label: "time to read ten centuries / one",
        of: prices.tenfold,
        over: prices.read,
        atMost: LINEAR,
      },
      {
        label: "memory to read ten centuries / one",
        of: prices.tenfold,
        over: prices.read,
        quantity: "bytes",
        atMost: LINEAR,
      },
    ],
    scaling: Object.entries(tenfold).flatMap(([size, of]) => [
      { label: `time at 10 times the ${size} / default`, of, over: run, atMost: LINEAR },
      {
        label: `memory at 10 times the ${size} / default`,
        of,
        over: run,
        quantity: "bytes",
        atMost: size === "episodes" ? FLAT : undefined,
      },
    ]),
  };
  return new Map(Object.entries(groups));
}
