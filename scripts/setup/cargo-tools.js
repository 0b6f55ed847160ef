// Commands that are compiled from crates.io, each into a folder of its own.
import { join } from "node:path";
import { runStep } from "../lib/progress.js";
import { prependPath, probe, say } from "../lib/shell.js";
import { rustMinor } from "./rust.js";

/** @import { Host } from "./host.js" */
/** @typedef {{ command: string, crate: string, version: string }} Tool */

/** @param {Host} host
 * @param {Tool} tool */
export const toolFolder = (host, { crate, version }) => join(host.cache, `${crate}-${version}`);

/** Puts the tool's folder on the PATH, and says whether exactly this version is now found there.
 * @param {Host} host
 * @param {Tool} tool */
export function hasTool(host, tool) {
  prependPath(join(toolFolder(host, tool), "bin"));
  return probe([tool.command, "--version"]) === `${tool.command} ${tool.version}`;
}

/** Cargo's errors are shown only once there is nothing left to try.
 * @param {Host} host
 * @param {Tool} tool
 * @param {string} optimisation */
export async function cargoInstall(host, tool, optimisation) {
  const [folder, crate] = [toolFolder(host, tool), `${tool.crate}@${tool.version}`];
  const doing = `compiling ${crate} into ${folder}, once`;
  const install = ["cargo", "install", "--root", folder, crate];
  const env = { ...process.env, CARGO_PROFILE_RELEASE_OPT_LEVEL: optimisation };
  try {
    await runStep(doing, [...install, "--locked"], { env, hush: true });
  } catch (locked) {
    say("going on without its lock file, which a registry mirror can lag behind");
    await runStep(doing, install, { env, hush: true }).catch((unlocked) => {
      say(/** @type {Error} */ (locked).message);
      throw unlocked;
    });
  }
}

/** It only starts other programs, so it is built unoptimised, which is much sooner done.
 * @param {Host} host */
export async function ensureWasmPack(host) {
  // A dependency of wasm-pack 0.15 needs Rust 1.91, which is later than this crate does.
  const version = rustMinor("rustc") < 91 ? "0.14.0" : "0.15.1";
  const tool = { command: "wasm-pack", crate: "wasm-pack", version };
  if (!hasTool(host, tool)) await cargoInstall(host, tool, "0");
}
