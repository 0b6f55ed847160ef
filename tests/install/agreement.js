// The package in Node and the native command are two builds of one program.
import assert from "node:assert/strict";
import { test } from "node:test";
import { call, commandFromGit, entrofolio, projectFromTarball, SHORT } from "./fixtures.js";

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

// The solver works in double precision and a training step in single, whose rounding a learner
// can amplify. Another seed would move a run by 0.5 or more.
const RESULTS = [
  ["solve", {}, 1e-10],
  ["solve", { market: { model: "heston" }, investor: { eta: 3, m: 0.01 } }, 1e-10],
  ["train", learner("printed"), 1e-3],
  ["train", learner("repaired"), 1e-3],
  ["train", learner("general"), 1e-3],
];

for (const [name, scenario, tolerance] of RESULTS) {
  test(`Node and the command agree on ${name} ${JSON.stringify(scenario)}`, () => {
    const { status, stdout, stderr } = entrofolio(commandFromGit(), [name], scenario);
    assert.equal(status, 0, stderr);
    assertClose(call(projectFromTarball(), name, scenario), JSON.parse(stdout), tolerance);
  });
}

const MISTAKES = [
  ["solve", { investor: { etta: 2 } }, /etta/],
  ["solve", { investor: { eta: -1 } }, /eta/],
  ["solve", { market: { rho: "high" } }, /rho/],
  ["train", { investor: { m: 0 } }, /investor\.m/],
  ["train", { market: { model: "heston" }, training: { learner: "printed" } }, /printed/],
];

for (const [name, scenario, culprit] of MISTAKES) {
  test(`Node and the command refuse ${name} ${JSON.stringify(scenario)} in the same words`, () => {
    const { status, stderr } = entrofolio(commandFromGit(), [name], scenario);
    const { thrown } = call(projectFromTarball(), name, scenario);
    assert.equal(status, 2);
    assert.match(thrown, culprit);
    assert.equal(stderr.trim().replace(/^error: /, ""), thrown);
  });
}
