// The page's state. Parts of the page subscribe to it, and never call one another to keep in step.
/** @import { Run, Scenario } from "../types.js" */
/** @import { Policy } from "./policy.js" */
import { core } from "../engine/core.js";
import { FIRST_POLICY } from "./policy.js";

/**
 * @typedef {object} State
 * @property {Scenario} scenario
 * @property {string} link the scenario as text, by which scenarios are compared
 * @property {Policy} policy the reader's own, as typed or dragged
 * @property {Run[]} runs the chosen learner's, then its companion's
 * @property {string} runsLink the link of the scenario that the runs belong to
 * @property {Run[]} pinned
 * @property {boolean} training
 * @property {boolean} paced whether the run is slowed, so that it can be watched
 * @property {number} progress of the chosen learner, from 0 to 1
 */

/** The paper's market, at a temperature low enough for the policy to show its bell. */
export const OPENING = { investor: { m: 0.01 } };

/** The scenario is set before anything subscribes. */
export const state = /** @type {Readonly<State>} */ (
  /** @type {unknown} */ ({
    policy: FIRST_POLICY,
    runs: [],
    runsLink: "",
    pinned: [],
    training: false,
    paced: false,
    progress: 0,
  })
);

/** @type {(() => void)[]} */
const subscribers = [];

/**
 * Calls `subscriber` now and after every change.
 * @param {() => void} subscriber
 */
export function subscribe(subscriber) {
  subscribers.push(subscriber);
  subscriber();
}

/**
 * Calls `subscriber` now and whenever the scenario is set.
 * @param {(scenario: Scenario) => void} subscriber
 */
export function followScenario(subscriber) {
  /** @type {Scenario | undefined} */
  let last;
  subscribe(() => {
    if (state.scenario !== last) subscriber((last = state.scenario));
  });
}

/** @param {Partial<State>} changes */
export function update(changes) {
  const link = changes.scenario ? core.toLink(changes.scenario) : state.link;
  Object.assign(state, changes, { link });
  for (const subscriber of subscribers) subscriber();
}

/** Whether the runs on the page come from other settings than the present ones. */
export function runsAreOld() {
  return state.runs.length > 0 && state.runsLink !== state.link;
}

/** Whether the reader has moved to another market than the one that the page opens on. */
export function hasOwnMarket() {
  return differsFromOpening("market");
}

/** Whether the reader has changed the market or the investor. */
export function hasOwnSettings() {
  return hasOwnMarket() || differsFromOpening("investor");
}

/** @type {Scenario | undefined} */
let opening;

/** @param {"market" | "investor"} part */
function differsFromOpening(part) {
  opening ??= /** @type {Scenario} */ (core.complete(OPENING));
  return JSON.stringify(state.scenario[part]) !== JSON.stringify(opening[part]);
}

/**
 * Whether its optimum takes a solver that the first screen's module lacks, and perhaps seconds.
 * @param {Scenario} scenario
 */
export function needsLargerSolver(scenario) {
  return hasAssets(scenario) || scenario.trading !== undefined;
}

/** @param {Scenario} scenario */
export function hasAssets({ market }) {
  return market.assets !== undefined;
}
