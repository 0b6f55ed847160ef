// The section's settings. An empty value leaves a setting to be found from the file.
/** @import { Field } from "../types.js" */
/** @import { Choices, Source } from "./types.js" */
/** @typedef {Record<string, Field>} Fields */

const FOUND = "As found";

/**
 * @param {string} name
 * @param {string} help
 * @param {string[][]} choices each a value and its label
 * @returns {Field}
 */
function menu(name, help, choices) {
  const listed = choices.map(([value, label = value]) => ({ value, label }));
  return { name, symbol: "", help, kind: "choice", choices: listed };
}

/**
 * @param {Field["kind"]} kind
 * @param {string} name
 * @param {string} help
 * @returns {Field}
 */
function typed(kind, name, help) {
  return { name, symbol: "", help, kind };
}

/**
 * A menu of the file's own names.
 * @param {string} name
 * @param {string} help
 * @param {string} unset
 * @param {string[]} names
 */
function among(name, help, unset, names) {
  return menu(name, help, [["", unset], ...names.map((each) => [each])]);
}

/**
 * @param {Choices} choices
 * @param {Source} source
 * @returns {Fields}
 */
export function seriesFields({ sheets, columns, tickers }, { files }) {
  /** @type {(slot: "factor" | "rate", name: string, help: string, unset: string) => Field} */
  const second = (slot, name, help, unset) =>
    files[slot]
      ? typed("list", name, `Its column in ${files[slot].name}, if that has several.`)
      : among(name, help, unset, [...tickers, ...columns]);
  return {
    ...(sheets.length > 1 && { sheet: among("Sheet", "", FOUND, sheets) }),
    ...(tickers.length > 0 && { ticker: among("Ticker", "", FOUND, tickers) }),
    column: among("Series", "The adjusted close, if there is one.", FOUND, columns),
    factor: second("factor", "Factor", "Or a file of its own, such as VIX.", "Past volatility"),
    rate: second("rate", "Interest on cash", "Or a file of its own, such as bill rates.", FOUND),
  };
}

/**
 * @param {Choices} choices
 * @param {Source} source
 * @returns {Fields}
 */
export function correctionFields({ date_columns }, { options }) {
  return {
    from: typed("list", "From", "A date like 1990-01-31, or a year."),
    to: typed("list", "To", "The last date to keep, or its year."),
    ...(date_columns.length > 1 && { date_column: among("Dates", "", FOUND, date_columns) }),
    ...(options.per_year !== undefined && {
      per_year: typed("number", "Rows a year", "As the table has no dates."),
    }),
    dates: menu("Order of a date", "", [
      ["", FOUND],
      ["dmy", "Day first"],
      ["mdy", "Month first"],
      ["ymd", "Year first"],
    ]),
    decimal: menu("Decimal mark", "", [
      ["", FOUND],
      ["point", "Point: 1,234.5"],
      ["comma", "Comma: 1.234,5"],
    ]),
    kind: menu("The series holds", "", [
      ["", FOUND],
      ["prices", "Prices"],
      ["returns", "Returns"],
    ]),
    unit: menu("Returns are written as", "", [
      ["", FOUND],
      ["fraction", "Fractions: 0.01"],
      ["percent", "Per cent: 1"],
      ["gross", "Gross: 1.01"],
      ["log", "Logarithms"],
      ["log-percent", "Logarithms, in per cent"],
    ]),
    rate_unit: menu("Interest is written as", "", [
      ["", FOUND],
      ["percent", "Per cent a year"],
      ["fraction", "A fraction a year"],
      ["step-percent", "Per cent a step"],
      ["step-fraction", "A fraction a step"],
      ["account", "An account’s worth"],
    ]),
    undo_splits: menu("Suspected splits", "And changes of unit.", [
      ["", "Keep as real moves"],
      ["true", "Undo"],
    ]),
  };
}

/** @type {Fields} */
export const FIT_FIELDS = {
  model: menu("Model to fit", "", [
    ["", "Log volatility"],
    ["heston", "Heston"],
    ["paper", "The paper’s"],
    ["black-scholes", "Black-Scholes"],
  ]),
  investor: menu("Whose money", "For the test, and for the lab if it takes this market.", [
    ["", "η = 3, m = 0.01, bounds 0 and 1"],
    ["lab", "The lab’s investor"],
  ]),
};

/** @type {Fields} */
export const TEST_FIELDS = {
  warm_up: typed("number", "Warm-up, in years", "If empty, 10, or half of a shorter history."),
  cost_bp: typed("number", "Trading cost, in bp", "On the size of each trade. If empty, 0."),
  holding: typed("formula", "A holding of your own", "A formula in t and y, such as 0.6."),
};
