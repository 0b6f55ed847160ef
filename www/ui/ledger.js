// The paper's numbers beside ours, filled in row by row once the table comes into view.
/** @import { LedgerRow } from "../types.js" */
import { core } from "../engine/core.js";
import { longPool } from "../engine/pool.js";
import { FIGURES } from "../figures/catalogue.js";
import { choose } from "../state/address.js";
import { state, subscribe } from "../state/store.js";
import { reset, train } from "../state/training.js";
import { goTo } from "./contents.js";
import { all, button, byId, element, newId, setText, watchVisibility } from "./dom.js";
import { JobBar } from "./job-bar.js";
import { explain } from "./notice.js";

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
    rows.set(row.id, row);
    byId("ledger-table").append(rowGroup(row));
    setText(byId("ledger-tally"), tally([...rows.values()]));
  };

  /** @type {(text: string, label: string) => void} */
  const offerRestart = (text, label) => {
    wanted = false;
    bar.say(text, label, () => ((wanted = true), refresh()));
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
      if (!signal.aborted) offerRestart(explain(problem), "Try again");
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
 * @param {number | null} value
 * @param {number} digits
 */
function rounded(value, digits) {
  if (value === null || !Number.isFinite(value)) return "none";
  return String(Number(value.toPrecision(digits))).replaceAll("-", "−");
}

/** @param {LedgerRow} row */
function rowGroup({ label, printed, computed, standard_error, verdict, note, experiment }) {
  const id = newId();
  const error = standard_error ? element("small", {}, ` ± ${rounded(standard_error, 2)}`) : "";
  const kind = verdict === "differs" ? "verdict differs" : "verdict";
  const numbers = element(
    "tr",
    {},
    element("th", { scope: "row", id }, label),
    element("td", {}, rounded(printed, 12)),
    element("td", {}, rounded(computed, 5), error),
    element("td", {}, element("span", { class: kind }, verdict)),
  );
  const group = element("tbody", {}, numbers);
  if (note || experiment) {
    const remark = element("td", { colspan: "4" }, note, " ");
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
  if (FIGURES[figure].runs) {
    reset();
    train();
  }
}
