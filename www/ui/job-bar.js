import { button, element, setText } from "./dom.js";
import { inWords } from "./field-names.js";

/** A strip that floats over a result: progress with Stop, or a message with a way to go on. */
export class JobBar {
  #text = element("span", { "aria-live": "polite" });
  #progress = element("progress", { "aria-label": "Progress of the computation" });
  /** @type {(() => void) | undefined} */
  #action;
  #button = button("", () => this.#action?.());

  constructor() {
    this.root = element("div", { class: "job" }, this.#text, this.#progress, this.#button);
    this.hide();
  }

  /** @param {() => void} stop */
  work(stop) {
    this.say("Computing", "Stop", stop);
    this.#progress.removeAttribute("value");
    this.#progress.hidden = false;
    this.root.classList.add("working");
  }

  /** @param {number} fraction */
  advance(fraction) {
    this.#progress.value = fraction;
  }

  /**
   * @param {string} text
   * @param {string} [label]
   * @param {() => void} [action]
   */
  say(text, label = "", action = undefined) {
    this.root.hidden = false;
    this.#progress.hidden = true;
    this.root.classList.remove("working");
    this.#button.hidden = !action;
    this.#action = action;
    setText(this.#text, inWords(text));
    setText(this.#button, label);
  }

  hide() {
    this.root.hidden = true;
  }
}
