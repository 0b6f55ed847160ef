// One claim of the ledger, and the cells that fold under it.
/** @import { Cells, Claim, Experiment, LedgerRow, Pair } from "../types.js" */
import { core } from "../engine/core.js";
import { chooserOf } from "../figures/chooser.js";
import { choose } from "../state/address.js";
import { state } from "../state/store.js";
import { goTo, markDeparture } from "./contents.js";
import { all, button, element, newId, signed } from "./dom.js";

const FOLD_TITLE = "The numbers behind it";

/**
 * @param {Claim} claim
 * @param {boolean} folds whether cells will come for it
 */
export function claimItem({ id, place, statement, verdict, finding, experiment }, folds) {
  const item = element(
    "li",
    {},
    element("h3", {}, statement),
    element("p", { class: "place" }, badge(verdict), " ", place),
    explained("p", finding, experiment),
  );
  if (folds) {
    const summary = element("summary", {}, FOLD_TITLE);
    const waiting = element("div", {}, "These are not computed yet.");
    item.append(element("details", { "data-claim": id, "data-count": "0" }, summary, waiting));
  }
  return item;
}

/**
 * Shows what `parts` hold for the fold's claim, if that is more than it shows already.
 * @param {HTMLElement} fold
 * @param {Cells[]} parts
 */
export function fillFold(fold, parts) {
  const isOwn = (/** @type {{ claim: string }} */ { claim }) => claim === fold.dataset.claim;
  const rows = parts.flatMap((part) => part.rows).filter(isOwn);
  const remarks = parts.flatMap((part) => part.remarks).filter(isOwn);
  const count = String(rows.length + remarks.length);
  if (count === fold.dataset.count) return;
  fold.dataset.count = count;
  const differing = rows.filter(({ verdict }) => verdict === "differs").length;
  const tally = differing > 0 ? `: ${differing} of ${rows.length} differ` : "";
  fold.firstElementChild?.replaceChildren(FOLD_TITLE + tally);
  fold.lastElementChild?.replaceChildren(
    ...remarks.map(({ text, experiment }) => explained("p", text, experiment)),
    ...(rows.length > 0 ? tableWithNotes(rows) : []),
  );
}

/** @param {LedgerRow[]} rows */
function tableWithNotes(rows) {
  const noted = rows.filter(
    (row) => row.note && row === rows.find(({ note }) => note === row.note),
  );
  const columns = rows[0].from_inferred_start
    ? ["Quantity", "Printed", "From neutral values", "From the inferred start"]
    : ["Quantity", "Printed", "Computed ± standard error", "Verdict"];
  const head = element("tr", {}, ...columns.map((name) => element("th", { scope: "col" }, name)));
  const line = (/** @type {LedgerRow} */ row) => {
    const mark = noted.findIndex(({ note }) => note === row.note) + 1;
    const other = row.from_inferred_start;
    return element(
      "tr",
      {},
      element("th", { scope: "row" }, row.label, mark ? element("small", {}, ` [${mark}]`) : ""),
      // For a training result that error is our own runs' spread, and no part of the print.
      estimate(asPrinted(row), other ? null : row.printed_standard_error),
      ours(row),
      other ? ours(other) : element("td", {}, badge(row.verdict)),
    );
  };
  const notes = noted.map(({ note, experiment }, index) =>
    explained("li", `[${index + 1}] ${note}`, experiment),
  );
  return [
    element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows.map(line))),
    element("ul", {}, ...notes),
  ];
}

/** @param {string} verdict */
function badge(verdict) {
  return element("span", { class: "verdict", "data-verdict": verdict }, verdict);
}

/**
 * @param {"p" | "li"} tag
 * @param {string} text
 * @param {Experiment | null} experiment
 */
function explained(tag, text, experiment) {
  const id = newId();
  const attributes = { class: "link", "aria-describedby": id };
  const line = element(tag, {}, element("span", { id }, signed(text)), " ");
  if (!experiment) return line;
  const link = button("Load the experiment", () => load(experiment, link), attributes);
  line.append(link);
  return line;
}

/** @param {Pair} pair */
function ours({ computed, standard_error }) {
  return estimate(computed.toPrecision(5), standard_error);
}

/**
 * @param {string} digits
 * @param {number | null} error
 */
function estimate(digits, error) {
  const spread = error ? element("small", {}, `± ${error.toPrecision(2)}`) : "";
  return element("td", {}, signed(digits), " ", spread);
}

/**
 * With the print's trailing zeros, which its rounding reveals.
 * @param {Pair} pair
 */
function asPrinted({ printed, rounding }) {
  const padded = printed.toFixed(Math.min(12, Math.max(0, Math.round(-Math.log10(2 * rounding)))));
  if (Number(padded) === printed) return padded;
  return String(Number(printed.toPrecision(5)));
}

/**
 * @param {Experiment} experiment
 * @param {HTMLElement} link
 */
function load({ figure, scenario }, link) {
  markDeparture(link);
  // Back returns to the ledger even when the experiment's settings are the present ones.
  if (core.toLink(scenario) === state.link) history.pushState(null, "", location.href);
  choose(scenario);
  const [root] = all(`[data-figure="${figure}"]`);
  chooserOf(root)?.showLab();
  goTo(root);
}
