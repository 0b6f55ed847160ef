// The paper's numbers beside ours, filled in row by row once the table comes into view.
/** @import { LedgerRow } from "../types.js" */
import { core } from "../engine/core.js";
import { longPool } from "../engine/pool.js";
import { choose } from "../state/address.js";
import { state, subscribe } from "../state/store.js";
import { goTo } from "./contents.js";
import { all, button, byId, element, newId, setText, signed, watchVisibility } from "./dom.js";
import { JobBar } from "./job-bar.js";
import { offer } from "./notice.js";

export function mountLedger() {
  const bar = new JobBar();
  /** @type {Map<string, LedgerRow>} */
  const rows = new Map();
  /** @type {AbortController | undefined} */
  let job;
  let visible = false;
  let wanted = true;

  /** @type {(fraction: number, row: LedgerRow) => void} */
  const onProgress = (fraction, row) => {
    bar.advance(fraction);
    if (rows.has(row.id)) return;
    byId("ledger-table").append(rowGroup(row, [...rows.values()].at(-1)));
    rows.set(row.id, row);
    setText(byId("ledger-tally"), tally([...rows.values()]));
  };

  const restart = () => ((wanted = true), refresh());

  /** @type {(text: string, label: string, action?: () => void) => void} */
  const offerRestart = (text, label, action = restart) => {
    wanted = false;
    bar.say(text, label, action);
  };

  const refresh = async () => {
    if (!wanted) return;
    if (state.training) {
      job?.abort();
      return bar.say("Waiting for the run to end.");
    }
    if (job || !visible) return;
    const { signal } = (job = new AbortController());
    bar.work(() => (job?.abort(), offerRestart("Stopped.", "Compute")));
    try {
      await longPool.run("ledger", null, { signal, onProgress });
      wanted = false;
      bar.hide();
      byId("ledger-box").setAttribute("aria-busy", "false");
    } catch (problem) {
      if (!signal.aborted) offerRestart(...offer(problem, restart));
    }
    job = undefined;
  };

  byId("ledger-box").append(bar.root);
  setText(byId("ledger-rule"), core.ledgerRule());
  watchVisibility(byId("ledger-box"), (isVisible) => ((visible = isVisible), refresh()));
  subscribe(refresh);
}

/** @param {LedgerRow[]} rows */
function tally(rows) {
  const verdicts = [...new Set(rows.map(({ verdict }) => verdict))].sort();
  const count = (/** @type {string} */ kind) => rows.filter((row) => row.verdict === kind).length;
  return verdicts.map((verdict) => `${verdict}: ${count(verdict)}`).join(" · ");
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
 * @param {LedgerRow} row
 */
function asPrinted({ printed, rounding }) {
  const padded = printed.toFixed(Math.min(12, Math.max(0, Math.round(-Math.log10(2 * rounding)))));
  return Number(padded) === printed ? padded : String(Number(printed.toPrecision(12)));
}

/**
 * @param {LedgerRow} row
 * @param {LedgerRow | undefined} above
 */
function rowGroup(row, above) {
  const { label, verdict, experiment } = row;
  const id = newId();
  const note = row.note && row.note === above?.note ? "As in the row above." : row.note;
  const kind = verdict === "differs" ? "verdict differs" : "verdict";
  const numbers = element(
    "tr",
    {},
    element("th", { scope: "row", id }, label),
    estimate(asPrinted(row), row.printed_standard_error),
    estimate(row.computed.toPrecision(5), row.standard_error),
    element("td", {}, element("span", { class: kind }, verdict)),
  );
  const group = element("tbody", {}, numbers);
  if (note || experiment) {
    const remark = element("td", { colspan: "4" }, signed(note), " ");
    const attributes = { class: "link", "aria-describedby": id };
    if (experiment)
      remark.append(button("Load the experiment", () => load(experiment), attributes));
    group.append(element("tr", { class: "remark" }, remark));
  }
  return group;
}

/** @param {NonNullable<LedgerRow["experiment"]>} experiment */
function load({ figure, scenario }) {
  // Back returns to the ledger even when the experiment's settings are the present ones.
  if (core.toLink(scenario) === state.link) history.pushState(null, "", location.href);
  choose(scenario);
  goTo(all(`[data-figure="${figure}"]`)[0]);
}
