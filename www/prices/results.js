// The cards that follow the reading: the verdict, what to hold now, how often to trade, and the fit.
/** @import { Figure } from "../types.js" */
/** @import { Contents } from "./card.js" */
/** @import { Answer, Fitted, Tested } from "./types.js" */

const ABOUT_REGION =
  "The no-trade region is the referee’s, in the market that is fitted below and at this cost: " +
  "within it, it is best not to trade. It takes the estimates as exact and has seen the whole " +
  "history, so it is no tolerance to test on that history.";

/**
 * A refusal stands where the result would have been.
 * @template Value
 * @param {Answer<Value> | undefined} answer
 * @param {(value: Value) => Contents} lay
 * @returns {Contents}
 */
function laidOut(answer, lay) {
  const { value, problem, remedies } = answer ?? {};
  if (value) return { ...lay(value), remedies };
  return { brief: { notes: problem ? [{ text: problem.message, warning: true }] : [] }, remedies };
}

/** @param {Answer<Tested> | undefined} tested */
export function verdict(tested) {
  return laidOut(tested, ({ verdict, numbers }) => ({ brief: verdict, rest: numbers }));
}

/** @param {Answer<Tested> | undefined} tested */
export function today(tested) {
  return laidOut(tested, ({ today: { charts, tables, notes } }) => ({
    brief: { charts, notes },
    rest: { tables },
  }));
}

/**
 * @param {Answer<Tested> | undefined} tested
 * @param {Answer<Figure> | undefined} region the referee's, in the fitted market
 */
export function schedules(tested, region) {
  const best = region?.value;
  const onRegion = best
    ? [{ text: ABOUT_REGION, warning: false }, ...best.notes.filter(({ warning }) => warning)]
    : (laidOut(region, () => ({})).brief?.notes ?? []);
  return laidOut(tested, ({ schedules: own }) => ({
    brief: {
      charts: [own?.charts ?? [], best?.charts ?? []].flat(),
      notes: [own?.notes ?? [], onRegion].flat(),
    },
    rest: { tables: [own?.tables ?? [], best?.tables ?? []].flat() },
  }));
}

/**
 * The first note says what was fitted, and the last what training on it cannot tell.
 * @param {Answer<Fitted> | undefined} fitted
 */
export function fit(fitted) {
  return laidOut(fitted, ({ figure }) => ({
    brief: { notes: [...figure.notes.slice(0, 1), ...figure.notes.slice(-1)] },
    rest: { ...figure, notes: figure.notes.slice(1, -1) },
  }));
}
