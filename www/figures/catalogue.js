// The page's one entry for each figure of the article. Rust computes the figure of the same name.
/** @import { Figure, FigureRequest, Options, Watch } from "../types.js" */
/** @import { Cases } from "./chooser.js" */
/** @import { Declare } from "./options.js" */
import { all, setEnabled } from "../ui/dom.js";
import { equalWeights, repairs, seedBand, years } from "./evidence.js";
import { number, OPTIONS } from "./options.js";
import { sweep, SWEEP_OPTIONS } from "./sweep.js";

/**
 * The space to set aside, so that nothing moves when the figure arrives.
 * @typedef {object} Size
 * @property {number} charts
 * @property {number} [caption] the characters, at most, in the first note, which ends the caption
 * @property {number[]} [notes] the same for each other note and each table's title
 * @property {number} [rows] of tables, their heads included
 */

/**
 * @typedef {object} Traits
 * @property {"history" | "live" | "settled"} [runs] how it uses the reader's runs, if at all.
 *   "history" shows nothing but the runs, and keeps them when they are old;
 *   "live" follows a run as it goes; "settled" waits until the run is paused or over.
 * @property {string[]} [learners] that it trains for itself, when it has no run of the reader's
 * @property {Options} [initial] where its counters start
 * @property {boolean} [long] gives way to a run, and keeps out of the quick figures' way
 * @property {{ name?: string, options?: Options, scenario?: object }} [request]
 *   what to ask Rust for, if not the usual
 * @property {(request: FigureRequest, watch: Watch) => Promise<Figure>} [compute] if not one job
 * @property {(figure: Figure, root: HTMLElement) => void} [onShow]
 */

/**
 * `settings` lists the scenario's fields that get a control, and `options` the figure's own.
 * @typedef {{ size: Size, settings?: string, options?: Record<string, Declare> } & Traits & Cases} Entry
 */

const TABLE_1 = { name: "The paper’s Table 1", preset: "table-1" };
const REVERTING = { name: "A mean-reverting return", preset: "mean-reverting" };
const VOLATILE = { name: "A volatile factor", preset: "hedging" };
const HESTON = { name: "Heston’s market", preset: "heston" };
const BINDING = { name: "A binding bound", preset: "binding" };
const WITHIN = { name: "Within the assumptions", preset: "within-assumptions" };
const NEUTRAL = { name: "A neutral start", preset: "table-1" };
const INFERRED = { name: "The inferred start", preset: "most-favourable" };
const STEADY = { name: "A steady 60/40", preset: "sixty-forty", set: { steps: 520 } };
const MOVING = { name: "A moving premium", preset: "moving-premium" };
const BRIEF_RUN = { episodes: 1000 };
const ANY_MARKET = { learner: "general", episodes: 200 };
const WITH_FORMS = ["repaired", "printed"];
const ALWAYS_TABLE_1 =
  "Always the paper’s Table 1, with the lab’s seed. If the lab has Table 1 too, also its starting values and steps.";

/** @type {(...range: Parameters<typeof number>) => Declare} */
const count = (name, help, initial, min, max) => () => {
  return { name, symbol: "", help, kind: "integer", initial, slider: { min, max, log: true } };
};

/** The first two series are the improvements taken, and all there are. @type {Traits["onShow"]} */
const stopAtArrival = ({ charts }, root) => {
  const [taken, possible] = charts[0]?.series.map(({ x }) => x.length) ?? [];
  setEnabled(all("[data-add]", root)[0], taken < possible);
};

/** "Can you beat it?" is no figure of Rust's list, but has cases like one. @type {Cases} */
export const CHALLENGE = {
  cases: [
    { ...REVERTING, set: ANY_MARKET },
    { name: "With a trading cost", preset: "sixty-forty", set: { held: 0 } },
  ],
  see: [
    "The factor is the stock’s Sharpe ratio, so a flat line loses at both ends. Tilt it, and watch your regret fall.",
    "Every trade costs her. Trade less: try min(max(held, 0.5), 0.7), and then move its two numbers.",
  ],
};

