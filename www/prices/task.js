/** @import { Watch } from "../types.js" */
/** @import { Answer } from "./types.js" */

/**
 * One computation of the study. It keeps its last answer with the request that made it, so whether
 * that answer may be shown follows from the present request alone.
 * @template Request, Value
 */
export class Task {
  /** @type {{ request: Request, key: string, prices: File | undefined, answer: Answer<Value> } | undefined} */
  #last;
  /** @type {{ prices: File | undefined, value: Value } | undefined} */
  #lastGood;
  #request;
  #prices;
  #work;

  /**
   * @param {() => File | undefined} prices the file that is being studied
   * @param {() => Request | undefined} request undefined while there is nothing to ask
   * @param {(request: Request, watch: Watch) => Promise<Answer<Value>>} work
   */
  constructor(prices, request, work) {
    this.#prices = prices;
    this.#request = request;
    this.#work = work;
  }

  /** The same for two requests only if their answers are. */
  get key() {
    return JSON.stringify(this.#request());
  }

  /** The answer to the present request, if it has come. */
  get current() {
    return this.#last?.key === this.key ? this.#last?.answer : undefined;
  }

  get isDue() {
    return this.#request() !== undefined && !this.current;
  }

  /** The last answer for this file, whatever its settings were. */
  get earlier() {
    return this.#last?.prices === this.#prices() ? this.#last?.answer : undefined;
  }

  get lastRequest() {
    return this.#last?.request;
  }

  /** The last value for this file, from which menus take their choices while a setting is refused. */
  get lastValue() {
    return this.#lastGood?.prices === this.#prices() ? this.#lastGood?.value : undefined;
  }

  /** @param {Watch} watch */
  async run(watch) {
    const [request, key, prices] = [this.#request(), this.key, this.#prices()];
    if (request === undefined) return;
    const answer = await this.#work(request, watch);
    this.#last = { request, key, prices, answer };
    if (answer.value) this.#lastGood = { prices, value: answer.value };
  }
}
