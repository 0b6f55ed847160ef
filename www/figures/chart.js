/** @import { Chart } from "../types.js" */
import { core } from "../engine/core.js";
import { button, download, element } from "../ui/dom.js";
import { Readout } from "./readout.js";
import { isPrinting, theme, themeWatchers } from "./theme.js";

/** Pixels of an exported picture to each CSS pixel. */
const EXPORT_DENSITY = 3;
/** A page's layout cannot be measured before it is printed, so charts are painted at these sizes. */
const PRINTED_ALONE = { width: 800, height: 270 };
const PRINTED_IN_PAIRS = { width: 390, height: 250 };
const BYTE_ORDER_MARK = "\uFEFF";

/** The place of one chart: a canvas that can be read and exported. It is empty until `show`. */
export class ChartView {
  root = element("div", { class: "chart empty" });
  /** For whatever lies over the chart. */
  onDraw = () => {};
  /** Makes the file of the button CSV. A chart that is thinned may be given a fuller one.
   * @type {() => string | Promise<string>} */
  csv = () => this.#plot?.csv() ?? "";
  #canvas = element("canvas", { role: "img", tabindex: "0", "aria-describedby": "chart-help" });
  #readout = new Readout(this.#canvas, (...place) => this.#plot?.read(...place));
  #exports = element(
    "div",
    { class: "exports", role: "group" },
    button("PNG", () => this.#savePicture()),
    button("CSV", () => this.#saveData()),
  );
  /** @type {InstanceType<typeof core.Plot> | undefined} */
  #plot;
  #title = "";
  #size = { width: 0, height: 0 };
  #redraw = () => this.#draw();
  #observer = new ResizeObserver(([{ contentRect }]) => {
    this.#size = contentRect;
    this.#draw();
  });

  constructor() {
    this.root.append(this.#canvas, this.#readout.root, this.#exports);
    this.#observer.observe(this.#canvas);
    themeWatchers.add(this.#redraw);
  }

  /** @param {Chart} chart */
  show(chart) {
    const plot = new core.Plot(chart);
    this.#plot?.free();
    this.#plot = plot;
    this.#title = chart.title;
    this.root.classList.remove("empty");
    this.#canvas.setAttribute("aria-label", plot.description());
    this.#exports.setAttribute("aria-label", `Export: ${chart.title}`);
    this.#draw();
  }

  /**
   * Where a point of the data was last drawn, in CSS pixels from the top left.
   * @param {number} x
   * @param {number} y
   */
  place(x, y) {
    return this.#plot?.place(x, y) ?? [0, 0];
  }

  remove() {
    this.#observer.disconnect();
    themeWatchers.delete(this.#redraw);
    this.#plot?.free();
    this.#plot = undefined;
    this.root.remove();
  }

  #draw() {
    if (!this.#plot) return;
    if (isPrinting()) {
      const alone = this.root.matches("article .chart:only-child");
      return this.#paint(this.#canvas, EXPORT_DENSITY, alone ? PRINTED_ALONE : PRINTED_IN_PAIRS);
    }
    if (this.#size.width === 0) return;
    this.#paint(this.#canvas, devicePixelRatio);
    this.#readout.refresh();
    this.onDraw();
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number} density
   */
  #paint(canvas, density, size = this.#size) {
    const width = Math.round(size.width * density);
    const height = Math.round(size.height * density);
    // Setting a size, even the same one, makes the browser allocate the canvas again.
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    this.#plot?.draw(canvas, density, theme());
  }

  /** @param {string} extension */
  #fileName(extension) {
    const words = this.#title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["chart"];
    return `entrofolio-${words.join("-")}.${extension}`;
  }

  #savePicture() {
    const canvas = element("canvas");
    this.#paint(canvas, EXPORT_DENSITY);
    canvas.toBlob((picture) => picture && download(this.#fileName("png"), picture));
  }

  async #saveData() {
    // The mark tells spreadsheets that Greek letters are in UTF-8.
    const parts = [BYTE_ORDER_MARK, await this.csv()];
    download(this.#fileName("csv"), new Blob(parts, { type: "text/csv" }));
  }
}
