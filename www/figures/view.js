/** @import { Figure, Table } from "../types.js" */
/** @import { Size } from "./catalogue.js" */
import { all, byId, element, signed } from "../ui/dom.js";
import { inWords } from "../ui/field-names.js";
import { JobBar } from "../ui/job-bar.js";
import { ChartView } from "./chart.js";

/** Shows any figure's charts, tables and notes, in space that is set aside before they arrive. */
export class FigureView {
  bar = new JobBar();
  /** @type {ChartView[]} */
  #charts = [];
  #grid = element("div", { class: "charts" });
  #findings = element("div", { class: "findings" });
  /** @type {HTMLElement | undefined} the part of the caption that comes from the result */
  #numbers;

  /**
   * @param {HTMLElement} root a figure of the page
   * @param {Size} size what to expect
   */
  constructor(root, size) {
    this.root = root;
    const badge = element("p", { class: "old-badge" }, "Old: the settings have changed");
    let [area] = all(".result-area", root);
    if (!area) {
      area = element("div", { class: "result-area" });
      // A figure with a caption leads with its charts, and its controls follow them.
      root.insertBefore(area, size.caption ? (all(".controls, .buttons", root)[0] ?? null) : null);
    }
    if (root.closest("#lab")) {
      area.append(this.#grid, this.bar.root, badge);
      // The lab folds its table away, outside the figure that it belongs to.
      if (root.dataset.findings) byId(root.dataset.findings).append(this.#findings);
    } else {
      // The bar stands in for the numbers that it is computing, and so covers nothing.
      const lead = element("div", { class: "lead stack" }, this.bar.root, badge);
      if (size.caption) {
        this.#numbers = element("p", { class: "numbers" });
        lead.append(this.#numbers, element("div", { class: "spacer" }, filler(size.caption)));
      }
      area.append(lead, this.#grid);
      root.append(element("div", { class: "stack" }, spacer(size), this.#findings));
    }
    this.#setSlots(size.charts);
  }

  /** @param {Figure} figure */
  show({ charts, tables, notes }) {
    this.#setSlots(charts.length);
    this.root.classList.toggle("note-only", charts.length + tables.length === 0);
    charts.forEach((chart, index) => this.#charts[index].show(chart));
    const plain = notes.filter(({ warning }) => !warning).map(({ text }) => signed(inWords(text)));
    this.#numbers?.replaceChildren(plain.shift() ?? "");
    this.#findings.replaceChildren(
      ...notes.flatMap(({ text, warning }) =>
        warning ? element("p", { class: "warning" }, signed(inWords(text))) : [],
      ),
      ...tables.flatMap((each) => [element("p", { class: "title" }, each.title), table(each)]),
      ...plain.map((text) => element("p", {}, text)),
    );
    // The lab folds its numbers away, but a warning must be seen.
    if (notes.some(({ warning }) => warning))
      this.#findings.closest("#lab details")?.setAttribute("open", "");
  }

  /** @param {number} index */
  chart(index) {
    return this.#charts[index];
  }

  /** @param {boolean} old */
  markOld(old) {
    this.root.classList.toggle("old", old);
  }

  /** @param {boolean} busy */
  markBusy(busy) {
    this.root.setAttribute("aria-busy", String(busy));
  }

  /** @param {number} count */
  #setSlots(count) {
    for (const spare of this.#charts.splice(count)) spare.remove();
    while (this.#charts.length < count) {
      const chart = new ChartView();
      this.#charts.push(chart);
      this.#grid.append(chart.root);
    }
    this.#grid.dataset.count = String(count);
    this.root.classList.toggle("chartless", count === 0);
  }
}

/**
 * Stands in for a text to come, and wraps as it will, whatever the font and the width.
 * @param {number} length in characters
 */
function filler(length) {
  return element("p", { "data-filler": "around the ".repeat(Math.ceil(length / 11)) });
}

/**
 * An invisible stand-in for the notes and tables to come.
 * @param {Size} size
 */
function spacer({ notes = [], rows = 0 }) {
  const paragraphs = notes.map(filler);
  const lines = Array.from({ length: rows }, () => element("div", { class: "row" }));
  return element("div", { class: "findings spacer" }, ...paragraphs, ...lines);
}

/**
 * Short cells stay on one line, and sentences wrap.
 * @param {"th" | "td"} tag
 * @param {string} text
 * @param {Record<string, string>} [attributes]
 */
function cell(tag, text, attributes = {}) {
  return element(
    tag,
    text.length > 28 ? { ...attributes, class: "long" } : attributes,
    signed(text),
  );
}

/** @param {Table} contents */
function table({ title, columns, rows }) {
  const heads = columns.map((text) => (text ? cell("th", text, { scope: "col" }) : element("td")));
  const lines = rows.map(([name, ...cells]) =>
    element("tr", {}, cell("th", name, { scope: "row" }), ...cells.map((text) => cell("td", text))),
  );
  return element(
    "div",
    // A wide table scrolls by itself, and the keyboard must be able to scroll it.
    { class: "table", role: "group", tabindex: "0", "aria-label": title },
    element(
      "table",
      { "aria-label": title },
      element("thead", {}, element("tr", {}, ...heads)),
      element("tbody", {}, ...lines),
    ),
  );
}
