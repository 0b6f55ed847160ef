// A range input whose positions are round values, on a linear or a logarithmic scale.
/** @import { Slider as Range } from "../types.js" */
import { element } from "./dom.js";

const POSITIONS = 100;

/**
 * @param {Range} range
 * @param {boolean} whole
 * @returns {number[]}
 */
function roundValues({ min, max, log }, whole) {
  const finest = (max - min) / (2 * POSITIONS);
  const decade = 10 ** Math.floor(Math.log10(finest));
  const step = decade * ([1, 2, 5].find((digit) => digit * decade >= finest * 0.999) ?? 10);
  const count = log ? POSITIONS : Math.floor((max - min) / step + 1e-9);
  const values = Array.from({ length: count + 1 }, (_, index) =>
    log
      ? (min * (max / min) ** (index / count)).toPrecision(2)
      : ((Math.ceil(min / step - 1e-9) + index) * step).toPrecision(12),
  )
    .map((text) => (whole ? Math.round(Number(text)) : Number(text)))
    .filter((value) => value > min && value < max);
  return [...new Set([min, ...values, max])];
}

export class Slider {
  #values;

  /**
   * @param {Range} range
   * @param {boolean} whole
   * @param {(value: number) => void} onDrag
   */
  constructor(range, whole, onDrag) {
    this.#values = roundValues(range, whole);
    const max = String(this.#values.length - 1);
    this.input = element("input", { type: "range", min: "0", max });
    this.input.addEventListener("input", () => onDrag(this.#values[this.input.valueAsNumber]));
  }

  /**
   * @param {number} value shown at the nearest position
   * @param {string} text what a screen reader says for it
   */
  show(value, text) {
    const values = this.#values;
    const distances = values.map((other) => Math.abs(other - value));
    const beyond = value > values[values.length - 1];
    const position = beyond ? values.length - 1 : distances.indexOf(Math.min(...distances));
    this.input.value = String(position);
    this.input.setAttribute("aria-valuetext", text);
    this.input.style.setProperty("--filled", `${(100 * position) / (values.length - 1)}%`);
  }
}
