// The study's figures, which join the page with this module. Each shows a little and folds the rest.
/** @import { Figure } from "../types.js" */
/** @import { Remedy } from "./types.js" */
import { FigureView } from "../figures/view.js";
import { all, button, byId } from "../ui/dom.js";
import "./steps.css";
import markup from "./steps.html?raw";

/** The space, in characters, for the sentence that leads a card. */
const LEAD_LENGTH = 80;

byId("prices").insertAdjacentHTML("beforeend", markup);

/** @type {Figure} */
const NOTHING = { charts: [], tables: [], notes: [] };

/** @typedef {{ brief?: Partial<Figure>, rest?: Partial<Figure>, remedies?: Remedy[] }} Contents */

export class Card {
  #brief;
  #rest;
  #onRemedy;
  /** @type {unknown[] | undefined} */
  #drawnFrom;

  /**
   * @param {string} name
   * @param {(remedy: Remedy) => void} onRemedy
   */
  constructor(name, onRemedy) {
    this.root = byId(`prices-${name}`);
    this.#brief = new FigureView(all(".brief", this.root)[0], { charts: 0, caption: LEAD_LENGTH });
    this.#rest = new FigureView(all(".rest", this.root)[0], { charts: 0 });
    this.#onRemedy = onRemedy;
    this.bar = this.#brief.bar;
  }

  /**
   * Draws again only if one of the answers is another than last time.
   * @param {unknown[]} answers all that `contents` reads
   * @param {() => Contents} contents the first plain note of `brief` leads
   */
  show(answers, contents) {
    if (this.#drawnFrom?.every((each, at) => each === answers[at])) return;
    this.#drawnFrom = answers;
    const { brief, rest, remedies = [] } = contents();
    this.#brief.show({ ...NOTHING, ...brief });
    this.#rest.show({ ...NOTHING, ...rest });
    for (const note of all(".numbers, .findings > p:not(.title)", this.root))
      note.replaceChildren(...withButtons(note.textContent ?? "", remedies, this.#onRemedy));
  }
}

/**
 * A message in which each remedy is a button.
 * @param {string} text
 * @param {Remedy[]} remedies
 * @param {(remedy: Remedy) => void} onRemedy
 */
export function withButtons(text, remedies, onRemedy) {
  return text.split(/(“[^”]*”)/).map((part) => {
    const remedy = remedies.find(({ words }) => words === part);
    return remedy ? button(part.slice(1, -1), () => onRemedy(remedy), { class: "link" }) : part;
  });
}
