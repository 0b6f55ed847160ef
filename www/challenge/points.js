/** @import { ChartView } from "../figures/chart.js" */
import { element, signed } from "../ui/dom.js";

/** @typedef {{ limits: [number, number], points: [number, number][] }} Curve */

/** @type {Record<string, number | undefined>} steps up */
const KEYS = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
  Home: -Infinity,
  End: Infinity,
};

/** The points of a curve, as sliders that lie over its chart. Each moves up and down. */
export class Points {
  #root = element("div", { class: "points", role: "group", "aria-label": "Points of your curve" });
  /** @type {Curve} */
  #curve = { limits: [0, 1], points: [] };
  #chart;
  #onMove;

  /**
   * @param {ChartView} chart
   * @param {(points: string) => void} onMove is given them as a link writes them
   */
  constructor(chart, onMove) {
    this.#chart = chart;
    this.#onMove = onMove;
    chart.root.append(this.#root);
    chart.onDraw = () => this.#place();
  }

  /** @param {Curve} curve */
  show(curve) {
    this.#curve = curve;
    const handles = this.#root.children;
    while (handles.length > curve.points.length) handles[handles.length - 1].remove();
    while (handles.length < curve.points.length) this.#root.append(this.#handle(handles.length));
    this.#place();
  }

  /** @param {number} index */
  #handle(index) {
    const handle = element("div", {
      role: "slider",
      tabindex: "0",
      "aria-orientation": "vertical",
    });
    /** How far from its centre it was taken, in pixels. */
    let grip = 0;
    handle.addEventListener("pointerdown", ({ pointerId, clientY }) => {
      handle.setPointerCapture(pointerId);
      const { top, height } = handle.getBoundingClientRect();
      grip = clientY - top - height / 2;
    });
    handle.addEventListener("pointermove", ({ pointerId, clientY }) => {
      if (!handle.hasPointerCapture(pointerId)) return;
      const [low, high] = this.#curve.limits;
      const [bottom, top] = [low, high].map((holding) => this.#chart.place(0, holding)[1]);
      const pixel = clientY - grip - this.#root.getBoundingClientRect().top;
      this.#move(index, low + ((high - low) * (pixel - bottom)) / (top - bottom));
    });
    handle.addEventListener("keydown", (event) => {
      const steps = KEYS[event.key];
      if (!steps || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.#move(index, this.#curve.points[index][1] + steps * 10 ** -this.#decimals());
    });
    return handle;
  }

  /** A point moves in hundredths, on a scale of about one. */
  #decimals() {
    const [low, high] = this.#curve.limits;
    return Math.min(15, Math.max(0, 2 - Math.floor(Math.log10(high - low))));
  }

  /**
   * @param {number} index
   * @param {number} wanted
   */
  #move(index, wanted) {
    const { limits, points } = this.#curve;
    const holding = Math.min(
      limits[1],
      Math.max(limits[0], Number(wanted.toFixed(this.#decimals()))),
    );
    if (holding === points[index][1] || Number.isNaN(holding)) return;
    points[index][1] = holding;
    this.#place();
    this.#onMove(points.map((point) => point.join("_")).join("*"));
  }

  #place() {
    const { limits, points } = this.#curve;
    points.forEach(([y, holding], index) => {
      const handle = /** @type {HTMLElement} */ (this.#root.children[index]);
      const [left, top] = this.#chart.place(y, holding);
      Object.assign(handle.style, { left: `${left}px`, top: `${top}px` });
      handle.setAttribute("aria-label", signed(`Point at y = ${y}`));
      handle.setAttribute("aria-valuemin", String(limits[0]));
      handle.setAttribute("aria-valuemax", String(limits[1]));
      handle.setAttribute("aria-valuenow", String(holding));
    });
  }
}
