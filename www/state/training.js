// Trains the chosen learner, and its companion, each in a worker of its own.
/** @import { Problem, Run, Scenario } from "../types.js" */
import { ARTICLE, LAB, core } from "../engine/core.js";
import { Thread } from "../engine/thread.js";
import { dismiss, warn } from "../ui/notice.js";
import { record } from "./address.js";
import { withText } from "./draft.js";
import { needsLargerSolver, runsAreOld, state, subscribe, update } from "./store.js";

/** @type {Record<string, string | undefined>} */
const COMPANIONS = { repaired: "printed", printed: "repaired" };

const RETRAINING =
  "This run was saved by an earlier any-market learner, so it is being retrained from its seed with " +
  "today’s. The policy and the curve will differ from those in its file.";

/** The first screen's figures have the cores to themselves for this long. */
const FIRST_FIGURES_MS = 300;

/** The first screen's module has only the paper's learners. */
const paperThreads = [new Thread(LAB), new Thread(LAB)];
const generalThread = new Thread(ARTICLE);
const threads = [...paperThreads, generalThread];
/** Tells a worker whether the trainer that it holds is still the one wanted. */
let runNumber = 0;
let underWay = new AbortController();

/** The runs of this many scenarios are kept, for when Back returns to one. */
const MOST_KEPT = 20;
/** @type {Map<string, { runs: Run[], progress: number }>} by their scenarios' links, the latest last */
const kept = new Map();

export function prepareTraining() {
  const learners = Object.keys(COMPANIONS);
  setTimeout(
    () => paperThreads.forEach((each, index) => each.rehearse(learners[index])),
    FIRST_FIGURES_MS,
  );
  subscribe(followSettings);
}

/** Other settings stop a run, and bring back their own if they have had one. */
function followSettings() {
  const { link, runsLink, runs, progress } = state;
  if (runsLink === link) {
    if (runs.length === 0) return;
    kept.delete(link);
    kept.set(link, { runs, progress });
    if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
  } else if (state.training) {
    halt();
  } else if (kept.has(link)) {
    runNumber += 1;
    update({ ...kept.get(link), runsLink: link });
  }
}

/** Goes on with a paused run, or else starts from the first episode. */
export function train() {
  return startOrResume();
}

export function step() {
  return startOrResume(1);
}

/** Whether a run still waits for its optimum, which may take seconds. */
export function isSolving() {
  return state.training && state.runs.length === 0 && needsLargerSolver(state.scenario);
}

export function pause() {
  // A worker hears nothing while it solves, so it is ended.
  if (isSolving()) return reset();
  for (const thread of threads) thread.pause();
}

/** Finishes the run at full speed. */
export function skip() {
  for (const thread of threads) thread.hurry();
  update({ paced: false });
}

/** Goes back to before the first episode. The seed stays, so the same run follows. */
export function reset() {
  halt();
  runNumber += 1;
  update({ runs: [], progress: 0, runsLink: state.link });
  kept.delete(state.link);
}

/** Takes a finished run on to twice its episodes. */
export function extend() {
  const episodes = String(Math.max(1, 2 * state.scenario.training.episodes));
  const scenario = withText(state.scenario, "training.episodes", episodes);
  /** @type {(run: Run) => Run} */
  const unfinished = (run) => ({
    ...run,
    scenario: core.setField(run.scenario, "training.episodes", episodes),
    status: run.status === "finished" ? "stopped" : run.status,
  });
  update({ scenario, runs: state.runs.map(unfinished), runsLink: core.toLink(scenario) });
  record();
  return advance();
}

/**
 * Shows a run that was saved earlier.
 * @param {Run} run
 */
export function adopt(run) {
  halt();
  runNumber += 1;
  const { scenario, episodes } = run;
  const progress = episodes / Math.max(1, scenario.training.episodes);
  update({ scenario: { ...scenario }, runs: [run], runsLink: core.toLink(scenario), progress });
  record();
}

/** Whether the run on show was made by the first release's general learner, which had no band. */
export function isFromEarlierLearner() {
  const [run] = state.runs;
  if (!run?.basis || run.scenario.trading || run.basis.band || run.basis.reach) return false;
  // Today's learner adds the band when it ends or pauses, and the reach wherever the factor moves.
  return run.status === "finished" || run.basis.states.length > 1;
}

export function prefersStillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

export function canResume() {
  return !runsAreOld() && state.runs.some((run) => run.status === "stopped");
}

/** @param {number} [episodes] */
async function startOrResume(episodes) {
  const { runs, runsLink, progress } = state;
  if (!canResume()) reset();
  const failed = !(await advance(episodes));
  // A run that could not begin does not cost the reader the last one.
  if (failed && state.runs.length === 0) update({ runs, runsLink, progress });
}

function halt() {
  underWay.abort();
  update({ training: false, paced: false });
}

/** @returns {Scenario[]} the chosen learner's, then its companion's */
export function scenarios() {
  const { scenario } = state;
  const companion = COMPANIONS[scenario.training.learner];
  try {
    if (companion) return [scenario, core.setField(scenario, "training.learner", companion)];
  } catch {
    // The chosen learner runs alone where its companion does not apply.
  }
  return [scenario];
}

/**
 * @param {number} [episodes] how many more; by default, all that remain
 * @returns {Promise<boolean>} false if it failed, which the reader has been told
 */
async function advance(episodes) {
  const { signal } = (underWay = new AbortController());
  const runs = [...state.runs];
  let progress = state.progress;
  let leaderIsDone = false;
  dismiss();
  if (isFromEarlierLearner()) warn(RETRAINING);
  const paced = !episodes && !prefersStillness();
  update({ training: true, paced, runsLink: state.link });

  /** @type {(scenario: Scenario, index: number) => Promise<void>} */
  const trainOne = async (scenario, index) => {
    const shown = (runs[index] ?? state.runs[0])?.episodes ?? 0;
    /** @type {(fraction: number, run?: Run) => void} */
    const onProgress = (fraction, run) => {
      // While a worker catches up with the run on show, only its progress is news.
      if (run && (run.episodes >= shown || run.status === "diverged" || !runs[index]))
        runs[index] = run;
      if (index === 0) progress = fraction;
      // One learner sets the pace of redrawing, and the other's news rides along.
      if (index === 0 || leaderIsDone) update({ runs: [...runs], progress });
    };
    const input = { scenario, run: runNumber, shown, until: episodes && shown + episodes, paced };
    const thread = scenario.training.learner in COMPANIONS ? paperThreads[index] : generalThread;
    /** @type {Run} */
    const run = await thread.run("train", input, { signal, onProgress });
    leaderIsDone ||= index === 0;
    const total = scenario.training.episodes;
    if (!signal.aborted) onProgress(total > 0 ? Math.max(shown, run.episodes) / total : 1, run);
  };

  try {
    await Promise.all(scenarios().map(trainOne));
  } catch (problem) {
    if (signal.aborted) return true;
    const refused = /** @type {Problem} */ (problem).field !== undefined;
    warn(problem, refused ? { lead: "Training did not start." } : { retry: train });
    halt();
    return false;
  }
  if (!signal.aborted) halt();
  return true;
}
