// The assets, their bounds and their correlations as tables to type in. Rust reads and checks every cell.
/** @import { Scenario } from "../types.js" */
/** @import { Refusal } from "../state/draft.js" */
/** @import { Source } from "./settings.js" */
import "../style/asset-table.css";
import { refusalAt, revised } from "../state/draft.js";
import { textField } from "./control.js";
import { button, element, newId, setText } from "./dom.js";
import { ASSET_COLUMNS as COLUMNS } from "./field-names.js";
import { explain } from "./notice.js";

/** @typedef {keyof typeof COLUMNS} Column */
/** @typedef {Record<Column, string> & { correlations: string[] }} Row as typed */

const ASSETS = "market.assets";
const KEYS = /** @type {Column[]} */ (Object.keys(COLUMNS));
/** With more assets, their correlations are left to the field that takes the whole matrix. */
const MOST_IN_MATRIX = 12;
const HELP =
  "Returns and volatilities are yearly: numbers, or formulas in y. An empty bound is none.";

/**
 * @param {HTMLElement} root
 * @param {Source} source
 */
export function mountAssetTable(root, source) {
  const table = new AssetTable(root, source);
  source.follow((scenario) => scenario.market.assets && table.show(scenario));
}

class AssetTable {
  /** The scenario's rows, with its draft over them. @type {Row[]} */
  #rows = [];
  #hasFactor = false;
  /** @type {Map<string, { input: HTMLInputElement, text: (rows: Row[]) => string | undefined, label: () => string }>} */
  #cells = new Map();
  /** @type {(() => void)[]} */
  #namers = [];
  #tables = element("div");
  #error = element("p", { class: "error", id: newId(), "aria-live": "polite" });
  #add = button("Add an asset", () => this.#append());
  #source;

