// A timed study of a simulated history, as the page's worker makes it.

/** @import { History, Sample } from "./measures.js" */

/** Runs in the browser, on a new instance of the module. Nothing is rehearsed, as for a reader.
 * @param {History & { glue: string, kind: string }} measure
 * @returns {Promise<Sample>} */
export async function timePrices({ glue, kind, years, assets }) {
  /** @type {typeof import("../pkg/prices/entrofolio.js")} */
  const core = await import(glue);
  const { memory } = await core.default({ module_or_path: "entrofolio_bg.wasm" });
  const rows = core.simulatedPrices(100).split("\n").slice(1);
  const century = rows.map((row) => Number(row.split(",")[2])).filter((price) => price > 0);
  // Those prices repeat on weekdays, and every other century runs backwards.
  const cycle = [...century, ...century.toReversed()];
  const priceAt = (/** @type {number} */ row) => cycle[row % cycle.length];

  // Each asset mixes that series with a later part of it, so that all are correlated.
  const lags = Array.from({ length: assets ?? 0 }, (_, asset) => 700 * (asset + 1));
  const names = assets ? lags.map((lag) => `Lag ${lag}`) : "Open,High,Low,Close,Adj Close,Volume";
  const lines = [`Date,${names}`];
  const day = new Date("1926-01-01");
  for (let row = 0; row < (century.length * years) / 100; row++) {
    do day.setUTCDate(day.getUTCDate() + 1);
    while (day.getUTCDay() % 6 === 0);
    const cells = assets
      ? lags.map((lag) => Math.sqrt(priceAt(row) * priceAt(row + lag)).toPrecision(8))
      : [...Array(5).fill(priceAt(row).toPrecision(8)), 1000000];
    lines.push(`${day.toISOString().slice(0, 10)},${cells}`);
  }
  const file = new TextEncoder().encode(lines.join("\n"));

  let start = performance.now();
  const options = assets ? { assets: "all" } : {};
  const study = new core.PriceStudy(file, undefined, undefined, options, core.textOnly());
  const { problem } = study.findings();
  if (problem) throw new Error(problem.message);
  if (kind !== "read") study.fit({}, () => {});
  if (kind === "backtest") start = performance.now();
  if (kind === "backtest" || kind === "study") study.test({}, () => {});
  return { seconds: (performance.now() - start) / 1000, bytes: memory.buffer.byteLength };
}
