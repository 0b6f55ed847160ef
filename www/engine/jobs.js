// Inside a worker: runs one job at a time for the page. Every answer carries the number of its job.
/** @import { Figures, Trainer } from "../../pkg/lab/entrofolio.js" */
/** @import { Problem, Run, Scenario } from "../types.js" */
/** @typedef {(fraction: number, detail?: unknown) => void} Report */
/** @typedef {Record<string, (input: any, report: Report) => unknown>} Jobs */
import { Pace } from "./pace.js";

/** Without a core to spare, drawing takes its time from the two learners. */
const REPORT_INTERVAL_MS = navigator.hardwareConcurrency > 2 ? 60 : 200;
const REHEARSED_EPISODES = 60;

/** What the reader has asked of the present job. */
let [paused, hurried] = [false, false];

/**
 * @param {(source: { module_or_path: WebAssembly.Module }) => Promise<unknown>} init
 * @param {Jobs} jobs
 */
export function serve(init, jobs) {
  /** @type {Promise<unknown>} */
  let ready;
  self.onmessage = async ({ data: { module, pause, hurry, id, job, input } }) => {
    paused ||= Boolean(pause);
    hurried ||= Boolean(hurry);
    if (!job) return;
    paused = hurried = false;
    try {
      await (ready ??= init({ module_or_path: module }));
      /** @type {Report} */
      const report = (fraction, detail) => self.postMessage({ id, progress: { fraction, detail } });
      self.postMessage({ id, result: await jobs[job](input, report) });
    } catch (error) {
      const { name, message, field = "", position } = /** @type {Problem} */ (error);
      // Rust's own messages are plain errors. Anything else, such as a trap, spoils the instance.
      self.postMessage({ id, problem: { message, field, position }, crashed: name !== "Error" });
    }
  };
}

/** Lets waiting messages in, without the delay that browsers add to repeated timers. */
function listen() {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/**
 * @param {() => Figures} start
 * @returns {Jobs}
 */
export function figureJobs(start) {
  /** @type {Figures | undefined} */
  let figures;
  return { figure: (request, report) => (figures ??= start()).make(request, report) };
}

/**
 * @param {new (scenario: unknown) => Trainer} Trainer
 * @returns {Jobs}
 */
export function trainingJobs(Trainer) {
  /** @type {{ run: number | undefined, episodes: number, trainer: Trainer } | undefined} */
  let held;

  /**
   * The trainer of a numbered run, if this worker still holds it, or else a new one. As a seed
   * fixes a run, a new one catches up with a run that was opened from a file or lost in a crash.
   * @param {Scenario} scenario
   * @param {number | undefined} run
   */
  function trainerFor(scenario, run) {
    const { episodes } = scenario.training;
    if (run === undefined || held?.run !== run) {
      held?.trainer.free();
      held = undefined;
      held = { run, episodes, trainer: new Trainer(scenario) };
    } else if (episodes > held.episodes) {
      held.trainer.extend(episodes);
      held.episodes = episodes;
    }
    return held.trainer;
  }

  return {
    /**
     * Only a numbered run reports snapshots, and can be taken up again. Up to the episodes that
     * the page has `shown` already, it goes at full speed and reports none.
     * @param {{ scenario: Scenario, run?: number, shown?: number, until?: number, paced?: boolean }} input
     * @returns {Promise<Run>}
     */
    async train({ scenario, run, shown = 0, until = scenario.training.episodes, paced }, report) {
      const trainer = trainerFor(scenario, run);
      const pace = paced ? new Pace(Math.max(shown, trainer.episodes())) : undefined;
      const limit = () => (pace && !hurried ? Math.min(until, pace.limit) : until);
      let reported = performance.now();
      while (!trainer.advance(Math.max(0, limit() - trainer.episodes()))) {
        await listen();
        if (paused || trainer.episodes() >= until) break;
        const waits = trainer.episodes() >= limit();
        if (waits || performance.now() - reported > REPORT_INTERVAL_MS) {
          const isNews = run !== undefined && trainer.episodes() >= shown;
          report(trainer.progress(), isNews ? trainer.snapshot() : undefined);
          reported = performance.now();
        }
        if (waits) await pace?.rise(() => paused || hurried);
      }
      return trainer.run();
    },

    /**
     * Browsers optimise code only once it has run, which a reader's first run should not pay for.
     * @param {string} learner
     */
    rehearse(learner) {
      const trainer = new Trainer({ training: { learner } });
      trainer.advance(REHEARSED_EPISODES);
      trainer.free();
    },
  };
}