  /**
   * @param {HTMLElement} root
   * @param {Source} source
   */
  constructor(root, source) {
    this.#source = source;
    const help = element("p", { class: "help" }, HELP);
    root.replaceChildren(this.#tables, this.#error, element("div", {}, this.#add, help));
  }

  /** @param {Scenario} scenario */
  show(scenario) {
    const refusal = refusalAt(scenario, ASSETS);
    const [rows, hasFactor] = [rowsOf(scenario, refusal?.values), Boolean(scenario.market.domain)];
    // Cells that stay are not made anew, so that they keep the focus.
    const isAlike = rows.length === this.#rows.length && hasFactor === this.#hasFactor;
    [this.#rows, this.#hasFactor] = [rows, hasFactor];
    if (!isAlike) this.#build();
    this.#fill();
    this.#blame(refusal, rowsOf(scenario));
  }

  #append() {
    const last = this.#rows[this.#rows.length - 1];
    let number = this.#rows.length + 1;
    while (this.#rows.some(({ name }) => name === `asset ${number}`)) number += 1;
    for (const row of this.#rows) row.correlations.push("0");
    const correlations = [...this.#rows.map(() => "0"), "1"];
    const fields = { name: `asset ${number}`, excess: "0.04", volatility: "0.2", rho: "0" };
    this.#rows.push({ ...last, ...fields, correlations });
    this.#reshape();
    this.#cells.get(`${this.#rows.length - 1}.name`)?.input.select();
  }

  /** @param {number} index */
  #remove(index) {
    this.#rows.splice(index, 1);
    for (const row of this.#rows) row.correlations.splice(index, 1);
    this.#reshape();
    this.#add.focus();
  }

  #reshape() {
    this.#build();
    this.#submit();
  }

  /** Only what differs from the scenario is an edit, so that the fields beside the table keep theirs. */
  #submit() {
    const { scenario } = this.#source;
    const accepted = valuesOf(rowsOf(scenario));
    const changed = Object.entries(valuesOf(this.#rows)).filter(
      ([path, value]) => JSON.stringify(value) !== JSON.stringify(accepted[path]),
    );
    this.#source.edit(revised(scenario, ASSETS, Object.fromEntries(changed)), false);
  }

  /**
   * Marks the cell that a refusal names, or else all that wait to be applied.
   * @param {Refusal | undefined} refusal
   * @param {Row[]} accepted
   */
  #blame(refusal, accepted) {
    const [, row, key] = refusal?.problem.field?.match(/\[(\d+)\]\.(\w+)$/) ?? [];
    const named = this.#cells.get(`${row}.${key}`)?.input;
    for (const { input, text } of this.#cells.values()) {
      const isAtFault = named ? input === named : text(this.#rows) !== text(accepted);
      input.setAttribute("aria-invalid", String(isAtFault));
    }
    setText(this.#error, refusal ? explain(refusal.problem) : "");
  }

  #fill() {
    for (const { input, text, label } of this.#cells.values()) {
      const typed = text(this.#rows) ?? "";
      if (input.value !== typed) input.value = typed;
      input.setAttribute("aria-label", label());
    }
    for (const namer of this.#namers) namer();
  }

  #build() {
    this.#cells.clear();
    this.#namers = [];
    const count = this.#rows.length;
    const hasMatrix = count > 1 && count <= MOST_IN_MATRIX;
    this.#tables.replaceChildren(this.#assets(), hasMatrix ? this.#correlations() : "");
  }

  #assets() {
    const keys = KEYS.filter((key) => key !== "rho" || this.#hasFactor);
    const lines = this.#rows.map((_, index) => {
      const cells = keys.map((key) =>
        this.#cell(
          `${index}.${key}`,
          () => `Asset ${index + 1}: ${COLUMNS[key]}`,
          (rows) => rows[index]?.[key],
          (text) => (this.#rows[index][key] = text),
        ),
      );
      const label = { class: "link", "aria-label": `Remove asset ${index + 1}` };
      const remove =
        this.#rows.length > 1 ? button("Remove", () => this.#remove(index), label) : "";
      return [...cells, element("td", {}, remove)];
    });
    const heads = keys.map((key) => element("th", { scope: "col", class: key }, COLUMNS[key]));
    return table("Assets", [...heads, element("td")], lines);
  }

  /** Each pair once, below the diagonal. */
  #correlations() {
    const places = [...this.#rows.keys()];
    const lines = places
      .slice(1)
      .map((row) => [
        this.#heading(row, "row"),
        ...places
          .slice(0, -1)
          .map((column) => (column < row ? this.#pair(row, column) : element("td"))),
      ]);
    const heads = places.slice(0, -1).map((column) => this.#heading(column, "col"));
    return table("Correlations", [element("td"), ...heads], lines);
  }

  /**
   * @param {number} row
   * @param {number} column
   */
  #pair(row, column) {
    return this.#cell(
      `${row}.${column}`,
      () => `Between ${this.#rows[row].name} and ${this.#rows[column].name}: correlation`,
      (rows) => rows[row]?.correlations[column],
      (text) =>
        (this.#rows[row].correlations[column] = this.#rows[column].correlations[row] = text),
    );
  }

  /**
   * @param {number} index
   * @param {string} scope
   */
  #heading(index, scope) {
    const heading = element("th", { scope });
    this.#namers.push(() => setText(heading, this.#rows[index].name));
    return heading;
  }

  /**
   * @param {string} key
   * @param {() => string} label
   * @param {(rows: Row[]) => string | undefined} text
   * @param {(text: string) => void} take
   */
  #cell(key, label, text, take) {
    const input = textField();
    input.setAttribute("aria-describedby", this.#error.id);
    input.addEventListener("change", () => (take(input.value), this.#submit()));
    this.#cells.set(key, { input, text, label });
    return element("td", {}, input);
  }
}

/**
 * @param {string} title
 * @param {HTMLElement[]} heads
 * @param {HTMLElement[][]} lines
 */
function table(title, heads, lines) {
  const head = element("thead", {}, element("tr", {}, ...heads));
  const body = element("tbody", {}, ...lines.map((cells) => element("tr", {}, ...cells)));
  const whole = element("table", {}, element("caption", {}, title), head, body);
  return element("div", { class: "table" }, whole);
}

/**
 * @param {Scenario} scenario
 * @param {Record<string, unknown>} [typed] values from `valuesOf`, in place of the scenario's
 * @returns {Row[]}
 */
function rowsOf({ market, investor }, typed = {}) {
  /** @type {<Value>(path: string, accepted: Value) => Value} */
  const latest = (path, accepted) => /** @type {typeof accepted} */ (typed[path] ?? accepted);
  const assets = latest(ASSETS, market.assets ?? []);
  const correlation = latest("market.correlation", market.correlation ?? 0);
  /** @type {(bound: Scenario["investor"]["lower"], index: number) => string} */
  const own = (bound, index) => String((Array.isArray(bound) ? bound[index] : bound) ?? "");
  return assets.map(({ name, excess, volatility, rho }, index) => ({
    name,
    excess: String(excess),
    volatility: String(volatility),
    rho: String(rho),
    lower: own(latest("investor.lower", investor.lower), index),
    upper: own(latest("investor.upper", investor.upper), index),
    correlations: assets.map((_, other) => {
      if (Array.isArray(correlation)) return String(correlation[index]?.[other] ?? "");
      return other === index ? "1" : String(correlation);
    }),
  }));
}

/**
 * The fields that these rows make, by path. What is the same for all assets is given once.
 * @param {Row[]} rows
 * @returns {Record<string, unknown>}
 */
function valuesOf(rows) {
  /** @type {(texts: string[], whole?: unknown) => unknown} */
  const once = (texts, whole = texts) => (new Set(texts).size > 1 ? whole : (texts[0] ?? 0));
  const assets = rows.map(({ name, excess, volatility, rho }) => ({
    name,
    excess,
    volatility,
    rho,
  }));
  const matrix = rows.map(({ correlations }) => correlations);
  const pairs = matrix.flatMap((row, index) => row.slice(0, index));
  const [lower, upper] = [rows.map((row) => row.lower), rows.map((row) => row.upper)];
  return {
    [ASSETS]: assets,
    "market.correlation": once(pairs, matrix),
    "investor.lower": once(lower),
    "investor.upper": once(upper),
  };
}
