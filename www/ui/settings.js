// Controls for the scenario, made from Rust's declaration of its parameters.
/** @import { Parameter, Scenario } from "../types.js" */
import { core } from "../engine/core.js";
import { imported } from "../engine/download.js";
import { record } from "../state/address.js";
import { draftOf, refusalAt, withText } from "../state/draft.js";
import { followScenario, state, update } from "../state/store.js";
import { Control } from "./control.js";
import { all, element } from "./dom.js";
import { applies } from "./field-names.js";
import { tell, warn } from "./notice.js";

export { applies };

/** A slider enters the history once it has rested this long. */
const REST_MS = 300;
const WITH_COSTS =
  "With a trading cost, the temperature is 0 and the learner is the any-market one.";

/** @type {ReturnType<typeof setTimeout> | undefined} */
let resting;

/**
 * The settings that a group of controls shows and changes.
 * @typedef {object} Source
 * @property {Scenario} scenario
 * @property {(follower: (scenario: Scenario) => void) => void} follow
 * @property {(scenario: Scenario, dragging: boolean) => void} edit
 */

/** @typedef {Pick<Control, "root" | "show" | "refuse">} Shown */

/** @type {Source} */
export const LAB_SETTINGS = {
  get scenario() {
    return state.scenario;
  },
  follow: followScenario,
  edit(scenario, dragging) {
    clearTimeout(resting);
    const { trading, investor, training } = state.scenario;
    const differs = investor.m > 0 || training.learner !== "general";
    if (scenario.trading && !trading && differs) tell(WITH_COSTS);
    update({ scenario });
    if (dragging) resting = setTimeout(record, REST_MS);
    else record();
  },
};

/**
 * `parameter`, with a slider over the domain if it is where a custom market's factor starts.
 * @param {Parameter} parameter
 * @param {Scenario} scenario
 * @returns {Parameter}
 */
export function fitted(parameter, { market: { domain } }) {
  if (parameter.path !== "market.start" || !domain) return parameter;
  const [min, max] = domain;
  return { ...parameter, slider: { min, max, log: min > 0 && max >= 100 * min } };
}

/**
 * Fills each element whose `data-settings` lists paths (`investor.m`), groups (`market`) or the
 * word `advanced`, which stands for the parameters that groups leave out.
 * @param {string} within a selector for the part of the page
 * @param {Parameter[]} parameters
 * @param {(container: HTMLElement) => Source | undefined} [sourceOf] if it is not the lab
 */
export function mountSettings(within, parameters, sourceOf) {
  for (const container of all(`${within} [data-settings]`)) {
    const wanted = (container.dataset.settings ?? "").split(" ");
    /** @param {string} word */
    const named = (word) =>
      parameters.filter(
        ({ path, advanced }) =>
          word === path || word === (advanced ? "advanced" : path.split(".")[0]),
      );
    mountGroup(container, wanted.flatMap(named), sourceOf?.(container) ?? LAB_SETTINGS);
  }
}

/**
 * @param {HTMLElement} container
 * @param {Parameter[]} parameters
 * @param {Source} source
 */
function mountGroup(container, parameters, source) {
  /** @type {Map<Parameter, { range: string, control: Shown }>} */
  const controls = new Map();
  const showConstants = constantSliders(source);
  source.follow((scenario) => {
    /** @type {HTMLElement | undefined} */
    let previous;
    for (const parameter of parameters) {
      if (!applies(parameter, scenario)) {
        controls.get(parameter)?.control.root.remove();
        if (parameter.kind === "constants") showConstants(scenario);
        continue;
      }
      const [old, field] = [controls.get(parameter), fitted(parameter, scenario)];
      const range = JSON.stringify(field.slider ?? null);
      const control = old?.range === range ? old.control : makeControl(field, source);
      if (control !== old?.control) old?.control.root.remove();
      controls.set(parameter, { range, control });
      // Controls that stay are not moved, so that they keep the focus.
      if (!control.root.isConnected) {
        if (previous) previous.after(control.root);
        else container.prepend(control.root);
      }
      previous = control.root;
      showValue(control, scenario, parameter.path);
      if (parameter.kind === "constants") previous = showConstants(scenario, previous);
    }
  });
}

/**
 * Keeps a slider for each of the market's constants, after the field that lists them.
 * @param {Source} source
 * @returns {(scenario: Scenario, after?: HTMLElement) => HTMLElement | undefined} the last of them
 */
function constantSliders(source) {
  /** @type {Map<string, { parameter: Parameter, control: Shown }>} */
  let shown = new Map();
  return (scenario, after) => {
    const earlier = shown;
    shown = new Map();
    /** @type {Parameter[]} */
    const constants = core.describeConstants(scenario);
    for (const parameter of constants) {
      const { path } = parameter;
      const old = earlier.get(path);
      // A slider keeps its range while the value stays in it, or it would run from the pointer.
      const { min = 0, max = 0 } = old?.parameter.slider ?? {};
      const value = sliderValue(scenario, path);
      const entry =
        old && min <= value && value <= max
          ? old
          : { parameter, control: makeControl(parameter, source) };
      shown.set(path, entry);
      if (!entry.control.root.isConnected) after?.after(entry.control.root);
      showValue(entry.control, scenario, path);
      after = entry.control.root;
    }
    for (const [path, old] of earlier) if (shown.get(path) !== old) old.control.root.remove();
    return after;
  };
}

/**
 * Shows what is typed and refused, or else the scenario's value.
 * @param {Shown} control
 * @param {Scenario} scenario
 * @param {string} path
 */
function showValue(control, scenario, path) {
  const [refusal, value] = [refusalAt(scenario, path), sliderValue(scenario, path)];
  if (!refusal) return control.show(core.fieldText(scenario, path), value);
  const text = String(refusal.values[path]);
  control.show(text, Number.isFinite(Number(text)) ? Number(text) : value);
  control.refuse(refusal.problem);
}

/**
 * @param {Parameter} parameter
 * @param {Source} source
 * @returns {Shown}
 */
function makeControl(parameter, source) {
  if (parameter.kind === "assets") {
    // The table follows the scenario by itself, once it has arrived.
    const root = element("div", { class: "asset-table" });
    imported(import("./asset-table.js")).then((table) => table.mountAssetTable(root, source), warn);
    return { root, show() {}, refuse() {} };
  }
  const { path } = parameter;
  /** @type {{ from: Scenario, to: Scenario } | undefined} */
  let drag;
  return new Control(path, parameter, (text, dragging) => {
    // A drag starts from one scenario throughout, so that passing η = 1 does not lose the learner.
    const now = source.scenario;
    let from = drag?.to === now ? drag.from : now;
    let to = withText(from, path, text);
    // A refusal must not take back what has been accepted since then.
    if (from !== now && draftOf(to).some(({ key }) => key === path || !refusalAt(now, key)))
      [from, to] = [now, withText(now, path, text)];
    drag = { from, to };
    source.edit(to, dragging);
  });
}

/**
 * @param {Scenario} scenario
 * @param {string} path
 * @returns {number}
 */
function sliderValue(scenario, path) {
  const value = path.split(".").reduce((part, key) => part?.[key], /** @type {any} */ (scenario));
  if (typeof value === "number") return value;
  return /(upper|budget)$/.test(path) ? Number.MAX_VALUE : -Number.MAX_VALUE;
}
