// Inside a worker: slows a run so that it can be watched. What the run learns is not affected.

const FRAME_MS = 50;
/** The time that each tenfold rise in episodes takes, so the curve crosses a log axis evenly. */
const TENFOLD_MS = 1600;

export class Pace {
  #allowed;
  #frameStart = performance.now();

  /** @param {number} episodes done so far */
  constructor(episodes) {
    this.#allowed = episodes + 1;
  }

  /** The episode that the run may go up to in this frame. */
  get limit() {
    return Math.floor(this.#allowed);
  }

  /** Waits out the frames until the limit has risen, unless the run is `stopping`.
   * @param {() => boolean} stopping */
  async rise(stopping) {
    const { limit } = this;
    while (this.limit === limit && !stopping()) {
      const rest = this.#frameStart + FRAME_MS - performance.now();
      if (rest > 0) await new Promise((resolve) => setTimeout(resolve, rest));
      this.#frameStart = performance.now();
      this.#allowed *= 10 ** (FRAME_MS / TENFOLD_MS);
    }
  }
}
