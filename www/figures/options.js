// A figure's own controls, which are no part of the scenario: where to look, and how hard.
/** @import { Field, Options, Parameter, Problem, Scenario } from "../types.js" */
import { core } from "../engine/core.js";
import { Control } from "../ui/control.js";
import { all } from "../ui/dom.js";

/** @typedef {Field & { initial: number | string, idle?: boolean }} Option */
/** @typedef {(scenario: Scenario, values: Options, parameters: Parameter[]) => Option} Declare */

/** @type {(name: string, help: string, initial: number, min: number, max: number) => Option} */
export const number = (name, help, initial, min, max) => {
  return { name, symbol: "", help, kind: "number", initial, slider: { min, max, log: false } };
};

/** @type {Record<string, Declare>} */
export const OPTIONS = {
  t: ({ investor }) => ({
    ...number("Time", "Years from the start.", 0, 0, investor.horizon),
    symbol: "t",
  }),
  y: (scenario) => {
    const { low, high, start, hasFactor } = core.stateRange(scenario);
    const [min, max] = [low, high].map((end) => Number(end.toPrecision(4)));
    const factor = number("Factor", "The market’s state.", start, min, max);
    return { ...factor, symbol: "y", idle: !hasFactor };
  },
};

/** The options that a figure names in `data-options`, and the counters that its buttons move. */
export class FigureOptions {
  /** @type {Options} */
  values = {};
  /** @type {Map<string, { declared: string, control: Control }>} */
  #controls = new Map();
  #container;
  #parameters;
  #declared;
  #onChange;

  /**
   * @param {HTMLElement} root
   * @param {Parameter[]} parameters
   * @param {Record<string, Declare> | undefined} further options, beside the time and the factor
   * @param {() => void} onChange
   */
  constructor(root, parameters, further, onChange) {
    this.#declared = { ...OPTIONS, ...further };
    this.#container = all("[data-options]", root).at(0);
    this.#parameters = parameters;
    this.#onChange = onChange;
    for (const button of all("[data-counter]", root)) {
      const { counter = "", add } = button.dataset;
      this.values[counter] = 0;
      button.setAttribute("aria-disabled", "false");
      button.addEventListener("click", () => {
        this.values[counter] = add ? Number(this.values[counter]) + Number(add) : 0;
        onChange();
      });
    }
  }

  /**
   * An option starts afresh when the scenario changes what it ranges over.
   * @param {Scenario} scenario
   * @param {Options} [initial] starts them all afresh, these from other values than the usual
   */
  fit(scenario, initial) {
    if (initial) Object.assign(this.values, initial);
    for (const name of this.#container?.dataset.options?.split(" ") ?? []) {
      const option = this.#declared[name](scenario, this.values, this.#parameters);
      const declared = JSON.stringify(option);
      const existing = this.#controls.get(name);
      if (existing?.declared === declared && !initial) continue;
      const control = new Control(name, option, (text) => {
        this.#set(name, option.kind === "choice" ? text : read(option, text));
        this.#onChange();
      });
      control.root.hidden = Boolean(option.idle);
      if (existing) existing.control.root.replaceWith(control.root);
      else this.#container?.append(control.root);
      this.#controls.set(name, { declared, control });
      this.#set(name, initial?.[name] ?? option.initial);
    }
  }

  /**
   * Puts an error beside the option that it is about.
   * @param {Problem} problem
   * @returns {boolean} whether there is one
   */
  refuse(problem) {
    const blamed = this.#controls.get(problem.field ?? "");
    blamed?.control.refuse(problem);
    return blamed !== undefined;
  }

  /** Shows the values in use, once a figure has accepted them. */
  accept() {
    for (const [name, { control }] of this.#controls) control.accept(String(this.values[name]));
  }

  /**
   * @param {string} name
   * @param {number | string} value
   */
  #set(name, value) {
    this.values[name] = value;
    this.#controls.get(name)?.control.show(String(value), Number(value));
  }
}

/**
 * @param {Option} option
 * @param {string} text
 */
function read({ kind, name }, text) {
  const value = core.readNumber(text, kind === "integer");
  if (kind === "integer" && !(Number.isInteger(value) && value > 0)) {
    throw new Error(`${name} must be a whole number above 0.`);
  }
  return value;
}
