// The figure that sweeps a parameter: its controls, and its points, which are solved side by side.
/** @import { Figure, FigureRequest, Parameter, Scenario, Watch } from "../types.js" */
/** @import { Declare } from "./options.js" */
import { core } from "../engine/core.js";
import { quickPool } from "../engine/pool.js";
import { applies, fitted } from "../ui/settings.js";
import { spread } from "./evidence.js";

const SWEEP_POINTS = 17;

/** @type {(scenario: Scenario, parameters: Parameter[]) => Parameter[]} */
const sweepable = (scenario, parameters) =>
  [...parameters, ...core.describeConstants(scenario)]
    .map((each) => fitted(each, scenario))
    .filter((each) => each.slider && !each.path.startsWith("training.") && applies(each, scenario))
    // With a trading cost the temperature is 0, and without one there is no trading to vary.
    .filter(({ path }) =>
      "trading" in scenario ? path !== "investor.m" : !path.startsWith("trading."),
    );

/** @type {(name: string, help: string, end: "min" | "max") => Declare} */
const sweepEnd = (name, help, end) => (scenario, values, parameters) => {
  const swept = sweepable(scenario, parameters).find(({ path }) => path === values.parameter);
  const { symbol, slider } = /** @type {Parameter} */ (swept);
  return { name, symbol, help, kind: "number", slider, initial: slider?.[end] ?? 0 };
};

/** @type {Record<string, Declare>} */
export const SWEEP_OPTIONS = {
  parameter: (scenario, _, parameters) => ({
    name: "Parameter",
    symbol: "",
    help: "The one to vary; the others stay as they are.",
    kind: "choice",
    initial: "trading" in scenario ? "trading.cost_bp" : "investor.m",
    choices: sweepable(scenario, parameters).map(({ path, name }) => ({
      value: path,
      label: name,
    })),
  }),
  from: sweepEnd("From", "The first value of the sweep.", "min"),
  to: sweepEnd("To", "The last value of the sweep.", "max"),
};

/**
 * @param {FigureRequest} request
 * @param {Watch} watch
 * @returns {Promise<Figure>}
 */
export async function sweep(request, watch) {
  const { scenario, options } = request;
  const path = String(options.parameter);
  const range = { scenario, path, from: options.from, to: options.to, count: SWEEP_POINTS };
  /** @type {number[]} */
  const values = await quickPool.run("sweepValues", range, watch);
  const inputs = values.map((value) => ({ scenario, path, value }));
  const points = await spread("sweepPoint", inputs, watch);
  return quickPool.run("figure", { ...request, options: { parameter: path, points } }, watch);
}
