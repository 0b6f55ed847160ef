// The first card: the files, what was understood of them, and the reader's corrections.
/** @import { Figure } from "../types.js" */
/** @import { Answer, Findings, Inputs, Question, Remedy } from "./types.js" */
import { button, byId, element, setText } from "../ui/dom.js";
import { AssetBoxes } from "./assets.js";
import { Card, withButtons } from "./card.js";
import { readingFields } from "./fields.js";
import { Form } from "./form.js";
import { withFile, withOption, withPrices, withoutSpare } from "./inputs.js";

/** With more choices than this, a question has a menu in place of buttons. */
const MOST_BUTTONS = 12;
/** More warnings than this would bury the verdict, so the fold has the others. */
const MOST_WARNINGS = 3;
const SECOND_FILES = /** @type {const} */ (["factor", "rate", "weights"]);

export class Reading {
  #set = (/** @type {string} */ key, /** @type {string | string[] | undefined} */ value) =>
    this.#change((inputs) => withOption(inputs, key, value));
  forms = ["series", "corrections"].map((name) => new Form(byId(`prices-${name}`), this.#set));
  #assets = new AssetBoxes(byId("prices-assets"), (assets) => this.#set("assets", assets));
  #change;
  #onRemedy;
  /** @type {Inputs | undefined} */
  #listed;
  /** @type {Answer<Findings> | undefined} */
  #asked;

  /**
   * @param {(edit: (inputs: Inputs) => Inputs) => void} change
   * @param {(remedy: Remedy) => void} onRemedy
   */
  constructor(change, onRemedy) {
    this.#change = change;
    this.#onRemedy = onRemedy;
    this.card = new Card("read", onRemedy);
  }

  /**
   * @param {Inputs} inputs
   * @param {Answer<Findings> | undefined} current the reading of these very inputs
   * @param {Answer<Findings> | undefined} shown that, or an earlier one while it is being made
   * @param {Findings | undefined} known the last reading of this file, which has its choices
   */
  show(inputs, current, shown, known) {
    const { source } = inputs;
    const figure = shown?.value?.figure;
    this.card.show([shown], () => ({
      ...(figure && summarised(figure)),
      remedies: shown?.remedies,
    }));
    const read = current?.value?.assets;
    this.#assets.show(known?.choices.assets ?? [], read?.length ? read : source.options.assets);
    this.forms.forEach((form, isCorrection) => {
      const own = known?.options.read.filter(
        (each) => each.is_correction === Boolean(isCorrection),
      );
      const fields = known && own ? readingFields(own, known.choices, source) : {};
      form.show(fields, source.options, current?.value?.question ? undefined : current?.problem);
    });
    if (this.#listed !== inputs) this.#listFiles((this.#listed = inputs));
    if (this.#asked !== current) this.#ask((this.#asked = current));
  }

  /** @param {Inputs} inputs */
  #listFiles({ source: { files }, spare }) {
    setText(byId("prices-name"), files.prices?.name ?? "");
    /** @type {(text: string, edit: (inputs: Inputs) => Inputs, label?: string) => HTMLElement} */
    const link = (text, edit, label = text) =>
      button(text, () => this.#change(edit), { class: "link", "aria-label": label });
    const used = SECOND_FILES.flatMap((slot) => {
      const remove = (/** @type {Inputs} */ inputs) => withFile(inputs, slot, undefined);
      const text = `The file of the ${slot} is ${files[slot]?.name}. `;
      const label = `Remove the file of the ${slot}`;
      return files[slot] ? element("p", {}, text, link("Remove", remove, label)) : [];
    });
    const unused = spare.map((file) => {
      const others = [files.prices ?? [], spare.filter((other) => other !== file)].flat();
      const uses = [
        ...SECOND_FILES.map((slot) => link(`As the ${slot}`, (all) => withFile(all, slot, file))),
        link("As the prices instead", (all) => withPrices(all, [file, ...others])),
        link("Leave it out", (all) => withoutSpare(all, file)),
      ];
      const text = `${file.name} came too, and is not used yet. How should it be read?`;
      const group = element("span", { class: "uses", role: "group", "aria-label": text }, ...uses);
      return element("p", { class: "warning" }, text, group);
    });
    this.#replace("prices-others", [...used, ...unused]);
  }

  /** @param {Answer<Findings> | undefined} answer */
  #ask(answer) {
    const question = answer?.value?.question;
    const text = question?.text ?? answer?.problem?.message;
    const words = withButtons(text ?? "", answer?.remedies ?? [], this.#onRemedy);
    this.#replace("prices-question", [
      ...(text ? [element("p", { class: "warning" }, ...words)] : []),
      ...(question && answer.value ? [this.#answers(question, answer.value)] : []),
    ]);
  }

  /**
   * @param {string} id
   * @param {HTMLElement[]} children
   */
  #replace(id, children) {
    // The button that was pressed is about to go, and the focus would go with it.
    if (byId(id).contains(document.activeElement)) byId("prices-name").focus();
    byId(id).replaceChildren(...children);
  }

  /**
   * @param {Question} question
   * @param {Findings} findings
   */
  #answers({ option, text, choices }, { options }) {
    const known = options.read.find(({ key }) => key === option)?.choices;
    const label = (/** @type {string} */ choice) =>
      known?.find(([value]) => value === choice)?.[1] ?? choice;
    const answers = element("div", { class: "buttons", role: "group", "aria-label": text });
    if (choices.length <= MOST_BUTTONS) {
      answers.append(...choices.map((each) => button(label(each), () => this.#set(option, each))));
    } else {
      const menu = element("select", { "aria-label": text }, new Option("Choose…", ""));
      for (const each of choices) menu.append(new Option(each, each));
      answers.append(
        menu,
        button("Read it", () => this.#set(option, menu.value)),
      );
    }
    return answers;
  }
}

/**
 * One line of what was read with its warnings, and then all else.
 * @param {Figure} figure
 */
function summarised(figure) {
  const [series, dates, rows, frequency] = figure.tables[0].rows;
  const text = `Read ${series[0]} ${series[1]}: ${rows[1]} rows, ${dates[1]}, ${frequency[1]}.`;
  const counted = text.replace(/^Read assets (\d+)/, (_, count) =>
    count === "1" ? "Read 1 asset" : `Read ${count} assets`,
  );
  const warnings = figure.notes.filter(({ warning }) => warning);
  const shown = warnings.slice(0, MOST_WARNINGS);
  const more = `The fold below has ${warnings.length - shown.length} more.`;
  const notes = [{ text: counted, warning: false }, ...shown];
  if (warnings.length > shown.length) notes.push({ text: more, warning: true });
  return { brief: { notes }, rest: { ...figure, notes: figure.notes.slice(shown.length) } };
}