/** @type {Record<string, Entry>} */
export const FIGURES = {
  spells: {
    size: { charts: 2, caption: 66 },
    settings: "market.model market.k1 market.xi training.seed",
    cases: [{ ...HESTON, name: "Calm and storm", set: { horizon: 10, steps: 2520 } }, TABLE_1],
    see: [
      "Daily returns in Heston’s market. They swell and shrink in spells, in step with the volatility.",
      "In the paper’s example the factor hardly moves, so every day is alike.",
    ],
  },
  market: {
    size: { charts: 6, caption: 88 },
    settings: "market",
    cases: [VOLATILE, TABLE_1],
    see: [
      "A higher factor means more return and more risk. Its drift pulls it back.",
      "The factor stays within a hair of its start: see its axis.",
    ],
  },
  bell: {
    size: { charts: 1, caption: 110 },
    settings: "investor.m investor.eta investor.upper",
    cases: [{ name: "A bell, cut off", preset: "low-temperature", set: { m: 0.02 } }, BINDING],
    see: [
      "The policy is a bell that stops dead at the bounds. The dashed tails are what she may not hold.",
      "Here she would like to borrow. The peak lies past the bound, and only a flank is left.",
    ],
  },
  equation: {
    size: { charts: 1, caption: 99, notes: [12], rows: 2 },
    settings: "investor.m investor.eta investor.horizon",
    cases: [REVERTING, TABLE_1],
    see: [
      "The factor is the stock’s Sharpe ratio here. She gains when it is far from 0, and with more time left.",
      "In the paper’s example the value depends on the time left, far more than on the factor.",
    ],
  },
  split: {
    size: { charts: 2, caption: 88 },
    runs: "settled",
    settings: "market.rho investor.eta",
    options: { t: OPTIONS.t },
    cases: [REVERTING, { ...REVERTING, name: "No correlation", set: { rho: 0 } }],
    see: [
      "After a fall this stock promises more, so it is its own hedge: she holds more than a myopic investor.",
      "Without correlation the stock can hedge nothing, and the two lines are one.",
    ],
  },
  costs: {
    size: { charts: 2, caption: 121 },
    settings: "investor.lower investor.upper investor.m",
    cases: [{ ...BINDING, set: { m: 1, lower: -1 } }, TABLE_1],
    see: [
      "Wider bounds cost less, but make exploring dearer. However hot the policy, the bounds cap what exploring costs.",
      "In the paper’s example no bound binds, so she pays only for exploring.",
    ],
  },
  sweep: {
    size: { charts: 2, caption: 66 },
    long: true,
    compute: sweep,
    options: SWEEP_OPTIONS,
    cases: [
      {
        name: "A rising premium",
        preset: "low-temperature",
        options: { parameter: "market.k2", from: 0.1, to: 0.6 },
      },
    ],
    see: ["The bounds cost nothing until the premium is so high that she would borrow."],
  },
  "policy-iteration": {
    size: { charts: 2, caption: 110, notes: [22, 165], rows: 4 },
    initial: { step: 1 },
    onShow: stopAtArrival,
    options: {
      kappa: () => number("Starting centre κ", "The first policy centres on κ/σ².", 0, -1, 1),
      chi: () => number("Starting spread χ", "Its deviation is χ/σ before the cut.", 0.3, 0.01, 2),
    },
    cases: [REVERTING, TABLE_1],
    see: [
      "Improve the policy: the gap falls faster at every turn, and a policy that began flat ends on the optimum.",
      "In the paper’s example there is almost nothing to hedge, so the first turn all but arrives.",
    ],
  },
  curves: {
    size: { charts: 4, caption: 88 },
    runs: "live",
    learners: WITH_FORMS,
    settings: "training.wealth training.episodes",
    cases: [
      { ...VOLATILE, name: "As printed", set: BRIEF_RUN },
      { ...VOLATILE, name: "With the first change", set: { ...BRIEF_RUN, wealth: "sampled" } },
    ],
    see: [
      "On a volatile factor, our variant lands on the exact curves. The paper’s algorithm heads for too high a gain.",
      "The same run, but each draw now drives wealth in the paper’s algorithm too. Its gain moves towards the exact one.",
    ],
  },
  repairs: {
    size: { charts: 2, caption: 165, notes: [154] },
    long: true,
    compute: repairs,
    settings: "training.episodes training.seed",
    cases: [TABLE_1],
    see: [
      "At the paper’s temperature the dashed line falls steadily. At the lab’s it goes on leaping about, far above our variant’s.",
    ],
  },
  band: {
    size: { charts: 1, caption: 110, notes: [55] },
    long: true,
    compute: seedBand,
    settings: "training.learner training.episodes",
    options: { seeds: count("Seeds", "Runs that differ only in their random numbers.", 8, 2, 64) },
    cases: [
      { ...HESTON, set: ANY_MARKET },
      { ...REVERTING, set: ANY_MARKET },
    ],
    see: [
      "Told nothing of the market, the learner’s regret falls along the statistical limit.",
      "The same learner on a quite different market, where it must also learn to hedge.",
    ],
  },
  maps: {
    size: { charts: 3, caption: 110, notes: [165] },
    runs: "settled",
    learners: ["general"],
    cases: [{ ...REVERTING, set: ANY_MARKET }],
    see: [
      "The learned map is like the optimal one. Its errors are largest outside the dashed lines, where paths seldom go.",
    ],
  },
  baselines: {
    size: { charts: 0, caption: 66, notes: [30, 220], rows: 5 },
    runs: "settled",
    cases: [REVERTING, TABLE_1],
    see: [
      "Ignoring the factor costs far more than ignoring the hedge.",
      "In the paper’s example a constant mix is all but optimal.",
    ],
  },
  years: {
    size: { charts: 1, caption: 121, notes: [88, 88] },
    long: true,
    compute: years,
    settings: "investor.eta investor.m",
    cases: [REVERTING, HESTON],
    see: [
      "The factor predicts returns here, so there is much to learn. See where the green line crosses the flat, dashed one.",
      "Here the factor hardly changes the best holding, so there is little to gain from learning it.",
    ],
  },
  confidence: {
    size: { charts: 1, caption: 110 },
    settings: "training.seed",
    options: {
      years: count("Years of data", "The length of all the paths together.", 100, 1, 10_000),
    },
    cases: [
      { ...REVERTING, name: "A lifetime", options: { years: 60 } },
      { ...REVERTING, name: "Thirty centuries", options: { years: 3000 } },
    ],
    see: [
      "A lifetime of data shows which way the policy should lean, and little more.",
      "With fifty lifetimes the band has closed in on the optimum.",
    ],
  },
  rotation: {
    size: { charts: 1, caption: 99 },
    settings: "investor.budget investor.upper investor.lower investor.m investor.ambiguity",
    cases: [
      { name: "Three assets", preset: "rotation", set: { eta: 4 } },
      { name: "Ten stocks", preset: "ten-stocks" },
    ],
    see: [
      "In this made-up market, growth stocks take the place of value stocks as the factor rises. Where neither promises much, she keeps cash.",
      "These made-up stocks have no factor. A bold investor holds only the best, and a cautious one spreads out and keeps cash.",
    ],
  },
  "equal-weights": {
    size: { charts: 4, caption: 176, notes: [55, 430, 320], rows: 6 },
    long: true,
    request: { scenario: {} },
    compute: equalWeights,
  },
  rebalancing: {
    size: { charts: 1, caption: 121, notes: [33, 209], rows: 8 },
    long: true,
    settings: "trading.cost_bp",
    options: {
      tolerance: () =>
        number("Tolerance", "How far the holding may stray from its target.", 0.05, 0, 0.4),
    },
    cases: [STEADY, { ...MOVING, options: { tolerance: 0.2 } }],
    see: [
      "Even at this high cost, only trading every week loses more than a few basis points a year. A band loses next to nothing.",
      "Here the target moves, and the stakes are several times as large. No calendar does well, but a wide band does.",
    ],
  },
  "no-trade-width": {
    size: { charts: 2, caption: 110, notes: [198] },
    long: true,
    settings: "trading.cost_bp",
    cases: [STEADY, MOVING],
    see: [
      "On these axes the cube root is a straight line, and the optimum keeps close to it. In the last year the region opens.",
      "A moving target needs a far wider region. The wait between dates narrows it at small costs, and at large ones the law overstates it.",
    ],
  },

  "exploratory-wealth": {
    size: { charts: 2, caption: 88, notes: [50, 110, 209], rows: 2 },
    long: true,
    cases: [TABLE_1],
    see: [
      "One draw that is held gives another distribution of wealth. Many draws give that of the limit.",
    ],
  },
  recursion: {
    size: { charts: 1, caption: 110 },
    settings: "investor.m investor.eta",
    cases: [TABLE_1],
    see: [
      "Under the recursive reward rich and poor explore alike. Under the plain one the rich all but stop.",
    ],
  },
  "special-cases": {
    size: { charts: 0, caption: 66, notes: [33], rows: 3 },
    request: { scenario: {} },
  },
  admissibility: {
    size: { charts: 2, caption: 66, notes: [40, 170], rows: 6 },
    cases: [TABLE_1, BINDING],
    see: [
      "On this range the centre stays between the bounds, and the width is bounded.",
      "With a high premium the centre lies above the upper bound, and condition (b) fails.",
    ],
  },
  existence: {
    size: { charts: 2, caption: 99, notes: [88, 27, 220, 110, 66, 187], rows: 10 },
    settings: "investor.m",
    options: {
      low: () => number("Lowest factor", "Where the range that is checked begins.", 0, -1, 1),
      high: () => number("Highest factor", "Where the range that is checked ends.", 1, 0, 3),
    },
    cases: [TABLE_1, VOLATILE],
    see: [
      "The conditions ask that f stay above 0 between the two dots, and it does.",
      "Here f reaches 0 before the second dot, so the proof does not apply. The solver still finds a solution.",
    ],
  },
  classical: {
    size: { charts: 3, caption: 99, notes: [51, 88], rows: 3 },
    settings: "market.k1 market.k2",
    cases: [TABLE_1, BINDING],
    see: [
      "The solver’s points lie on the Riccati curves until the premium makes a bound bind. Table 2’s ψ does not.",
      "Where a bound binds, the solver’s points leave the Riccati curves.",
    ],
  },
  verification: {
    size: { charts: 1, caption: 88, notes: [68, 146, 187], rows: 6 },
    long: true,
    cases: [{ name: "A low temperature", preset: "low-temperature" }, TABLE_1],
    see: [
      "Bar 0, the optimum, is higher than its four neighbours, and simulation agrees with the equation on every bar.",
      "At the paper’s temperature, too, every nudge loses value.",
    ],
  },
  "policy-evaluation": {
    size: { charts: 1, caption: 121, notes: [50, 290, 187], rows: 4 },
    long: true,
    cases: [TABLE_1, WITHIN],
    see: [
      "Two estimates from paths alone lie on the equation’s line.",
      "The same, on a market that the paper’s proofs cover.",
    ],
  },
  "small-temperature": {
    size: { charts: 1, caption: 99, notes: [22, 10, 88, 110], rows: 7 },
    settings: "investor.m investor.lower investor.upper",
    cases: [WITHIN, { ...VOLATILE, name: "Outside them, with near bounds", set: { m: 0.001 } }],
    see: [
      "Every remainder is a straight line while the bell is clear of the bounds. The solid ones, of order 3, are steeper than the dashed ones, of order 2.",
      "Once the bell reaches a bound, the remainders leap up. That leaves too little of the solid lines to measure their order.",
    ],
  },
  "policy-gradient": {
    size: { charts: 1, caption: 132, notes: [70, 436, 88, 187], rows: 7 },
    long: true,
    cases: [TABLE_1],
    see: [
      "Theorem 7’s estimates lie on the true slope. Algorithm 1’s follow the entropy term alone, which crosses 0 elsewhere.",
    ],
  },
  parameters: {
    size: { charts: 12, caption: 88 },
    runs: "live",
    learners: WITH_FORMS,
    cases: [{ ...VOLATILE, set: BRIEF_RUN }],
    see: [
      "The two learners end at different parameters, and several hardly move from their start.",
    ],
  },
  "psi-convergence": {
    size: { charts: 8, caption: 44, notes: [27, 50, 190, 143, 132], rows: 8 },
    long: true,
    aboutLab: ALWAYS_TABLE_1,
    cases: [NEUTRAL, INFERRED],
    see: [
      "The paper’s Figure 2, computed afresh. The last two charts show what the parameters imply.",
      "From a start inferred from the paper’s tables. This shows consistency, and is no reproduction.",
    ],
  },
  merton: {
    size: { charts: 8, caption: 44, notes: [32, 50, 190, 230], rows: 11 },
    long: true,
    aboutLab: ALWAYS_TABLE_1,
    cases: [NEUTRAL, INFERRED],
    see: [
      "With no reward for entropy, Algorithm 1’s gain has nothing to follow: see the last chart.",
      "From a start inferred from the paper’s tables, Algorithm 1’s gain stays near where it began.",
    ],
  },
  midpoint: {
    size: { charts: 1, caption: 77, notes: [52, 251], rows: 6 },
    long: true,
    cases: [VOLATILE, TABLE_1],
    see: [
      "The midpoint step adds a drift that stays as the step shrinks. An unbiased step would give 0.",
      "On the paper’s example the drift is small, as the factor hardly moves.",
    ],
  },
  "out-of-sample": {
    size: { charts: 3, caption: 99, notes: [55], rows: 3 },
    runs: "settled",
    long: true,
    settings: "investor.m",
    options: { paths: count("Paths", "More paths narrow the intervals.", 10_000, 100, 100_000) },
    cases: [
      { name: "No upper bound", preset: "no-short-sales", options: { paths: 30_000 } },
      TABLE_1,
    ],
    see: [
      "On the same paths, holding the mean earns more utility than drawing, and wealth spreads less.",
      "The paper’s bounds keep the draws close, so the gap is small. It has the same sign.",
    ],
  },
  "monte-carlo": {
    size: { charts: 1, caption: 187, notes: [154, 110] },
    long: true,
    aboutLab: ALWAYS_TABLE_1,
    cases: [TABLE_1],
    see: [
      "The paper’s Figure 3, computed afresh. The average settles above the value of a converged critic.",
    ],
  },
  tables: {
    size: { charts: 0, caption: 44, notes: [27, 50, 57, 56, 86, 190, 212], rows: 29 },
    long: true,
    aboutLab: ALWAYS_TABLE_1,
    cases: [NEUTRAL, INFERRED],
    see: [
      "Each printed row, with ours under it. Table 3 agrees but for its gaps. Table 4 agrees only in the last reading, gaps aside.",
      "The same, with Algorithm 1 started where the paper’s tables suggest.",
    ],
  },
};
