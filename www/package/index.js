// The npm package's entry: the same for Node and for bundlers. Its documentation is in types.d.ts.
import init, * as core from "../../pkg/entrofolio.js";

/** @type {Promise<unknown> | undefined} */
let started;

/** Imported on first use, so that a bundler can keep the module out of a page's first download. */
async function start() {
  const { base64 } = await import("../../pkg/embedded.js");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return init({ module_or_path: bytes });
}

function ready() {
  started ??= start().catch((error) => {
    started = undefined;
    throw error;
  });
  return started;
}

/** @type {typeof import("./types.js").solve} */
export async function solve(scenario = {}) {
  await ready();
  return core.solve(scenario);
}

/** @type {typeof import("./types.js").train} */
export async function train(scenario = {}) {
  await ready();
  return core.train(scenario);
}
