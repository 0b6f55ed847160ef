// Takes a reader's prices through three steps: read, fit, test. A change repeats those that follow it.
/** @import { Figure, Problem, Scenario } from "../types.js" */
/** @import { Findings, Slot, Values } from "./types.js" */
import address from "../../pkg/entrofolio_bg.wasm?url";
import { compiledOnce } from "../engine/core.js";
import { Thread } from "../engine/thread.js";
import { FigureView } from "../figures/view.js";
import { choose } from "../state/address.js";
import { followScenario, state } from "../state/store.js";
import { byId, setEnabled, setText } from "../ui/dom.js";
import { explain, offer, onPress, tell } from "../ui/notice.js";
import { FIT_FIELDS, TEST_FIELDS } from "./fields.js";
import { Form, valueOf } from "./form.js";
import { Reading } from "./reading.js";

const [READ, FIT, TEST, DONE] = [0, 1, 2, 3];
const JOBS = ["read", "fit", "test"];
const EXAMPLE_YEARS = 50;
const EXAMPLE_NAME = `${EXAMPLE_YEARS} simulated years: these are not real prices`;
/** A slider of the lab must rest this long before its investor is tested. */
const REST_MS = 400;
/** The room, in characters, for the verdict that leads the test. */
const VERDICT_LENGTH = 110;
/** @type {Figure} */
const NOTHING = { charts: [], tables: [], notes: [] };

const thread = new Thread({
  module: compiledOnce(address),
  spawn: () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
});
const roots = JOBS.map((job) => byId(`prices-${job}`));
const views = roots.map(
  (root, step) => new FigureView(root, { charts: 0, caption: step === TEST ? VERDICT_LENGTH : 0 }),
);
const reading = new Reading(() => run(READ));
const forms = [undefined, settingsForm(FIT, FIT_FIELDS), settingsForm(TEST, TEST_FIELDS)];

/** @type {Values} */
const settings = {};
let controller = new AbortController();
/** The first step whose result is not up to date. */
let due = READ;
/** @type {Scenario | undefined} */
let fitted;

/**
 * @param {Slot} slot
 * @param {File} file
 */
export function open(slot, file) {
  reading.setFile(slot, file);
}

export async function openExample() {
  const signal = takeThread();
  roots[READ].hidden = false;
  views[READ].bar.work(() => controller.abort());
  try {
    const text = await thread.run("example", EXAMPLE_YEARS, { signal });
    reading.source.files = {};
    open("prices", new File([text], EXAMPLE_NAME));
  } catch (problem) {
    if (signal === controller.signal) interrupted(READ, problem, openExample);
  }
}

function takeThread() {
  controller.abort();
  controller = new AbortController();
  return controller.signal;
}

/**
 * @param {number} step
 * @param {import("./fields.js").Fields} fields
 */
function settingsForm(step, fields) {
  const form = new Form(byId(`prices-${JOBS[step]}-settings`), (key, text) => {
    settings[key] = valueOf(key, text);
    form.show(fields, settings);
    run(step);
  });
  form.show(fields, {});
  return form;
}

/** @param {number} first */
async function run(first) {
  const signal = takeThread();
  due = Math.min(due, first);
  if (due <= FIT) setFitted(undefined);
  for (const view of views.slice(due)) {
    view.bar.hide();
    view.markOld(true);
  }
  roots[READ].hidden = false;
  while (due < DONE) {
    const step = due;
    const view = views[step];
    view.markBusy(true);
    view.bar.work(() => controller.abort());
    try {
      const watch = { signal, onProgress: (/** @type {number} */ done) => view.bar.advance(done) };
      const mayGoOn = show(step, await thread.run(JOBS[step], request(), watch));
      view.bar.hide();
      view.markOld(false);
      if (!mayGoOn) return;
    } catch (problem) {
      if (signal !== controller.signal) return;
      const { field } = /** @type {Problem} */ (problem);
      if (signal.aborted || field === undefined || step === READ) {
        return interrupted(step, problem, () => run(step));
      }
      refuse(step, /** @type {Problem} */ (problem));
    } finally {
      if (signal === controller.signal) view.markBusy(false);
    }
    due = step + 1;
  }
  setText(byId("spoken"), "The prices have been read, fitted and tested.");
}

function request() {
  const { investor, model = "log-volatility", ...rest } = settings;
  return { ...rest, model, source: reading.source, scenario: investor && state.scenario };
}

/**
 * @param {number} step
 * @param {any} result
 * @returns {boolean} whether the next step can follow
 */
function show(step, result) {
  if (step === READ) {
    /** @type {Findings} */
    const findings = result;
    reading.show(findings);
    views[READ].show(findings.figure ?? NOTHING);
    roots[FIT].hidden = roots[TEST].hidden = !findings.can_be_held;
    return findings.can_be_held;
  }
  forms[step]?.show(step === FIT ? FIT_FIELDS : TEST_FIELDS, settings);
  if (step === FIT) setFitted(result.scenario);
  views[step].show(step === FIT ? result.figure : result);
  return true;
}

/**
 * A history that is too short for one step may still do for the next.
 * @param {number} step
 * @param {Problem} problem
 */
function refuse(step, problem) {
  const notes = forms[step]?.refuse(problem) ? [] : [{ text: explain(problem), warning: true }];
  views[step].show({ ...NOTHING, notes });
  views[step].bar.hide();
  views[step].markOld(false);
}

/**
 * @param {number} step
 * @param {unknown} problem
 * @param {() => void} retry
 */
function interrupted(step, problem, retry) {
  if (controller.signal.aborted) views[step].bar.say("Stopped.", "Go on", retry);
  else views[step].bar.say(...offer(problem, retry));
}

/** @param {Scenario | undefined} scenario */
function setFitted(scenario) {
  fitted = scenario;
  setEnabled(byId("prices-adopt"), scenario !== undefined);
}

onPress("prices-adopt", () => {
  if (!fitted) return;
  choose(fitted);
  byId("lab").scrollIntoView();
  tell(
    "The lab and the article now speak of your market. The link holds it, and none of the data.",
  );
});

let investor = JSON.stringify(state.scenario.investor);
/** @type {ReturnType<typeof setTimeout> | undefined} */
let resting;
followScenario((scenario) => {
  const changed = investor !== (investor = JSON.stringify(scenario.investor));
  if (!changed || !settings.investor) return;
  clearTimeout(resting);
  resting = setTimeout(() => run(FIT), REST_MS);
});
