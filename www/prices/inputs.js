// All that the reader has given the study. Each function returns new inputs, and changes none.
/** @import { Inputs, Slot, Source, Values } from "./types.js" */

const EXAMPLE_YEARS = 50;
const EXAMPLE_NAME = `${EXAMPLE_YEARS} simulated years: these are not real prices`;
/** What no longer applies once an option of the reading has changed. */
const DEPENDENTS = new Map([
  ["sheet", ["table", "ticker", "column", "date_column", "assets"]],
  ["table", ["ticker", "column", "date_column", "assets"]],
  ["factor_sheet", ["factor"]],
  ["rate_sheet", ["rate"]],
]);
/** One asset and several have different strategies and models, and write a holding differently. */
const OF_THE_ASSETS = ["benchmark", "schedules", "holding", "model"];

/** @type {Inputs} */
export const NO_INPUTS = {
  source: { revision: 0, files: {}, options: {} },
  settings: {},
  spare: [],
};

/**
 * New prices start afresh: an earlier factor or rate would cut them to its own dates.
 * @param {Inputs} inputs
 * @param {File[]} files the prices, and any files that came with them
 */
export function withPrices(inputs, [prices, ...spare]) {
  const fresh = { files: { prices }, options: {}, simulatedYears: undefined };
  return withSource({ ...inputs, spare }, fresh);
}

/** @param {Inputs} inputs */
export function withExample(inputs) {
  const named = withPrices(inputs, [new File([], EXAMPLE_NAME)]);
  return withSource(named, { simulatedYears: EXAMPLE_YEARS });
}

/**
 * @param {Inputs} inputs
 * @param {Exclude<Slot, "prices">} slot
 * @param {File | undefined} file
 */
export function withFile(inputs, slot, file) {
  const { files, options } = inputs.source;
  const ofTheFile = [slot, `${slot}_sheet`, `${slot}_unit`];
  const changes = { files: { ...files, [slot]: file }, options: without(options, ofTheFile) };
  return withSource(withoutSpare(inputs, file), changes);
}

/**
 * @param {Inputs} inputs
 * @param {File | undefined} file
 * @returns {Inputs}
 */
export function withoutSpare(inputs, file) {
  return { ...inputs, spare: inputs.spare.filter((other) => other !== file) };
}

/**
 * Sets an option of the reading. An empty value leaves it to Rust.
 * @param {Inputs} inputs
 * @param {string} key
 * @param {Values[string]} value
 */
export function withOption(inputs, key, value) {
  const { options } = inputs.source;
  // For one asset these name the asset, and for several the column names their field.
  const changesCount = key === "assets" && !value !== !options.assets;
  const outdated = changesCount ? ["column", "ticker"] : (DEPENDENTS.get(key) ?? []);
  const kept = without(options, outdated);
  return withSource(inputs, { options: { ...kept, [key]: value || undefined } });
}

/**
 * Sets an option of the test or the fit.
 * @param {Inputs} inputs
 * @param {string} key
 * @param {string} text
 */
export function withSetting(inputs, key, text) {
  const changed = { ...inputs, settings: { ...inputs.settings, [key]: text || undefined } };
  return withoutOrphans(inputs, changed);
}

/**
 * @param {Inputs} inputs
 * @param {Partial<Source>} changes
 */
function withSource(inputs, changes) {
  const source = { ...inputs.source, ...changes, revision: inputs.source.revision + 1 };
  return withoutOrphans(inputs, { ...inputs, source });
}

/**
 * Drops the settings that speak of something that a change has taken away.
 * @param {Inputs} before
 * @param {Inputs} after
 * @returns {Inputs}
 */
function withoutOrphans(before, after) {
  const { source, settings } = after;
  const orphans =
    !before.source.options.assets === !source.options.assets ? [] : [...OF_THE_ASSETS];
  if (!source.files.weights && !settings.holding)
    orphans.push(...["benchmark", "schedules"].filter((key) => settings[key] === "yours"));
  if (
    before.source.files.weights &&
    !source.files.weights &&
    settings.rebalance_every === "weights"
  )
    orphans.push("rebalance_every");
  return { ...after, settings: without(settings, orphans) };
}

/**
 * @param {Values} values
 * @param {string[]} keys
 * @returns {Values}
 */
function without(values, keys) {
  return Object.fromEntries(Object.entries(values).filter(([key]) => !keys.includes(key)));
}
