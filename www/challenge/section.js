// "Can you beat it?": the reader types, drags or drops a policy, and sees its exact regret.
/** @import { Preset, Problem, Run } from "../types.js" */
/** @import { Policy } from "../state/policy.js" */
/** @import { Attempt } from "./judge.js" */
import { quickPool } from "../engine/pool.js";
import { CHALLENGE } from "../figures/catalogue.js";
import { Chooser } from "../figures/chooser.js";
import { trainEach } from "../figures/evidence.js";
import { FigureView } from "../figures/view.js";
import { record } from "../state/address.js";
import { FIRST_POLICY } from "../state/policy.js";
import { hasAssets, runsAreOld, state, subscribe, update } from "../state/store.js";
import { train } from "../state/training.js";
import { Control } from "../ui/control.js";
import {
  all,
  byId,
  download,
  element,
  setEnabled,
  setText,
  signed,
  watchVisibility,
} from "../ui/dom.js";
import { explain, onPress, warn } from "../ui/notice.js";
import { Judge } from "./judge.js";
import { Points } from "./points.js";

/** A policy that has stood this long is a step that Back undoes. */
const REST_MS = 500;
/** More than Rust accepts, so that it can refuse a file of any size. */
const MOST_BYTES = 2 ** 25;
const NEEDS_ONE_STOCK = "This game is about one stock, and this market has several assets.";
const FIELDS = /** @type {const} */ ([
  [
    "holding",
    "Holding",
    "A formula in t and y, such as 0.4 + y/2. The bounds clip it. With a trading cost it may use held.",
  ],
  ["spread", "Spread", "Optional: draw around the holding with this standard deviation."],
]);

/** @param {Preset[]} presets */
export function mountChallenge(presets) {
  const section = new Section(byId("challenge"), presets);
  onPress("challenge-learners", () => section.addLearners());
  subscribe(() => setEnabled(byId("challenge-learners"), !state.training));
  onPress("challenge-reveal", () => section.toggleAnswer());
  onPress("challenge-grid", async () => {
    const csv = await quickPool.run("gridCsv", section.chooser.scenario, {
      signal: new AbortController().signal,
    });
    download("entrofolio-grid.csv", new Blob([csv, "\n"], { type: "text/csv" }));
  });
  acceptTables((file) => section.open(file));
  if (state.policy !== FIRST_POLICY) byId("challenge").scrollIntoView();
}

class Section {
  /** @type {Map<string, Control>} */
  #controls = new Map();
  /** @type {{ name: string, bytes: Uint8Array } | undefined} it comes before the state's policy */
  #table;
  /** @type {Policy | undefined} */
  #shown;
  #reveal = false;
  /** A formula that is half typed is not yet a mistake. */
  #typing = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #resting;
  /** @type {Map<string, Run[]>} by the link of a named case, which the lab does not train */
  #caseRuns = new Map();
  #judge;
  #points;

