/** @import { Field, Problem } from "../types.js" */
import { element, newId } from "./dom.js";
import { inWords } from "./field-names.js";
import { explain } from "./notice.js";
import { Slider } from "./slider.js";

/** A list or a formula with more characters than this takes a whole row. */
const MOST_IN_A_COLUMN = 24;

/** One setting: its name and symbol, a field, a slider, a line of help and space for an error. */
export class Control {
  #input;
  #slider;
  #error;
  #key;

  /**
   * @param {string} key what errors call the setting
   * @param {Field} field
   * @param {(text: string, dragging: boolean) => void} onEdit throws if the text is refused
   */
  constructor(key, field, onEdit) {
    this.#key = key;
    const id = newId();
    const described = `${id}-help ${id}-error`;
    /** @type {(text: string, dragging: boolean) => void} */
    const edit = (text, dragging) => {
      try {
        onEdit(text, dragging);
      } catch (problem) {
        this.#input.value = text;
        this.#fitText();
        this.refuse(problem);
      }
    };

    this.#input = field.kind === "choice" ? menu(field) : textField(field.kind);
    this.#input.id = id;
    this.#input.setAttribute("aria-describedby", described);
    this.#input.addEventListener("change", () => edit(this.#input.value, false));
    this.#input.addEventListener("input", () => this.#fitText());
    this.#error = element("p", { class: "error", id: `${id}-error`, "aria-live": "polite" });

    const label = element("label", { for: id }, field.name);
    if (field.symbol) label.append(" ", element("span", { class: "symbol" }, field.symbol));
    this.root = element(
      "div",
      { class: `control ${field.kind}`, "data-key": key },
      label,
      this.#input,
    );
    if (field.slider) {
      const whole = field.kind === "integer";
      this.#slider = new Slider(field.slider, whole, (value) => edit(String(value), true));
      this.#slider.input.setAttribute("aria-label", `${field.name}, slider`);
      this.#slider.input.setAttribute("aria-describedby", described);
      this.root.append(this.#slider.input);
    }
    this.root.append(element("p", { class: "help", id: `${id}-help` }, field.help), this.#error);
  }

  /**
   * Shows an accepted value, in place of any error.
   * @param {string} text
   * @param {number} value for the slider
   */
  show(text, value) {
    this.#input.value = text;
    this.#fitText();
    const isLine = this.root.matches(".formula, .constants, .list");
    this.root.classList.toggle("wide", isLine && text.length > MOST_IN_A_COLUMN);
    this.#slider?.show(value, text || "none");
    this.accept(text);
  }

  #fitText() {
    this.#input.style.setProperty("--characters", String(this.#input.value.length));
  }

  /**
   * Drops the error, if the field holds the text that has now been accepted.
   * @param {string} text
   */
  accept(text) {
    if (this.#input.value !== text) return;
    this.#input.removeAttribute("aria-invalid");
    this.#error.replaceChildren();
  }

  /**
   * Says why the text in the field was refused, and in a formula marks where.
   * @param {unknown} problem
   */
  refuse(problem) {
    const input = this.#input;
    input.setAttribute("aria-invalid", "true");
    const { field, position } = /** @type {Problem} */ (problem);
    // Under its own field, a message need not begin with that field's name.
    const [message, own] = [explain(problem), `${inWords(this.#key)}: `];
    const rest = message.startsWith(own) && message.slice(own.length);
    this.#error.replaceChildren(
      rest ? rest.replace(/^[a-z](?=[a-z])/, (first) => first.toUpperCase()) : message,
    );
    const isAboutAnother = field && field !== this.#key;
    if (typeof position !== "number" || isAboutAnother || !(input instanceof HTMLInputElement))
      return;
    const text = input.value;
    const [culprit = " "] = text.slice(position);
    const end = position + culprit.length;
    const marked = element("mark", {}, culprit);
    this.#error.prepend(element("code", {}, text.slice(0, position), marked, text.slice(end)));
    if (document.activeElement === input) input.setSelectionRange(position, end);
  }
}

/** @param {Field} field */
function menu({ choices = [] }) {
  const options = choices.map(({ value, label }) => element("option", { value }, label));
  return element("select", {}, ...options);
}

/**
 * Not a number input, which would refuse `5%` and `0,5`, or on a phone lack a minus sign.
 * @param {Field["kind"]} [kind]
 */
export function textField(kind) {
  const attributes = { type: "text", autocomplete: "off", autocapitalize: "off" };
  const input = element("input", { ...attributes, spellcheck: "false" });
  if (kind === "bound") input.placeholder = "none";
  return input;
}
