// Builds the static site in dist/.
import { run } from "./shell.js";
import { buildWasm } from "./wasm.js";

/** @param {import("../setup/host.js").Host} host
 * @param {{ quick?: boolean }} [options] as for the WebAssembly module */
export async function buildSite(host, options) {
  await buildWasm(host, options);
  run(["vite", "build"], { stdio: [0, 2, 2] });
}