  /**
   * @param {HTMLElement} root
   * @param {Preset[]} presets
   */
  constructor(root, presets) {
    const view = new FigureView(root, { charts: 2, notes: [24, 86], rows: 6 });
    this.#points = new Points(view.chart(0), (points) => this.#edit({ points }));
    this.#judge = new Judge(
      view,
      (...answer) => this.#show(...answer),
      (problem) => this.#refuse(problem),
    );
    root.lastElementChild?.before(element("p", { class: "one-stock" }, NEEDS_ONE_STOCK));
    for (const [key, name, help] of FIELDS) this.#addField(key, name, help);
    this.chooser = new Chooser(root, CHALLENGE, presets, () => this.#follow());
    this.chooser.start();
    subscribe(() => this.#follow());
    watchVisibility(root, (visible) => this.#judge.setVisible(visible));
  }

  async addLearners() {
    if (this.chooser.showsLab) return train();
    const watch = { signal: new AbortController().signal };
    const { scenario, link } = this.chooser;
    if (!this.#caseRuns.has(link))
      this.#caseRuns.set(link, await trainEach(scenario, ["general"], watch));
    this.#follow();
  }

  toggleAnswer() {
    this.#reveal = !this.#reveal;
    byId("challenge-reveal").setAttribute("aria-pressed", String(this.#reveal));
    this.#follow();
  }

  /** @param {File} file */
  async open(file) {
    const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
    this.#table = { name: file.name, bytes };
    this.#follow();
  }

  /**
   * @param {"holding" | "spread"} key
   * @param {string} name
   * @param {string} help
   */
  #addField(key, name, help) {
    const control = new Control(key, { name, symbol: "", help, kind: "formula" }, () => {});
    const input = /** @type {HTMLInputElement} */ (all("input", control.root)[0]);
    const take = () =>
      this.#edit(
        key === "holding" ? { holding: input.value, points: "" } : { spread: input.value },
      );
    const finish = () => {
      this.#typing = false;
      this.#judge.askAgain();
    };
    input.addEventListener("input", () => {
      this.#typing = true;
      take();
    });
    // Enter also goes back to a formula that points or a table have replaced.
    input.addEventListener("keydown", ({ key }) => key === "Enter" && (take(), finish()));
    input.addEventListener("blur", () => this.#typing && finish());
    this.#controls.set(key, control);
    byId("challenge-fields").append(control.root);
  }

  /** @param {Partial<Policy>} changes */
  #edit(changes) {
    this.#table = undefined;
    this.#store(changes);
  }

  /** @param {Partial<Policy>} changes */
  #store(changes) {
    this.#shown = { ...state.policy, ...changes, case: this.#caseInLink() };
    update({ policy: this.#shown });
    clearTimeout(this.#resting);
    this.#resting = setTimeout(record, REST_MS);
  }

  /** A link counts the named cases from 1, and names none for the lab's settings. */
  #caseInLink() {
    return this.chooser.showsLab ? "" : String(this.chooser.selected + 1);
  }

  #follow() {
    const { policy, training } = state;
    if (policy !== this.#shown) {
      this.#shown = policy;
      this.#table = undefined;
      for (const [key] of FIELDS) this.#controls.get(key)?.show(policy[key], NaN);
      if (policy !== FIRST_POLICY)
        return policy.case
          ? this.chooser.pick(policy.case === "2" ? 1 : 0)
          : this.chooser.showLab();
    }
    const { scenario, link, showsLab } = this.chooser;
    byId("challenge").classList.toggle("needs-one-stock", hasAssets(scenario));
    if (hasAssets(scenario)) return this.#judge.rest();
    // A link must say which market its policy was scored on.
    if (policy !== FIRST_POLICY && policy.case !== this.#caseInLink()) return this.#store({});
    const labRuns = training || runsAreOld() || state.runs.length === 0 ? undefined : state.runs;
    const runs = showsLab ? labRuns : this.#caseRuns.get(link);
    const contest = JSON.stringify([link, runs?.map(({ episodes }) => episodes)]);
    const table = this.#table?.bytes;
    this.#judge.ask({ contest, scenario, runs, ...policy, reveal: this.#reveal, table });
  }

  /**
   * @param {Attempt} attempt
   * @param {boolean} isLatest
   */
  #show({ regret, verdict, curve }, isLatest) {
    setText(byId("challenge-regret"), signed(regret));
    setText(byId("challenge-verdict"), verdict);
    markRanking(all("tbody tr", byId("challenge")));
    // An earlier answer would pull a point back from under the pointer.
    if (!isLatest) return;
    this.#points.show(curve);
    const source = this.#table?.name ?? (state.policy.points ? "your points" : "your formula");
    setText(byId("challenge-source"), `Regret of ${source}`);
    setText(byId("challenge-printed"), this.#inWords(curve));
    for (const [key] of FIELDS) {
      const control = this.#controls.get(key);
      control?.accept(state.policy[key]);
      control?.root.classList.toggle(
        "unused",
        Boolean(this.#table || (key === "holding" && state.policy.points)),
      );
    }
  }

  /**
   * The policy that was scored, for print, where a field would cut a long formula short.
   * @param {Attempt["curve"]} curve
   */
  #inWords({ points }) {
    if (this.#table) return `Holding: the table ${this.#table.name}.`;
    const { holding, spread } = state.policy;
    const dragged = points.map(([y, share]) => `${share} at y = ${y}`).join(", ");
    const said = `Holding: ${state.policy.points ? signed(dragged) : holding}.`;
    return spread.trim() ? `${said} Spread: ${spread}.` : said;
  }

  /** @param {Problem} problem */
  #refuse(problem) {
    const control = this.#controls.get(problem.field ?? "");
    if (this.#table && (control || problem.field === "policy")) {
      const reason = explain(problem).replace(/^policy: (.)/, (_, first) => first.toUpperCase());
      warn(reason, { lead: `${this.#table.name} was not scored.` });
      this.#table = undefined;
      this.#follow();
      return true;
    }
    setText(byId("challenge-regret"), "–");
    setText(byId("challenge-verdict"), "");
    if (!this.#typing) control?.refuse(problem);
    return control !== undefined;
  }
}

/**
 * Picks out the reader's row, and gives each regret a bar.
 * @param {HTMLElement[]} rows
 */
function markRanking(rows) {
  const regrets = rows.map(
    (row) => Number(row.lastElementChild?.textContent?.replaceAll(",", "")) || 0,
  );
  const worst = Math.max(...regrets);
  rows.forEach((row, index) => {
    row.classList.toggle("yours", row.textContent?.startsWith("Your") ?? false);
    row.style.setProperty("--share", String(worst > 0 ? regrets[index] / worst : 0));
  });
}

/** @param {(file: File) => Promise<void>} open */
function acceptTables(open) {
  /** @param {File | undefined} file */
  const take = (file) =>
    file && open(file).catch((problem) => warn(problem, { lead: `${file.name} was not read.` }));
  const picker = /** @type {HTMLInputElement} */ (byId("challenge-file"));
  onPress("challenge-table", () => picker.click());
  picker.addEventListener("change", async () => {
    await take(picker.files?.[0]);
    picker.value = "";
  });
  byId("your-policy").addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    // A scenario or a run goes on to the page, which opens it.
    if (!file || /\.json$/i.test(file.name)) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.remove("dropping");
    take(file);
  });
}
