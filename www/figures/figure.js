// Decides when a figure computes: only in view, for the latest settings, and never at a run's cost.
/** @import { FigureRequest, Parameter, Problem, Run, Watch } from "../types.js" */
import { labPool, longPool, quickPool } from "../engine/pool.js";
import { followScenario, runsAreOld, state, subscribe } from "../state/store.js";
import { all, watchVisibility } from "../ui/dom.js";
import { offer } from "../ui/notice.js";
import { FIGURES } from "./catalogue.js";
import { FigureOptions } from "./options.js";
import { FigureView } from "./view.js";

/** A job that takes longer shows its progress, and is given up if its settings change. */
const PATIENCE_MS = 500;
/** Between updates of a figure that follows a run: longer where no core is spare. */
const LIVE_INTERVAL_MS = navigator.hardwareConcurrency > 2 ? 50 : 350;

/** @type {Run[]} */
const NO_RUNS = [];

/** @typedef {{ settings: string, runs: Run[], pinned: Run[] }} Inputs */
/** @typedef {{ inputs: Inputs, controller: AbortController, slow: boolean }} Job */

/** @param {Parameter[]} parameters */
export function mountFigures(parameters) {
  for (const root of all("[data-figure]")) new LiveFigure(root, parameters);
}

class LiveFigure {
  #name;
  #traits;
  #view;
  #options;
  #visible;
  #inLab;
  /** @type {Inputs | undefined} what was last drawn, or failed, or was stopped */
  #settled;
  /** @type {Job | undefined} */
  #job;
  /** @type {string | undefined} for a figure with a start button, the settings when it was pressed */
  #ordered;
  #lastStart = 0;

  /**
   * @param {HTMLElement} root
   * @param {Parameter[]} parameters
   */
  constructor(root, parameters) {
    this.#name = root.dataset.figure ?? "";
    this.#traits = FIGURES[this.#name];
    this.#view = new FigureView(root, this.#traits);
    this.#options = new FigureOptions(root, parameters, () => {
      this.#options.fit(state.scenario);
      this.#refresh();
    });
    // The lab is drawn at once, even where a small screen cannot show all of it.
    this.#visible = this.#inLab = root.closest("#lab") !== null;
    for (const button of all("[data-start]", root)) {
      this.#ordered = "";
      button.setAttribute("aria-disabled", "false");
      button.addEventListener("click", () => this.#restart());
    }
    followScenario((scenario) => this.#options.fit(scenario));
    subscribe(() => this.#refresh());
    watchVisibility(root, (visible) => {
      this.#visible = visible || this.#inLab;
      this.#refresh();
    });
  }

  /** @returns {Inputs} */
  #inputs() {
    const { runs: use } = this.#traits;
    const hasRuns = state.runs.length > 0;
    if (use === "history") {
      const settings = hasRuns ? state.runsLink : state.link;
      return { settings, runs: state.runs, pinned: state.pinned };
    }
    const settings = state.link + JSON.stringify(this.#options.values);
    const usable = use === "live" || (use === "settled" && !state.training);
    const runs = usable && hasRuns && !runsAreOld() ? state.runs : NO_RUNS;
    return { settings, runs, pinned: NO_RUNS };
  }

  #refresh() {
    const inputs = this.#inputs();
    const { runs: use, long } = this.#traits;
    if (use === "history") this.#view.markOld(runsAreOld());
    const job = this.#job;
    if (job) {
      const outdated = job.slow && job.inputs.settings !== inputs.settings;
      if (outdated || (long && state.training)) job.controller.abort();
      return;
    }
    const settled = this.#settled;
    const sameSettings = settled?.settings === inputs.settings;
    if (sameSettings && settled.runs === inputs.runs && settled.pinned === inputs.pinned) {
      if (this.#ordered === inputs.settings) this.#view.markOld(false);
      return this.#view.markBusy(false);
    }
    if (settled && this.#ordered !== undefined && this.#ordered !== inputs.settings) {
      return this.#view.markOld(this.#ordered !== "");
    }
    this.#view.markBusy(true);
    if (!this.#visible) return;
    if (state.training && use !== "history") {
      const due = use === "live" && performance.now() - this.#lastStart > LIVE_INTERVAL_MS;
      if (sameSettings && !due) return;
      if (long) {
        this.#outdate();
        return this.#view.bar.say("Waiting for the run to end.");
      }
    }
    this.#start(inputs);
  }

  /** Marks what is drawn as old, to be computed afresh even if its settings come back. */
  #outdate() {
    if (!this.#settled) return;
    this.#settled = { ...this.#settled, settings: "" };
    this.#view.markOld(true);
  }

  #restart() {
    if (this.#ordered !== undefined) this.#ordered = this.#inputs().settings;
    this.#settled = undefined;
    this.#job?.controller.abort();
    this.#refresh();
  }

  /** @param {Inputs} inputs */
  async #start(inputs) {
    const view = this.#view;
    const controller = new AbortController();
    /** @type {Job} */
    const job = { inputs, controller, slow: false };
    this.#job = job;
    const restart = () => this.#restart();
    this.#lastStart = performance.now();
    const patience = setTimeout(() => {
      job.slow = true;
      if (this.#settled && this.#settled.settings !== inputs.settings) view.markOld(true);
      view.bar.work(() => {
        this.#settled = inputs;
        controller.abort();
      });
      this.#refresh();
    }, PATIENCE_MS);

    try {
      /** @type {Watch} */
      const watch = { signal: controller.signal, onProgress: (done) => view.bar.advance(done) };
      view.show(await this.#compute(inputs, watch));
      view.markOld(false);
      view.bar.hide();
      this.#options.accept();
      this.#settled = inputs;
    } catch (problem) {
      if (!controller.signal.aborted) {
        view.markOld(this.#settled !== undefined);
        const known = /** @type {Problem} */ (problem);
        if (this.#options.refuse(known)) view.bar.hide();
        else if (known.field !== undefined) view.bar.say(known.message);
        else view.bar.say(...offer(problem, restart));
        this.#settled = inputs;
        // The other parts of a job that is spread over several workers are of no use now.
        controller.abort();
      } else if (this.#settled === inputs) {
        view.bar.say("Stopped.", "Compute", restart);
      } else {
        this.#outdate();
        view.bar.hide();
      }
    }
    clearTimeout(patience);
    this.#job = undefined;
    this.#refresh();
  }

  /**
   * @param {Inputs} inputs
   * @param {Watch} watch
   */
  async #compute({ settings, runs, pinned }, watch) {
    const { runs: use, long, compute, request: fixed } = this.#traits;
    const options = { ...fixed?.options, ...this.#options.values };
    const scenario = (use === "history" && runs[0]?.scenario) || state.scenario;
    /** @type {FigureRequest} */
    const request = { name: fixed?.name ?? this.#name, scenario, runs, pinned, options };
    if (this.#ordered !== undefined && this.#ordered !== settings) {
      return quickPool.run("figure", { ...request, options: {} }, watch);
    }
    const pool = this.#inLab ? labPool : long ? longPool : quickPool;
    return compute?.(request, watch) ?? pool.run("figure", request, watch);
  }
}
