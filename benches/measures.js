// What the timing runs measure.

/** @typedef {{ seconds?: number, bytes?: number }} Sample */
/** @typedef {{ years: number, assets?: number }} History of daily prices, by default of one stock */
/** @typedef {object} Measure
 * @property {string} label
 * @property {"native" | "python" | "browser"} engine
 * @property {string} kind a workload of the crate, a Python baseline, "page", "ledger", "download",
 *   "article" or "tool"
 * @property {{ learner?: string, episodes: number, batch?: number, steps?: number }} training
 * @property {{ market: object, investor: object, trading?: object }} [problem] if not Table 1
 * @property {History} [history] for the kinds "read", "fit", "backtest" and "study", which is all three
 * @property {number} [scale] multiplies the time of a run that was cut short */
/** @typedef {object} Engine
 * @property {string} version
 * @property {(measure: Measure) => Promise<Sample>} take
 * @property {() => Promise<void>} [close] */

export const PAPER_EPISODES = 5000;

/** A made-up market on one factor, whose assets' premia lean both ways, so that bounds come and go.
 * @param {number} count
 * @param {number} m */
export function manyAssets(count, m) {
  const assets = Array.from({ length: count }, (_, index) => ({
    name: `s${index + 1}`,
    excess: `0.06 + ${(0.05 * Math.cos(2 * index)).toFixed(4)}*y`,
    volatility: 0.15 + (0.1 * index) / count,
    rho: -0.3,
  }));
  const factor = { drift: "-0.5*y", diffusion: "1", domain: [-7, 7], start: 0 };
  return {
    market: { model: "multi-asset", assets, correlation: 0.4, ...factor },
    investor: { eta: 3, m, horizon: 3 },
  };
}

/** A premium that moves, with trading costs. trading_scipy.py solves the same case. */
const TIMING = {
  market: {
    model: "custom",
    excess: "0.05+0.04*y",
    volatility: "0.18",
    drift: "-2*y",
    diffusion: "2",
    domain: [-7, 7],
    start: 0,
    rho: 0,
    r: 0.02,
  },
  investor: { eta: 3, m: 0, horizon: 2 },
  trading: { cost_bp: 20, held: 0 },
};

/** @param {number} episodes */
export function defineMeasures(episodes) {
  /** @param {Measure["engine"]} engine
   * @param {string} kind
   * @param {string} label
   * @param {Partial<Measure["training"]>} [training]
   * @returns {Measure} */
  const measure = (engine, kind, label, training) => ({
    label: `${engine}: ${label}`,
    engine,
    kind,
    training: { episodes, ...training },
  });

  /** @param {Measure["engine"]} engine */
  const workloads = (engine) => ({
    printed: measure(engine, "bare", "printed, bare loop", { learner: "printed" }),
    repaired: measure(engine, "bare", "repaired, bare loop", { learner: "repaired" }),
    general: measure(engine, "bare", "general, bare loop", { learner: "general" }),
    scored: measure(engine, "train", "printed, with its regret", { learner: "printed" }),
    floor: measure(engine, "floor", "random numbers alone", { learner: "printed" }),
    evaluate: measure(engine, "evaluate", "as many steps out of sample"),
  });

  /** @param {string} learner
   * @param {number} batch */
  const inBatches = (learner, batch) => ({
    ...measure("browser", "bare", `${learner}, batches of ${batch}`, {
      learner,
      batch,
      episodes: (32 * few) / batch,
    }),
    scale: episodes / few,
  });

  /** @param {Measure["engine"]} engine
   * @param {number} steps */
  const withCosts = (engine, steps) => ({
    ...measure(engine, "solve", `solving with costs, ${steps} dates`, { steps }),
    problem: TIMING,
  });

  const century = { years: 100 };
  const few = Math.ceil(episodes / 10);
  return {
    numba: measure("python", "numba", "Numba"),
    numpy: {
      ...measure("python", "numpy", `NumPy, scaled up from ${few} episodes`, { episodes: few }),
      scale: episodes / few,
    },
    browser: workloads("browser"),
    native: workloads("native"),
    solve: measure("browser", "solve", "solving Table 1"),
    assets: [0, 0.01].flatMap((m) =>
      [3, 10, 30, 50].map((count) => ({
        ...measure("browser", "solve", `solving ${count} assets with a factor, m = ${m}`),
        problem: manyAssets(count, m),
        count,
      })),
    ),
    trading: {
      native: withCosts("native", 104),
      browser: withCosts("browser", 104),
      tenfold: withCosts("native", 1040),
      coarsest: measure("python", "coarsest", "SciPy with costs, on the coarsest grid"),
      converged: measure("python", "converged", "SciPy with costs, on a converged grid"),
    },
    page: measure("browser", "page", "from Train to Finished on the page"),
    download: measure("browser", "download", "first screen, gzipped"),
    run: measure("browser", "train", "default run"),
    article: measure("browser", "article", "the page read to its end, gzipped"),
    tool: measure("browser", "tool", "using prices, gzipped"),
    ledger: measure("browser", "ledger", "the ledger's verdicts"),
    wide: {
      hedging: {
        ...measure("browser", "train", "the hedging preset"),
        problem: { market: { k1: 0.6, k2: 0.5, rho: -0.7 }, investor: { eta: 3, m: 0.05 } },
      },
      "k1 = 1, m = 0.01": {
        ...measure("browser", "train", "k1 = 1, m = 0.01"),
        problem: { market: { k1: 1 }, investor: { m: 0.01 } },
      },
    },
    small: /** @type {const} */ (["printed", "repaired", "general"]).map((learner) => ({
      learner,
      eight: inBatches(learner, 8),
      one: inBatches(learner, 1),
    })),
    prices: {
      read: { ...measure("browser", "read", "a century of prices read"), history: century },
      tenfold: { ...measure("browser", "read", "ten centuries read"), history: { years: 1000 } },
      fit: { ...measure("browser", "fit", "a century read and fitted"), history: century },
      test: { ...measure("browser", "backtest", "a century tested"), history: century },
      portfolio: {
        ...measure("browser", "study", "20 assets over 30 years read, fitted and tested"),
        history: { years: 30, assets: 20 },
      },
    },
    tenfold: {
      episodes: measure("browser", "train", "10 times the episodes", { episodes: 10 * episodes }),
      batch: measure("browser", "train", "10 times the batch", { batch: 320 }),
      steps: measure("browser", "train", "10 times the steps", { steps: 2520 }),
    },
  };
}
