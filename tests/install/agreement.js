// The package in Node and the native command are two builds of one program.
import assert from "node:assert/strict";
import { test } from "node:test";
import { builtCommand, entrofolio, installed, priceFile, SHORT } from "./fixtures.js";

function assertClose(actual, expected, tolerance, path = "result") {
  if (typeof expected === "number" && typeof actual === "number") {
    const allowed = tolerance * Math.max(1, Math.abs(expected));
    assert.ok(Math.abs(actual - expected) <= allowed, `${path}: ${actual} against ${expected}`);
  } else if (typeof expected === "object" && expected !== null) {
    assert.deepEqual(Object.keys(actual).sort(), Object.keys(expected).sort(), path);
    for (const key of Object.keys(expected)) {
      assertClose(actual[key], expected[key], tolerance, `${path}.${key}`);
    }
  } else {
    assert.equal(actual, expected, path);
  }
}

const learner = (name) => ({ training: { ...SHORT.training, learner: name, seed: 2 ** 53 - 1 } });

const HESTON = { market: { model: "heston" }, investor: { eta: 3, m: 0.01 } };
const ASSETS = {
  market: {
    model: "multi-asset",
    assets: [
      { name: "stock", excess: "0.05 + 0.03*y", volatility: 0.2, rho: -0.5 },
      { name: "bond", excess: 0.02, volatility: 0.08 },
    ],
    drift: "-y",
    diffusion: "1",
    domain: [-6, 6],
  },
  investor: { eta: 3, m: 0.002, ambiguity: 1 },
};
const PRICES = "simulated prices";

function flag([name, value]) {
  const word = `--${name.replace("_", "-")}`;
  return value === true ? [word] : [value].flat().map((one) => `${word}=${one}`);
}

/** The package's promise and the command's outcome, for one request. */
async function both(name, input, options = {}) {
  const given = input === PRICES ? priceFile() : input;
  const words = [name, ...Object.entries(options).flatMap(flag)];
  const command = entrofolio(builtCommand(), words, given);
  return { command, promise: (await installed())[name](given, options) };
}

// The solver works in double precision and a simulated step in single, whose rounding a learner
// can amplify. Another seed would move a run by 0.5 or more.
const RESULTS = [
  [1e-10, "solve", {}],
  [1e-10, "solve", HESTON],
  [1e-3, "train", learner("printed")],
  [1e-3, "train", learner("repaired")],
  [1e-3, "train", learner("general")],
  [1e-8, "sample", HESTON, { at: [[0.5, 0.04]], seed: 3 }],
  [1e-5, "evaluate", HESTON, { mode: "stochastic", paths: 500, seed: 3 }],
  [1e-6, "sweep", {}, { parameter: "eta", from: 2, to: 3, points: 2 }],
  [1e-6, "score", HESTON, { holding: "0.5 + y", spread: 0.2 }],
  [1e-10, "grid", HESTON],
  [1e-9, "solve", ASSETS],
  [1e-3, "train", { ...ASSETS, ...SHORT }],
  [1e-7, "sample", ASSETS, { at: [[0.5, 0.3]], seed: 3 }],
  [1e-5, "simulate", ASSETS, { seed: 3 }],
  [1e-6, "score", ASSETS, { holding: ["bond=0.4", "stock=0.3 + 0.1*tanh(y)"] }],
  [1e-5, "simulate", HESTON, { paths: 33, seed: 3 }],
  [1e-10, "prices", PRICES, { column: "price", decimal: "point", undo_splits: true }],
  [1e-5, "fit", PRICES, { model: "heston", factor: "y", scenario: "heston" }],
  [1e-3, "backtest", PRICES, { cost_bp: 5, warm_up: 9, holding: "0.6" }],
];

for (const [tolerance, ...request] of RESULTS) {
  test(`Node and the command agree on ${JSON.stringify(request)}`, async () => {
    const { command, promise } = await both(...request);
    assert.equal(command.status, 0, command.stderr);
    assertClose(await promise, JSON.parse(command.stdout), tolerance);
  });
}

const MISTAKES = [
  [/etta/, "solve", { investor: { etta: 2 } }],
  [/eta/, "solve", { investor: { eta: -1 } }],
  [/rho/, "solve", { market: { rho: "high" } }],
  [/investor\.m/, "train", { investor: { m: 0 } }],
  [/printed/, "train", { market: { model: "heston" }, training: { learner: "printed" } }],
  [/horizon/, "sample", {}, { at: [[2, 0.5]] }],
  [/paths/, "evaluate", {}, { mode: "mean", paths: 0 }],
  [/etta/, "sweep", {}, { parameter: "etta", from: 2, to: 3 }],
  [/holding/, "score", {}, { holding: "0.5 +" }],
  [/volume/, "prices", PRICES, { column: "volume" }],
  [/hestn/, "fit", PRICES, { model: "hestn" }],
  [/cost_bp/, "backtest", PRICES, { cost_bp: -1 }],
];

for (const [culprit, ...request] of MISTAKES) {
  test(`Node and the command refuse ${JSON.stringify(request)} in the same words`, async () => {
    const { command, promise } = await both(...request);
    const message = command.stderr.trim().replace(/^error: /, "");
    await assert.rejects(promise, { name: "Error", message });
    assert.equal(command.status, 2);
    assert.match(message, culprit);
  });
}
