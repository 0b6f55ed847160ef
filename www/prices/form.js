/** @import { Fields } from "./fields.js" */
/** @import { Field } from "../types.js" */
/** @import { Refusal, Values } from "./types.js" */
import { Control } from "../ui/control.js";
import { all, element, newId } from "../ui/dom.js";

/** A group of settings whose choices follow the file. */
export class Form {
  /** @type {Map<string, { spelled: string, control: Control }>} */
  #controls = new Map();
  #root;
  #onEdit;

  /**
   * @param {HTMLElement} root
   * @param {(key: string, text: string) => void} onEdit
   */
  constructor(root, onEdit) {
    this.#root = root;
    this.#onEdit = onEdit;
  }

  /**
   * A control whose field is the same stays in place, and so keeps the focus and what is being typed.
   * @param {Fields} fields
   * @param {Values} values
   * @param {Refusal} [problem] it is shown under the setting that it names, if that is here
   */
  show(fields, values, problem) {
    for (const [key, { spelled, control }] of this.#controls) {
      if (spelled === JSON.stringify(fields[key])) continue;
      control.root.remove();
      this.#controls.delete(key);
    }
    Object.entries(fields).forEach(([key, field], place) => {
      let control = this.#controls.get(key)?.control;
      if (!control) {
        control = new Control(key, field, (text) => this.#onEdit(key, text.trim()));
        suggest(control, field);
        this.#controls.set(key, { spelled: JSON.stringify(field), control });
        this.#root.insertBefore(control.root, this.#root.children[place] ?? null);
      }
      const typing = control.root.querySelector("input:focus");
      if (typing instanceof HTMLInputElement) control.accept(typing.value);
      else control.show(String(values[key] ?? ""), NaN);
      // Under its own control, a message need not begin with that control's name.
      if (problem?.field === key)
        control.refuse(Object.assign(new Error(), problem, { message: afterName(problem) }));
    });
  }

  /** @param {string} key */
  has(key) {
    return this.#controls.has(key);
  }

  /** @param {string} key */
  focus(key) {
    const root = this.#controls.get(key)?.control.root;
    root?.closest("details")?.setAttribute("open", "");
    if (root) all("input, select", root)[0].focus();
  }
}

/** @param {Refusal} problem */
function afterName({ message }) {
  return message.replace(/^“[^”]*”: (.)/, (_, first) => first.toUpperCase());
}

/**
 * Lets a text field offer the words that it takes.
 * @param {Control} control
 * @param {Field} field
 */
function suggest({ root }, { kind, choices = [] }) {
  if (kind === "choice" || choices.length === 0) return;
  const words = element("datalist", { id: newId() }, ...choices.map((x) => new Option(x.value)));
  root.querySelector("input")?.setAttribute("list", words.id);
  root.append(words);
}
