/** @import { Reading } from "../types.js" */
import { byId, element } from "../ui/dom.js";

const FAR = 1e6;
const CLEARANCE = 12;

/** @type {Record<string, [number, number] | undefined>} steps right and down */
const KEYS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  Home: [-FAR, 0],
  End: [FAR, 0],
};

/** The values under the pointer, the finger or the keyboard's cursor, shown over a canvas. */
export class Readout {
  root = element("div", { class: "readout", "aria-hidden": "true" });
  /** @type {Reading | undefined} */
  #reading;
  #read;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {(x: number, y: number, right: number, down: number) => Reading | undefined} read
   */
  constructor(canvas, read) {
    this.#read = read;
    /** @param {PointerEvent} event */
    const point = ({ offsetX, offsetY }) => this.#show(read(offsetX, offsetY, 0, 0));
    canvas.addEventListener("pointerdown", point);
    canvas.addEventListener("pointermove", point);
    canvas.addEventListener("pointerleave", ({ pointerType }) => {
      // A lifted finger leaves the values up, as it was covering them.
      if (pointerType !== "touch") this.#show(undefined);
    });
    canvas.addEventListener("pointercancel", () => this.#show(undefined));
    canvas.addEventListener("blur", () => this.#show(undefined));
    canvas.addEventListener("keydown", (event) => this.#press(event));
  }

  /** Reads the same place again, after the chart has changed. */
  refresh() {
    if (this.#reading) this.#show(this.#read(this.#reading.x, this.#reading.y, 0, 0));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.key === "Escape") return this.#show(undefined);
    const step = KEYS[event.key];
    if (!step || event.altKey || event.metaKey) return;
    event.preventDefault();
    const { x, y } = this.#reading ?? { x: 0, y: FAR };
    const reading = this.#read(x, y, ...step);
    this.#show(reading);
    const values = reading?.entries.map(({ label, value }) => `${label} ${value}`) ?? [];
    byId("spoken").textContent = [reading?.heading ?? "No data yet", ...values].join("; ");
  }

  /** @param {Reading | undefined} reading */
  #show(reading) {
    this.#reading = reading;
    this.root.replaceChildren();
    if (!reading) return;
    const { x, top, bottom, heading, entries } = reading;
    const rule = place(element("div", { class: "rule" }), x, top);
    rule.style.height = `${bottom - top}px`;
    const card = element("div", { class: "values" }, element("strong", {}, heading));
    this.root.append(rule);
    for (const { label, value, colour, y } of entries) {
      const dot = () => {
        const made = element("span", { class: "dot" });
        made.style.background = `rgb(${colour.join(" ")})`;
        return made;
      };
      card.append(dot(), element("span", {}, label), element("span", {}, value));
      if (typeof y === "number") this.root.append(place(dot(), x, y));
    }
    this.root.append(card);
    const space = this.root.clientWidth - card.offsetWidth;
    const beside = x + CLEARANCE <= space ? x + CLEARANCE : x - CLEARANCE - card.offsetWidth;
    place(card, Math.max(0, beside), top);
  }
}

/**
 * @param {HTMLElement} target
 * @param {number} x
 * @param {number} y
 */
function place(target, x, y) {
  target.style.left = `${x}px`;
  target.style.top = `${y}px`;
  return target;
}
