// The first screen: presets, the buttons of a run, and what the run came to.
/** @import { Preset, Run } from "../types.js" */
import { core } from "../engine/core.js";
import { imported } from "../engine/download.js";
import { choose } from "../state/address.js";
import { withText } from "../state/draft.js";
import {
  followScenario,
  needsLargerSolver,
  runsAreOld,
  state,
  subscribe,
  update,
} from "../state/store.js";
import {
  canResume,
  extend,
  isFromEarlierLearner,
  isSolving,
  pause,
  prefersStillness,
  reset,
  skip,
  step,
  train,
} from "../state/training.js";
import { all, byId, element, setEnabled, setText } from "./dom.js";
import { mountDraftNote } from "./draft-note.js";
import { inWords } from "./field-names.js";
import { onPress } from "./notice.js";
import { LAB_SETTINGS } from "./settings.js";
import { mountTrading } from "./trading.js";

/** More pinned runs than this could not be told apart. */
const MOST_PINNED = 4;

const ABOUT_REGRET =
  "Regret is the wealth that a policy gives up against the optimum, in basis points (bp): hundredths of one per cent.";
const ABOUT_PAIR = "Two learners train side by side: the paper’s algorithm, and our variant of it.";
const ABOUT_ANY_MARKET = "The any-market learner is told nothing of the market’s form.";
const ABOUT_COSTS = "The any-market learner is told the cost, and nothing of the market’s form.";
const ABOUT_RETRAINING =
  "An earlier learner made this run: continuing it means retraining with today’s.";

/** @param {Preset[]} presets */
export function mountLab(presets) {
  mountPresets(presets);
  mountDraftNote();
  mountTrading();
  onPress("seeds", async () => (await imported(import("./seeds.js"))).toggleSeeds());
  onPress("train", () => (bringChartsIntoView(), train()));
  onPress("pause", pause);
  onPress("step", step);
  onPress("skip", skip);
  onPress("reset", reset);
  onPress("continue", () => (bringChartsIntoView(), extend()));
  onPress("pin", () => update({ pinned: [...state.pinned, state.runs[0]].slice(-MOST_PINNED) }));
  onPress("unpin", () => update({ pinned: [] }));
  onPress("new-seed", () =>
    LAB_SETTINGS.edit(withText(state.scenario, "training.seed", String(core.newSeed())), false),
  );
  subscribe(showButtons);
  subscribe(showRun);
}

/** On a phone the second chart begins below the screen. */
function bringChartsIntoView() {
  const [first, last] = all("#lab .result-area:first-child").map((area) =>
    area.getBoundingClientRect(),
  );
  const top = Math.max(last.bottom - innerHeight, Math.min(0, first.top));
  if (Math.abs(top) < 1 || last.bottom - first.top > innerHeight) return;
  scrollBy({ top: Math.ceil(top), behavior: prefersStillness() ? "instant" : "smooth" });
}

/** @param {Preset[]} presets */
function mountPresets(presets) {
  const picker = /** @type {HTMLSelectElement} */ (byId("preset"));
  const links = presets.map(({ scenario }) => core.toLink(scenario));
  picker.replaceChildren(
    ...presets.map(({ id, title }) => element("option", { value: id }, title)),
    element("option", { value: "", disabled: "", hidden: "" }, "Your own settings"),
  );
  picker.addEventListener("change", () => choose(presets[picker.selectedIndex].scenario));
  onPress("table-1", () => choose(core.complete({})));
  followScenario(() => {
    const preset = presets[links.indexOf(state.link)];
    picker.value = preset?.id ?? "";
    setEnabled(byId("table-1"), preset?.id !== "table-1");
    setText(byId("preset-summary"), preset?.summary ?? "The address of this page holds them all.");
  });
}

function showButtons() {
  const { runs, pinned, training } = state;
  const atRest = runs.length > 0 && !training;
  setEnabled(byId("train"), !training);
  // A run that has ended has no next episode, and starting afresh would lose it.
  setEnabled(byId("step"), !training && (runs.length === 0 || runsAreOld() || canResume()));
  setEnabled(byId("pause"), training);
  setEnabled(byId("skip"), state.paced);
  setEnabled(byId("seeds"), !training);
  setEnabled(byId("continue"), atRest && runs[0].status === "finished" && !runsAreOld());
  setEnabled(byId("pin"), atRest && !pinned.includes(runs[0]));
  setEnabled(byId("unpin"), pinned.length > 0);
  setEnabled(byId("save-run"), runs.length > 0);
}

function status() {
  if (state.training) return isSolving() ? "Solving…" : "Training…";
  if (state.runs.length === 0) return "Ready";
  if (runsAreOld()) return "Settings changed";
  if (canResume()) return "Paused";
  return state.runs[0].status === "diverged" ? "Diverged" : "Finished";
}

/**
 * What the companion of the chosen learner came to, in fewer words where nothing went wrong.
 * @param {Run} run
 * @param {Run} leader
 */
function beside(run, leader) {
  const { regret_bp: regret, episodes, scenario, status } = run;
  if (status === "diverged" || regret === null) return core.summary(run);
  const { learner, wealth } = scenario.training;
  const reading = wealth === "sampled" ? ", with sampled wealth," : "";
  const name = learner === "printed" ? `the paper’s algorithm${reading}` : "our variant";
  const digits = regret < 1 ? 2 : 3;
  const cost = regret.toLocaleString("en", {
    minimumSignificantDigits: digits,
    maximumSignificantDigits: digits,
  });
  const when = episodes === leader.episodes ? "" : ` at episode ${episodes.toLocaleString("en")}`;
  return `The policy of ${name} costs ${cost} basis points${when}.`;
}

function showRun() {
  const { runs, training, scenario } = state;
  const old = runsAreOld();
  const [done, total] = [old ? 0 : (runs[0]?.episodes ?? 0), scenario.training.episodes];
  setText(byId("status"), status());
  setText(
    byId("episodes"),
    `${done.toLocaleString("en")} of ${total.toLocaleString("en")} episodes`,
  );
  const years = done * scenario.training.batch * scenario.investor.horizon;
  const counted = years.toLocaleString("en", { maximumFractionDigits: years < 10 ? 2 : 0 });
  setText(byId("experience"), `${counted} ${years === 1 ? "year" : "years"} of returns`);
  byId("progress").setAttribute("value", String(old ? 0 : state.progress));

  const sentences = training
    ? []
    : runs.map((run, index) => (index === 0 ? core.summary(run) : beside(run, runs[0])));
  if (!training && isFromEarlierLearner()) sentences.push(ABOUT_RETRAINING);
  const learners = scenario.training.learner === "general" ? ABOUT_ANY_MARKET : ABOUT_PAIR;
  const guide = `${scenario.trading ? ABOUT_COSTS : learners} ${ABOUT_REGRET}`;
  // A market of the reader's own has no one premium to estimate, and so no limit.
  const drawn = runs[0]?.scenario ?? scenario;
  byId("limit-note").classList.toggle(
    "absent",
    drawn.market.model === "custom" || needsLargerSolver(drawn),
  );
  byId("no-limit-note").classList.toggle("absent", !drawn.trading);
  const summary = byId("summary");
  setText(summary, (old ? "Old result. " : "") + (inWords(sentences.join(" ")) || guide));
  summary.classList.toggle("result", sentences.length > 0 && !old);
}
