// The commands that come from crates.io: wasm-bindgen and wasm-pack.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { prependPath, probe, root, run, say } from "../lib/shell.js";

/** @import { Host } from "./host.js" */

/** Leaves exactly this version of a command on the PATH.
 * @param {Host} host
 * @param {{ command: string, crate: string, version: string, optimisation: string }} tool */
function ensureTool(host, { command, crate, version, optimisation }) {
  const folder = join(host.cache, `${crate}-${version}`);
  prependPath(join(folder, "bin"));
  if (probe([command, "--version"]) === `${command} ${version}`) return;

  say(`installing ${crate} ${version} into ${folder} (a few minutes, once)`);
  const install = ["cargo", "install", "--quiet", "--root", folder, `${crate}@${version}`];
  const env = { ...process.env, CARGO_PROFILE_RELEASE_OPT_LEVEL: optimisation };
  try {
    run([...install, "--locked"], { env });
  } catch {
    say("trying again without its lock file, which a registry mirror can lag behind");
    run(install, { env });
  }
}

/** The command must be the very version of the library that the crate links.
 * @param {Host} host */
export function ensureWasmBindgen(host) {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const version = String(/name = "wasm-bindgen"\s+version = "(.+)"/.exec(lock)?.[1]);
  const crate = "wasm-bindgen-cli";
  ensureTool(host, { command: "wasm-bindgen", crate, version, optimisation: "1" });
}

/** It only starts other programs, so it is built unoptimised, which is much sooner done.
 * @param {Host} host */
export function ensureWasmPack(host) {
  const crate = "wasm-pack";
  ensureTool(host, { command: crate, crate, version: "0.15.1", optimisation: "0" });
}
