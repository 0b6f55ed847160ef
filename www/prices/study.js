// The study of a reader's prices. The inputs are its only state that matters: `update` starts
// whatever they still lack, and shows only the answers that were made from them.
/** @import { Answer, Findings, Fitted, Inputs, Remedy, Source, Tested, Values } from "./types.js" */
/** @import { Figure, Scenario } from "../types.js" */
/** @typedef {{ source: Source, settings: object }} Request */
import { choose } from "../state/address.js";
import { followScenario, state } from "../state/store.js";
import { all, byId, setEnabled, setText } from "../ui/dom.js";
import { dismiss, offer, onPress, tell } from "../ui/notice.js";
import { onPick } from "../ui/prices.js";
import { Card } from "./card.js";
import { Comparison } from "./comparison.js";
import { noTradeRegion, runJob } from "./engine.js";
import { INVESTOR, fieldsOf, strategyField } from "./fields.js";
import { Form } from "./form.js";
import { NO_INPUTS, withExample, withFile, withOption, withPrices, withSetting } from "./inputs.js";
import { Reading } from "./reading.js";
import * as results from "./results.js";
import { Task } from "./task.js";

/** A slider of the lab must rest this long before its investor is tested. */
const REST_MS = 400;
/** The options whose control on the page goes by another name. */
const CONTROLS = new Map([
  ["factor_column", "factor"],
  ["rate_column", "rate"],
  ["scenario", "investor"],
]);

let inputs = NO_INPUTS;
/** The lab's scenario, as it was when its investor last came to rest. */
let lab = state.scenario;
/** The task that is being done. With `ended`, it was stopped or has failed.
 * @type {{ task: Task<any, any>, key: string, controller: AbortController, ended?: unknown } | undefined} */
let work;
/** The fit that the lab was given.
 * @type {Fitted | undefined} */
let adopted;

const prices = () => inputs.source.files.prices;
/** @type {Task<{ source: Source }, Findings>} */
const read = new Task(
  prices,
  () => prices() && { source: inputs.source },
  (request, watch) => runJob("read", request, watch),
);
/** @type {Task<Request, Tested>} */
const test = new Task(
  prices,
  () => requestWith(inputs.settings),
  (request, watch) => runJob("test", request, watch),
);
/** @type {Task<Request, Fitted>} */
const fit = new Task(
  prices,
  () => requestWith({ model: inputs.settings.model, cost_bp: inputs.settings.cost_bp }),
  (request, watch) => runJob("fit", request, watch),
);
/** @type {Task<Scenario, Figure>} */
const region = new Task(
  prices,
  () => {
    const scenario = test.current?.value?.schedules && fit.current?.value?.scenario;
    return scenario && "trading" in scenario ? scenario : undefined;
  },
  noTradeRegion,
);

const reading = new Reading(change, applyRemedy);
const [verdictCard, todayCard, schedulesCard, fitCard] = ["test", "today", "schedules", "fit"].map(
  (name) => new Card(name, applyRemedy),
);
const comparison = new Comparison((strategy, ofHoldings) => {
  const request = { source: inputs.source, ...test.lastRequest, strategy, ofHoldings };
  return runJob("byDate", request, { signal: new AbortController().signal });
});
const [testForm, schedulesForm, fitForm] = ["test", "schedules", "fit"].map(
  (name) => new Form(byId(`prices-${name}-settings`), set),
);
/** In the order in which they are done, each with the card that shows its progress.
 * @type {Map<Task<any, any>, Card>} */
const CARDS = new Map();
CARDS.set(read, reading.card).set(test, verdictCard).set(fit, fitCard).set(region, schedulesCard);

/** @param {File[]} files the prices, and any that came with them */
export function open(files) {
  begin((given) => withPrices(given, files));
}

export function openExample() {
  begin(withExample);
}

/** @param {(inputs: Inputs) => Inputs} edit */
function begin(edit) {
  // Whatever was said of an earlier file is not about this one.
  dismiss();
  change(edit);
  byId("prices-study").scrollIntoView();
}

/** @param {(inputs: Inputs) => Inputs} edit */
function change(edit) {
  inputs = edit(inputs);
  update();
}

/**
 * @param {string} key an option of the test or the fit
 * @param {string} text
 */
function set(key, text) {
  if (key === "investor") lab = state.scenario;
  change((given) => withSetting(given, key, text));
}

/**
 * @param {Values} settings
 * @returns {Request | undefined}
 */
function requestWith(settings) {
  if (!read.current?.value?.can_be_held) return undefined;
  const scenario = inputs.settings.investor && lab;
  return { source: inputs.source, settings: { ...settings, scenario } };
}

function update() {
  const due = [...CARDS.keys()].find((task) => task.isDue);
  if (work?.task !== due || work?.key !== due?.key) {
    work?.controller.abort();
    work = undefined;
    if (due) start(due);
  }
  render();
}

