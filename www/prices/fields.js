// The section's controls, from the options that Rust declares. An empty value leaves one to Rust.
/** @import { Field } from "../types.js" */
/** @import { Choices, Option, Source } from "./types.js" */
/** @typedef {Record<string, Field>} Fields */

const FOUND = "As found";

/**
 * @param {Pick<Option, "name" | "help">} option
 * @param {string[][]} choices each a value and its label
 * @returns {Field}
 */
function menu({ name, help }, choices) {
  const listed = choices.map(([value, label = value]) => ({ value, label }));
  return { name, symbol: "", help, kind: "choice", choices: listed };
}

/**
 * @param {Option} option
 * @returns {Field}
 */
function declared(option) {
  const { kind, choices } = option;
  if (kind === "switch")
    return menu(option, [
      ["", "No"],
      ["true", "Yes"],
    ]);
  const words = option.words.map((word) => [word]);
  if (kind === "text") return { ...menu(option, words), kind: "list" };
  const usual = choices.find(([value]) => value === option.default);
  return menu(option, [["", usual?.[1] ?? FOUND], ...choices.filter((each) => each !== usual)]);
}

/**
 * The names among which the file lets the reader choose, for the options that take one.
 * @param {Choices} choices
 * @param {Source} source
 * @returns {Record<string, string[] | undefined>}
 */
function namesInFile(choices, { files }) {
  const { sheets, tables, columns, tickers, date_columns } = choices;
  const several = (/** @type {string[]} */ names) => (names.length > 1 ? names : []);
  const series = [...tickers, ...columns];
  return {
    sheet: several(sheets),
    table: several(tables),
    date_column: several(date_columns),
    ticker: tickers,
    column: columns,
    factor: files.factor ? choices.factor_columns : series,
    rate: files.rate ? choices.rate_columns : series,
    factor_sheet: several(choices.factor_sheets),
    rate_sheet: several(choices.rate_sheets),
    ...(files.weights ? {} : { weights_sheet: [], weights_unit: [] }),
  };
}

/**
 * An option that could only take one of the file's names is left out if there are none.
 * @param {Option[]} options
 * @param {Choices} choices
 * @param {Source} source
 * @returns {Fields}
 */
export function readingFields(options, choices, source) {
  const names = namesInFile(choices, source);
  const offered = options.filter(({ key }) => names[key]?.length !== 0);
  const field = (/** @type {Option} */ option) => {
    const own = names[option.key]?.map((name) => [name]);
    return own ? menu(option, [["", FOUND], ...own]) : declared(option);
  };
  return Object.fromEntries(offered.map((option) => [option.key, field(option)]));
}

/**
 * @param {Option[]} options
 * @param {string[]} [strategies] those of the last test, of which any may be the benchmark
 * @returns {Fields}
 */
export function fieldsOf(options, strategies = []) {
  const benchmarks = [["", "The usual one"], ...strategies.map((name) => [name])];
  const field = (/** @type {Option} */ option) =>
    option.key === "benchmark" ? menu(option, benchmarks) : declared(option);
  return Object.fromEntries(options.map((option) => [option.key, field(option)]));
}

/**
 * @param {string[]} names
 * @param {string} [help]
 */
export function strategyField(names, help = "The one to draw.") {
  const about = { name: "Strategy", help };
  return menu(
    about,
    names.map((name) => [name]),
  );
}

/** The page's own way to give the option `scenario`.
 * @type {Field} */
export const INVESTOR = {
  name: "Whose money",
  symbol: "",
  help: "For the test, and for the lab if it takes this market. With the lab’s investor, the learned policies explore at her m.",
  kind: "choice",
  choices: [
    { value: "", label: "η = 3, bounds 0 and 1" },
    { value: "lab", label: "The lab’s investor" },
  ],
};
