/** @import { Tested } from "./types.js" */
import { FigureView } from "../figures/view.js";
import { all, byId } from "../ui/dom.js";
import { strategyField } from "./fields.js";
import { Form } from "./form.js";

/** The charts of the one strategy that the reader picks. */
export class Comparison {
  root = byId("prices-compare");
  #view = new FigureView(all(".rest", this.root)[0], { charts: 0 });
  #form = new Form(byId("prices-compare-settings"), (_, name) => {
    this.#picked = name;
    this.#draw();
  });
  #picked = "";
  /** @type {Tested | undefined} */
  #tested;
  #byDate;

  /** @param {(strategy: string, ofHoldings: boolean) => Promise<string>} byDate gives CSV */
  constructor(byDate) {
    this.#byDate = byDate;
  }

  /** @param {Tested | undefined} tested */
  show(tested) {
    if (tested === this.#tested) return;
    this.#tested = tested;
    this.#draw();
  }

  #draw() {
    const tested = this.#tested;
    this.root.hidden = !tested;
    if (!tested) return;
    const figures = new Map(tested.comparisons);
    const strategy = figures.has(this.#picked) ? this.#picked : tested.foremost;
    this.#form.show({ strategy: strategyField([...figures.keys()]) }, { strategy });
    const figure = figures.get(strategy);
    if (!figure) return;
    this.#view.show(figure);
    // A chart is thinned and counts in years, so its file is made afresh. The holdings come last.
    figure.charts.forEach((_, at, { length }) => {
      this.#view.chart(at).csv = () => this.#byDate(strategy, at === length - 1);
    });
  }
}
