// The paper's claims with their verdicts, once the ledger comes into view, and then their cells.
/** @import { Cells, Claim } from "../types.js" */
import { longPool } from "../engine/pool.js";
import { state, subscribe } from "../state/store.js";
import { claimItem, fillFold } from "./claim.js";
import { all, byId, setText, watchVisibility } from "./dom.js";
import { JobBar } from "./job-bar.js";
import { offer } from "./notice.js";

export function mountLedger() {
  const bar = new JobBar();
  /** @type {Set<string>} */
  const shown = new Set();
  /** What has been computed is kept when a run interrupts the rest. @type {Cells[]} */
  const parts = [];
  let partCount = 0;
  /** @type {AbortController | undefined} */
  let job;
  let visible = false;
  let wanted = true;

  /** @type {(fraction: number, news: { claim: Claim, folds: boolean }) => void} */
  const onProgress = (fraction, { claim, folds }) => {
    bar.advance(fraction);
    if (!shown.has(claim.id)) byId("ledger-claims").append(claimItem(claim, folds));
    shown.add(claim.id);
  };

  /** @param {AbortSignal} signal */
  const compute = async (signal) => {
    if (partCount === 0) {
      const judged = await longPool.run("ledgerClaims", null, { signal, onProgress });
      setText(byId("ledger-tally"), judged.tally);
      setText(byId("ledger-rule"), judged.rule);
      partCount = judged.parts;
    }
    const computePart = async (/** @type {unknown} */ _, /** @type {number} */ part) => {
      parts[part] ??= await longPool.run("ledgerCells", part, { signal });
      const ready = parts.filter(Boolean);
      bar.advance(ready.length / partCount);
      for (const fold of all("#ledger-claims details")) fillFold(fold, ready);
    };
    bar.advance(0);
    await Promise.all(Array.from({ length: partCount }, computePart));
  };

  const restart = () => ((wanted = true), refresh());

  /** @type {(text: string, label: string, action?: () => void) => void} */
  const offerRestart = (text, label, action = restart) => {
    wanted = false;
    job?.abort();
    bar.say(text, label, action);
  };

  const refresh = async () => {
    if (!wanted) return;
    if (state.training) {
      job?.abort();
      return bar.say("Waiting for the run to end.");
    }
    // Out of view it gives way to the figures, which share its workers.
    if (!visible) return job?.abort();
    if (job) return;
    const { signal } = (job = new AbortController());
    bar.work(() => offerRestart("Stopped.", "Compute"));
    try {
      await compute(signal);
      wanted = false;
      bar.hide();
      byId("ledger-box").setAttribute("aria-busy", "false");
    } catch (problem) {
      if (!signal.aborted) offerRestart(...offer(problem, restart));
    }
    job = undefined;
  };

  byId("ledger-head").append(bar.root);
  watchVisibility(byId("ledger-box"), (isVisible) => ((visible = isVisible), refresh()));
  subscribe(refresh);
}
