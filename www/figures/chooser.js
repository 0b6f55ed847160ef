// Which settings a figure shows: one of its named cases, or the lab's. Under a named case the
// figure's controls change that figure alone.
/** @import { Options, Preset, Scenario } from "../types.js" */
import { core } from "../engine/core.js";
import { choose } from "../state/address.js";
import { followScenario, hasOwnMarket, state } from "../state/store.js";
import { all, button, element, setText } from "../ui/dom.js";
import { tell } from "../ui/notice.js";
import { LAB_SETTINGS } from "../ui/settings.js";

/**
 * A figure opens on its first case, and has the lab's settings as its last.
 * @typedef {object} Cases
 * @property {{ name: string, preset: string, set?: Options, options?: Options }[]} [cases]
 *   `set` changes the preset, and `options` says where the figure's own controls start
 * @property {string[]} [see] what to notice in each case. Its numbers come from the result instead
 * @property {string} [aboutLab] what the figure takes from the lab, if not all of its settings
 */

const LAB_CASE = "The lab’s settings";
const ABOUT_LAB = "These are the lab’s own settings: a change here is a change there.";

/** @type {WeakMap<Element, Chooser>} */
const choosers = new WeakMap();

/** @param {Element} part of a figure, or the figure itself */
export function chooserOf(part) {
  return choosers.get(part.closest("[data-figure]") ?? part);
}

export class Chooser {
  /** @type {{ scenario: Scenario, link: string } | undefined} nothing while it follows the lab */
  #own;
  /** @type {((scenario: Scenario) => void)[]} */
  #followers = [];
  /** Whether the reader has picked a case here, or moved a control. */
  #touched = false;
  #selected = -1;
  #about = element("span");
  #adopt = button("Open in the lab", () => this.#sendToLab(), { class: "link" });
  #root;
  #aboutLab;
  #cases;
  #presets;
  #buttons;
  #captions;
  #onChange;

  /**
   * @param {HTMLElement} root a figure that has its view, and a caption that is true of any settings
   * @param {Cases} cases
   * @param {Preset[]} presets
   * @param {(options?: Options) => void} onChange is given the options of a case that is new
   */
  constructor(root, { cases = [], see = [], aboutLab = ABOUT_LAB }, presets, onChange) {
    this.#root = root;
    this.#aboutLab = aboutLab;
    choosers.set(root, this);
    this.#cases = cases;
    this.#presets = presets;
    this.#onChange = onChange;
    this.#buttons = [...cases.map(({ name }) => name), LAB_CASE].map((name, index) =>
      button(name, () => this.pick(index)),
    );
    const [caption] = all("figcaption", root);
    this.#captions = [
      ...see.map((text) => element("p", {}, text)),
      element("p", {}, ...caption.childNodes),
    ];
    // All of them lie in one place, so that the charts stay put whichever is shown.
    caption.append(element("div", { class: "stack" }, ...this.#captions));
    caption.after(
      element("div", { class: "cases", role: "group", "aria-label": "Case" }, ...this.#buttons),
    );
    const about = element("p", { class: "help about-case" }, this.#about, " ", this.#adopt);
    root.lastElementChild?.before(about);
  }

  /** Opens on the first case, and goes over to the lab whenever that gets a market of its own. */
  start() {
    let market = "";
    followScenario((scenario) => {
      const isNew = market !== (market = JSON.stringify(scenario.market));
      let wanted = this.#selected;
      if (isNew && hasOwnMarket()) wanted = this.#cases.length;
      else if (!this.#touched && isNew) wanted = 0;
      if (!this.#own) this.#root.classList.remove("changed-here");
      if (wanted !== this.#selected) this.#select(wanted);
      else if (!this.#own) this.#announce();
    });
  }

  get scenario() {
    return (this.#own ?? state).scenario;
  }

  get link() {
    return (this.#own ?? state).link;
  }

  get showsLab() {
    return !this.#own;
  }

  /** The place of the case that is shown. The last is the lab's. */
  get selected() {
    return this.#selected;
  }

  showLab() {
    this.pick(this.#cases.length);
  }

  /** @param {number} index the last is the lab's */
  pick(index) {
    this.#touched = true;
    this.#select(index);
  }

  /** @param {(scenario: Scenario) => void} follower */
  follow(follower) {
    this.#followers.push(follower);
    follower(this.scenario);
  }

  /**
   * @param {Scenario} scenario
   * @param {boolean} dragging
   */
  edit(scenario, dragging) {
    this.#touched = true;
    if (this.#own) {
      this.#own = { scenario, link: core.toLink(scenario) };
      setText(this.#about, "Changed in this figure only. Press the case to go back.");
      this.#announce();
    } else LAB_SETTINGS.edit(scenario, dragging);
    this.markChanged();
  }

  /** What a case says to see need not hold once the reader has changed it. */
  markChanged() {
    this.#touched = true;
    this.#showCaption(this.#cases.length);
    // If the change leaves nothing to draw, the controls that can undo it must stay.
    this.#root.classList.add("changed-here");
  }

  /** @param {number} index */
  #select(index) {
    const named = this.#cases.at(index);
    const preset = this.#presets.find(({ id }) => id === named?.preset);
    this.#selected = index;
    this.#own = undefined;
    this.#root.classList.remove("changed-here");
    let about = this.#aboutLab;
    if (named && preset) {
      const changes = Object.entries(named.set ?? {});
      const scenario = changes.reduce(
        (before, [field, value]) => core.setField(before, field, String(value)),
        preset.scenario,
      );
      this.#own = { scenario, link: core.toLink(scenario) };
      about = [`From “${preset.title}”`, ...changes.map((pair) => pair.join(" "))].join(", ");
      about += ". Changes stay in this figure.";
    }
    this.#buttons.forEach((each, at) => each.setAttribute("aria-pressed", String(at === index)));
    this.#showCaption(index);
    setText(this.#about, about);
    this.#adopt.classList.toggle("spacer", !named);
    this.#announce(named?.options ?? {});
  }

  /** @param {number} index */
  #showCaption(index) {
    this.#captions.forEach((each, at) => each.classList.toggle("spacer", at !== index));
  }

  /** @param {Options} [options] */
  #announce(options) {
    for (const follower of this.#followers) follower(this.scenario);
    this.#onChange(options);
  }

  #sendToLab() {
    choose(this.scenario);
    this.showLab();
    this.#buttons[this.#cases.length].focus({ preventScroll: true });
    tell("The lab now has these settings. Back restores the ones before.");
  }
}
