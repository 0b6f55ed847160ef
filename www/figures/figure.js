// Decides when a figure computes: only in view, for the latest settings, and never at a run's cost.
/** @import { Figure, FigureRequest, Options, Parameter, Problem, Run, Scenario, Watch } from "../types.js" */
/** @import { Size, Traits } from "./catalogue.js" */
/** @import { Chooser } from "./chooser.js" */
/** @import { Declare } from "./options.js" */
import { core } from "../engine/core.js";
import { labPool, longPool, quickPool } from "../engine/pool.js";
import { followScenario, needsLargerSolver, runsAreOld, state, subscribe } from "../state/store.js";
import { watchVisibility } from "../ui/dom.js";
import { offer } from "../ui/notice.js";
import { FigureOptions } from "./options.js";
import { FigureView } from "./view.js";

/** A job that takes longer shows its progress, and is given up if its settings change. */
const PATIENCE_MS = 500;
/** Between updates of a figure that follows a run: longer where no core is spare. */
const LIVE_INTERVAL_MS = navigator.hardwareConcurrency > 2 ? 50 : 350;
const MOST_KEPT = 6;

/** @type {Run[]} */
const NO_RUNS = [];

/** @typedef {{ settings: string, runs: Run[], pinned: Run[] }} Inputs */
/** @typedef {{ inputs: Inputs, controller: AbortController, slow: boolean }} Job */

/**
 * What only the article's figures need, and so the first screen does not download.
 * @typedef {object} Extras
 * @property {Record<string, Declare>} [options]
 * @property {(onChange: (options?: Options) => void) => Chooser} [chooser]
 * @property {(scenario: Scenario, learners: string[], watch: Watch) => Promise<Run[]>} [trainEach]
 */

export class LiveFigure {
  #trainEach;
  #name;
  #traits;
  #view;
  #options;
  /** @type {Chooser | undefined} */
  #chooser;
  #visible;
  #inLab;
  /** @type {Inputs | undefined} what was last drawn, or failed, or was stopped */
  #settled;
  /** @type {Job | undefined} */
  #job;
  /** @type {Map<string, Figure>} long jobs' results, so that a case comes back at once */
  #kept = new Map();
  #lastStart = 0;

  /**
   * @param {HTMLElement} root
   * @param {Size & Traits} traits
   * @param {Parameter[]} parameters
   * @param {Extras} [extras]
   */
  constructor(root, traits, parameters, { options, chooser, trainEach } = {}) {
    this.#name = root.dataset.figure ?? "";
    this.#traits = traits;
    this.#trainEach = trainEach;
    /** @param {Options} [initial] of a case that has just been picked */
    const refit = (initial) => {
      const { scenario } = this.#chooser ?? state;
      this.#options.fit(scenario, initial && { ...this.#traits.initial, ...initial });
      this.#refresh();
    };
    this.#view = new FigureView(root, this.#traits);
    this.#options = new FigureOptions(root, parameters, options, () => {
      this.#chooser?.markChanged();
      refit();
    });
    // The lab is drawn at once, even where a small screen cannot show all of it.
    this.#visible = this.#inLab = root.closest("#lab") !== null;
    if (chooser) (this.#chooser = chooser(refit)).start();
    else followScenario((scenario) => this.#options.fit(scenario));
    subscribe(() => this.#refresh());
    watchVisibility(root, (visible) => {
      this.#visible = visible || this.#inLab;
      this.#refresh();
    });
  }

  /** @returns {Inputs} */
  #inputs() {
    const { runs: use } = this.#traits;
    const hasRuns = state.runs.length > 0 && (this.#chooser?.showsLab ?? true);
    if (use === "history") {
      const settings = hasRuns ? state.runsLink : state.link;
      return { settings, runs: state.runs, pinned: state.pinned };
    }
    const link = this.#traits.request?.scenario ? "" : (this.#chooser ?? state).link;
    const settings = link + JSON.stringify(this.#options.values);
    const usable = use === "live" || (use === "settled" && !state.training);
    const runs = usable && hasRuns && !runsAreOld() ? state.runs : NO_RUNS;
    return { settings, runs, pinned: NO_RUNS };
  }

  /** @param {Inputs} inputs */
  #isLong({ runs }) {
    return this.#traits.long || (this.#traits.learners !== undefined && runs === NO_RUNS);
  }

  #refresh() {
    const inputs = this.#inputs();
    const { runs: use } = this.#traits;
    if (use === "history") this.#view.markOld(runsAreOld());
    const job = this.#job;
    if (job) {
      const outdated = job.slow && job.inputs.settings !== inputs.settings;
      if (outdated || (this.#isLong(job.inputs) && state.training)) job.controller.abort();
      return;
    }
    const settled = this.#settled;
    const sameSettings = settled?.settings === inputs.settings;
    if (sameSettings && settled.runs === inputs.runs && settled.pinned === inputs.pinned) {
      return this.#view.markBusy(false);
    }
    this.#view.markBusy(true);
    if (!this.#visible) return;
    if (state.training && use !== "history") {
      const rested = performance.now() - this.#lastStart > LIVE_INTERVAL_MS;
      const due = use === "live" && (state.paced || rested);
      if (sameSettings && !due) return;
      if (this.#isLong(inputs)) {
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
      const figure = await this.#result(inputs, watch);
      view.show(figure);
      this.#traits.onShow?.(figure, view.root);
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
  async #result(inputs, watch) {
    if (!this.#isLong(inputs) || inputs.runs !== NO_RUNS) return this.#compute(inputs, watch);
    const figure = this.#kept.get(inputs.settings) ?? (await this.#compute(inputs, watch));
    this.#kept.set(inputs.settings, figure);
    if (this.#kept.size > MOST_KEPT) this.#kept.delete([...this.#kept.keys()][0]);
    return figure;
  }

  /**
   * @param {Inputs} inputs
   * @param {Watch} watch
   * @returns {Promise<Figure>}
   */
  async #compute({ runs, pinned }, watch) {
    const { runs: use, long, learners, compute, request: fixed } = this.#traits;
    const options = { ...fixed?.options, ...this.#options.values };
    const { scenario: shown } = (use === "history" && runs[0]) || (this.#chooser ?? state);
    const scenario = fixed?.scenario ? core.complete(fixed.scenario) : shown;
    const name = fixed?.name ?? this.#name;
    if (long || learners) {
      // A figure that does not apply says so before any training, and without waiting for long jobs.
      const objection = await quickPool.run("objection", { name, scenario }, watch);
      if (objection) return objection;
    }
    if (learners && runs === NO_RUNS)
      runs = (await this.#trainEach?.(scenario, learners, watch)) ?? runs;
    /** @type {FigureRequest} */
    const request = { name, scenario, runs, pinned, options };
    const isLabs = this.#inLab && (use === "history" || !needsLargerSolver(scenario));
    const pool = isLabs ? labPool : long ? longPool : quickPool;
    return compute?.(request, watch) ?? pool.run("figure", request, watch);
  }
}
