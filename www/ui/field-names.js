// Rust's messages name a field by its path in a file. The page names it by its label.
/** @import { Parameter, Scenario } from "../types.js" */

/** A path, perhaps with an index and a key below it, unless it stands within the reader's own quoted text. */
const PATH =
  /"[^"]*"|\b((?:market|investor|training|trading)(?:\.\w+)+)(?:\[(\d+)\](?:\.(\w+))?)?/g;
export const CONSTANT = "market.constants.";

export const ASSET_COLUMNS = {
  name: "Name",
  excess: "Excess return",
  volatility: "Volatility",
  rho: "ρ with factor",
  lower: "Lower bound",
  upper: "Upper bound",
};

/** @type {Parameter[]} */
let declared = [];

/** @param {Parameter[]} parameters */
export function learnFieldNames(parameters) {
  declared = parameters;
}

/**
 * @param {Parameter} parameter
 * @param {Scenario} scenario
 */
export function applies({ models }, scenario) {
  return models.length === 0 || models.includes(scenario.market.model);
}

/**
 * @param {Scenario} scenario
 * @param {string} path
 */
export function hasField(scenario, path) {
  return declared.some((each) => each.path === path && applies(each, scenario));
}

/**
 * `text`, with each field's label in place of its path.
 * @param {string} text
 * @param {boolean} [aboutFile] a file's fields go by their paths, but its assets are still counted from 1
 */
export function inWords(text, aboutFile = false) {
  // On the page, `trading` comes and goes with its cost.
  const costed = text.replace(/^trading(?=:)|(emove )trading\b/g, "$1trading.cost_bp");
  return (aboutFile ? text : costed).replace(PATH, (whole, path = "", index, key) => {
    if (path === "market.assets" && index !== undefined) {
      const column = /** @type {Record<string, string>} */ (aboutFile ? {} : ASSET_COLUMNS)[key];
      return `Asset ${Number(index) + 1}${key ? `, ${column?.toLowerCase() ?? key}` : ""}`;
    }
    const label = path.startsWith(CONSTANT)
      ? path.slice(CONSTANT.length)
      : declared.find((each) => each.path === path)?.name;
    return label && !aboutFile ? `“${label}”` : whole;
  });
}
