// Takes a reader's prices through three steps: read, test, fit. A change repeats those that follow it.
/** @import { Problem, Scenario } from "../types.js" */
/** @import { Findings, Tested, Values } from "./types.js" */
import { choose } from "../state/address.js";
import { followScenario, state } from "../state/store.js";
import { byId, setEnabled, setText } from "../ui/dom.js";
import { explain, offer, onPress, tell } from "../ui/notice.js";
import { onPick } from "../ui/prices.js";
import { Comparison } from "./comparison.js";
import { runJob } from "./engine.js";
import { INVESTOR, fieldsOf } from "./fields.js";
import { Form } from "./form.js";
import { Reading } from "./reading.js";
import { Step, summarised } from "./steps.js";

const [READ, TEST, FIT, DONE] = [0, 1, 2, 3];
const EXAMPLE_YEARS = 50;
const EXAMPLE_NAME = `${EXAMPLE_YEARS} simulated years: these are not real prices`;
/** A slider of the lab must rest this long before its investor is tested. */
const REST_MS = 400;

const views = [new Step("read"), new Step("test"), new Step("fit")];
const comparison = new Comparison();
const reading = new Reading(() => run(READ));
const forms = [undefined, settingsForm("test"), settingsForm("fit")];
/** @type {Findings["options"]} */
let options = { read: [], test: [], fit: [] };
/** Those of the last test.
 * @type {string[]} */
let strategies = [];
let hasAssets = false;

/** @type {Values} */
const settings = {};
let controller = new AbortController();
/** The first step whose result is not up to date. */
let due = READ;
/** @type {Scenario | undefined} */
let fitted;

/** @param {File} file */
export function open(file) {
  reading.setFile("prices", file);
  byId("prices-study").scrollIntoView();
}

for (const slot of /** @type {const} */ (["factor", "rate", "weights"]))
  onPick(slot, (file) => reading.setFile(slot, file));

export async function openExample() {
  const signal = takeThread();
  views[READ].root.hidden = false;
  views[READ].bar.work(() => controller.abort());
  try {
    const text = await runJob("example", EXAMPLE_YEARS, { signal });
    reading.source.files = {};
    open(new File([text], EXAMPLE_NAME));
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
 * The fit's settings bear on the test too.
 * @param {string} job
 */
function settingsForm(job) {
  return new Form(byId(`prices-${job}-settings`), (key, text) => {
    settings[key] = text || undefined;
    showSettings();
    run(TEST);
  });
}

function showSettings() {
  const own = options.test.filter(({ key }) => !options.fit.some((shared) => shared.key === key));
  forms[TEST]?.show({ ...fieldsOf(own, strategies), investor: INVESTOR }, settings);
  forms[FIT]?.show(fieldsOf(options.fit), settings);
}

/** @param {number} first */
async function run(first) {
  const signal = takeThread();
  due = Math.min(due, first);
  setFitted(undefined);
  if (due <= TEST) comparison.root.classList.add("old");
  for (const view of views.slice(due)) {
    view.bar.hide();
    view.markOld(true);
  }
  views[READ].root.hidden = false;
  while (due < DONE) {
    const step = due;
    const view = views[step];
    view.markBusy(true);
    view.bar.work(() => controller.abort());
    try {
      const watch = { signal, onProgress: (/** @type {number} */ done) => view.bar.advance(done) };
      const mayGoOn = show(step, await runJob(view.job, request(), watch, reading.source.files));
      view.bar.hide();
      view.markOld(false);
      if (!mayGoOn) return;
    } catch (problem) {
      if (signal !== controller.signal) return;
      const { field } = /** @type {Problem} */ (problem);
      if (signal.aborted || field === undefined) return interrupted(step, problem, () => run(step));
      if (step === READ) {
        view.bar.hide();
        return reading.refuse(/** @type {Problem} */ (problem));
      }
      refuse(step, /** @type {Problem} */ (problem));
    } finally {
      if (signal === controller.signal) view.markBusy(false);
    }
    due = step + 1;
  }
  setText(byId("spoken"), "The prices have been read, tested and fitted.");
}

function request() {
  return {
    source: reading.source,
    settings: { ...settings, scenario: settings.investor && state.scenario },
  };
}

/**
 * @param {number} step
 * @param {any} result
 * @returns {boolean} whether the next step can follow
 */
function show(step, result) {
  if (step === READ) return showReading(result);
  if (step === TEST) showTest(result);
  else {
    setFitted(result.scenario);
    const { notes } = result.figure;
    views[FIT].show({ notes: notes.slice(0, 1) }, { ...result.figure, notes: notes.slice(1) });
  }
  return true;
}

/** @param {Findings} findings */
function showReading(findings) {
  options = findings.options;
  // One asset and several have different strategies.
  if (hasAssets !== (hasAssets = reading.source.options.assets !== undefined))
    settings.benchmark = settings.holding = settings.model = undefined;
  showSettings();
  reading.show(findings);
  if (findings.figure) views[READ].show(...summarised(findings.figure));
  else views[READ].show({});
  const appears = views[TEST].root.hidden && findings.can_be_held;
  views[TEST].root.hidden = views[FIT].root.hidden = !findings.can_be_held;
  if (!findings.can_be_held) comparison.show(undefined);
  // The verdict comes above, but a reader who is ticking boxes is left at them.
  if (appears && !document.activeElement?.matches("#prices-assets input"))
    byId("prices-study").scrollIntoView();
  return findings.can_be_held;
}

/** @param {Tested} tested */
function showTest(tested) {
  strategies = tested.comparisons.map(([name]) => name);
  showSettings();
  views[TEST].show(tested.verdict, tested.numbers);
  comparison.show(tested);
}

/**
 * A history that is too short for one step may still do for the next.
 * @param {number} step
 * @param {Problem} problem
 */
function refuse(step, problem) {
  const notes = forms[step]?.refuse(problem) ? [] : [{ text: explain(problem), warning: true }];
  views[step].show({ notes });
  if (step === TEST) comparison.show(undefined);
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
  byId("prices-years").hidden = true;
  setEnabled(byId("prices-adopt"), scenario !== undefined);
}

onPress("prices-adopt", () => {
  if (!fitted) return;
  choose(fitted);
  if (hasAssets) byId("prices-years").hidden = false;
  else byId("lab").scrollIntoView();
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
  resting = setTimeout(() => run(TEST), REST_MS);
});
