/** @import { Watch } from "../types.js" */
/** @import { Engine } from "./core.js" */
import { ARTICLE, LAB } from "./core.js";
import { Thread } from "./thread.js";

/** Threads that take jobs in turn. A worker starts only when a job needs it. */
class Pool {
  /** @type {Thread[]} */
  #idle;
  /** @type {((thread: Thread) => void)[]} */
  #waiting = [];

  /**
   * @param {Engine} engine
   * @param {number} size
   */
  constructor(engine, size) {
    this.#idle = Array.from({ length: size }, () => new Thread(engine));
  }

  /**
   * @param {string} job
   * @param {unknown} input
   * @param {Watch} watch
   */
  async run(job, input, watch) {
    const thread = this.#idle.pop() ?? (await this.#turn(watch.signal));
    try {
      return await thread.run(job, input, watch);
    } finally {
      const next = this.#waiting.shift();
      if (next) next(thread);
      else this.#idle.push(thread);
    }
  }

  /**
   * @param {AbortSignal} signal
   * @returns {Promise<Thread>}
   */
  #turn(signal) {
    return new Promise((resolve, reject) => {
      this.#waiting.push(resolve);
      signal.addEventListener("abort", () => {
        this.#waiting = this.#waiting.filter((other) => other !== resolve);
        reject(signal.reason);
      });
    });
  }
}

/** For the first screen's figures. */
export const labPool = new Pool(LAB, 2);

/** For figures that follow a slider, which must not queue behind long jobs. */
export const quickPool = new Pool(ARTICLE, 2);

/** For long jobs, and those that spread over all cores. */
export const longPool = new Pool(ARTICLE, Math.max(2, navigator.hardwareConcurrency || 2));