/** @param {Task<any, any>} task */
async function start(task) {
  const controller = new AbortController();
  /** @type {NonNullable<typeof work>} */
  const own = (work = { task, key: task.key, controller });
  const onProgress = (/** @type {number} */ done) => CARDS.get(task)?.bar.advance(done);
  try {
    await task.run({ signal: controller.signal, onProgress });
    if (task === fit) setText(byId("spoken"), "The prices have been read, tested and fitted.");
  } catch (problem) {
    own.ended = problem;
  }
  if (work === own) update();
}

/**
 * A task's answer. While work goes on, an earlier one for the same file keeps its place, marked as old.
 * @template Value
 * @param {Task<any, Value>} task
 * @returns {Answer<Value> | undefined}
 */
function shown(task) {
  return task.current ?? (work && !work.ended && task.earlier?.value ? task.earlier : undefined);
}

function render() {
  const [found, tested, fitted] = [shown(read), shown(test), shown(fit)];
  const canBeHeld = Boolean(found?.value?.can_be_held);
  const value = canBeHeld ? tested?.value : undefined;
  reading.show(inputs, read.current, found, read.lastValue);
  verdictCard.show([tested], () => results.verdict(tested));
  todayCard.show([tested], () => results.today(tested));
  schedulesCard.show([tested, region.current], () => results.schedules(tested, region.current));
  fitCard.show([fitted], () => results.fit(fitted));
  comparison.show(value);
  reading.card.root.hidden = !prices();
  verdictCard.root.hidden = !canBeHeld;
  fitCard.root.hidden = !canBeHeld || (!fitted && work?.task !== fit);
  todayCard.root.hidden = !value;
  schedulesCard.root.hidden = !value?.schedules;

  reading.card.root.classList.toggle("old", found !== read.current);
  for (const { root } of [verdictCard, todayCard, schedulesCard, comparison])
    root.classList.toggle("old", tested !== test.current);
  fitCard.root.classList.toggle("old", fitted !== fit.current);
  setEnabled(byId("prices-adopt"), Boolean(fit.current?.value));
  byId("prices-years").hidden = !adopted || adopted !== fit.current?.value;
  renderSettings();
  for (const [task, card] of CARDS) renderProgress(card, work?.task === task ? work : undefined);
}

function renderSettings() {
  const { settings } = inputs;
  const { test: ofTest = [], fit: ofFit = [] } = read.lastValue?.options ?? {};
  const strategies = test.lastValue?.comparisons.map(([name]) => name) ?? [];
  const own = ofTest.filter(({ key }) => !ofFit.some((shared) => shared.key === key));
  const benchmarks = [...new Set([strategies, settings.benchmark ?? []].flat())];
  const problem = test.current?.problem;
  testForm.show({ ...fieldsOf(own, benchmarks), investor: INVESTOR }, settings, problem);
  const schedules = settings.schedules ?? test.lastValue?.foremost;
  schedulesForm.show(
    { schedules: strategyField(strategies, "Whose targets each rule follows.") },
    { schedules },
  );
  fitForm.show(fieldsOf(ofFit), settings, fit.current?.problem);
}

/**
 * @param {Card} card
 * @param {typeof work} own
 */
function renderProgress({ root, bar }, own) {
  const isBusy = own !== undefined && !own.ended;
  root.setAttribute("aria-busy", String(isBusy));
  const goOn = () => {
    work = undefined;
    update();
  };
  if (!own) bar.hide();
  else if (isBusy) bar.work(() => own.controller.abort());
  else if (own.controller.signal.aborted) bar.say("Stopped.", "Go on", goOn);
  else bar.say(...offer(own.ended, goOn));
}

/**
 * Sets the value that a message proposes, or else takes the reader to the option's control.
 * @param {Remedy} remedy
 */
function applyRemedy({ option, value }) {
  const key = CONTROLS.get(option) ?? option;
  const isOfReading = key === "assets" || reading.forms.some((form) => form.has(key));
  if (value !== null && isOfReading) return change((given) => withOption(given, key, value));
  if (value !== null) return set(key, value);
  const form = [...reading.forms, testForm, schedulesForm, fitForm].find((each) => each.has(key));
  if (form) return form.focus(key);
  const target =
    all(`#${key}-pick, #prices-${key}:not([hidden]) input`)[0] ?? byId("prices-series");
  target.closest("details")?.setAttribute("open", "");
  target.focus();
}

for (const slot of /** @type {const} */ (["factor", "rate", "weights"]))
  onPick(slot, ([file]) => change((given) => withFile(given, slot, file)));

onPress("prices-adopt", () => {
  const fitted = fit.current?.value;
  if (!fitted) return;
  choose(fitted.scenario);
  if (inputs.source.options.assets) adopted = fitted;
  else byId("lab").scrollIntoView();
  render();
  const market = "trading" in fitted.scenario ? "your market and your cost" : "your market";
  tell(
    `The lab and the article now speak of ${market}. The link holds that, and none of the data.`,
  );
});

/** @type {ReturnType<typeof setTimeout> | undefined} */
let resting;
followScenario((scenario) => {
  clearTimeout(resting);
  const { investor } = inputs.settings;
  if (investor && JSON.stringify(scenario.investor) !== JSON.stringify(lab.investor))
    resting = setTimeout(() => set("investor", String(inputs.settings.investor ?? "")), REST_MS);
});
