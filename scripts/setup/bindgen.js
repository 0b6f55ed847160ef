// What writes a module's JavaScript bindings. It must be the very version that the crate links.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { digest, isCurrent, keep } from "../lib/kept.js";
import { runStep } from "../lib/progress.js";
import { root } from "../lib/shell.js";
import { cargoInstall, hasTool, toolFolder } from "./cargo-tools.js";
import { installPrebuilt, pinnedArchive } from "./prebuilt.js";

/** @import { Host } from "./host.js" */
/** @import { Archive } from "./prebuilt.js" */
/** @typedef {(module: string, folder: string) => string[]} Binder gives the command to run */

const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
export const VERSION = String(/name = "wasm-bindgen"\s+version = "(.+)"/.exec(lock)?.[1]);
const TOOL = { command: "wasm-bindgen", crate: "wasm-bindgen-cli", version: VERSION };

/** Written at set-up, since a second manifest in the repository would stop `cargo install --git`.
 * Unoptimised, the program is compiled minutes sooner and runs for seconds longer. */
const MANIFEST = `[package]
name = "binder"
edition = "2024"

[[bin]]
name = "binder"
path = "binder.rs"

[dependencies]
wasm-bindgen-cli-support = "=${VERSION}"

[profile.dev]
debug = false
debug-assertions = false
incremental = false

[workspace]
`;

/** @param {Host} host
 * @param {Archive | undefined} archive */
const download = async (host, archive) =>
  archive !== undefined && installPrebuilt(archive, toolFolder(host, TOOL));

/** The real command if it is here or can be downloaded, and otherwise binder.rs.
 * @param {Host} host
 * @param {Archive | undefined} [archive]
 * @returns {Promise<Binder>} */
export async function ensureBinder(host, archive = pinnedArchive(VERSION)) {
  const source = join(root, "scripts", "setup", "binder.rs");
  const key = digest([MANIFEST, readFileSync(source)]);
  const program = join(host.cache, `binder-${VERSION}`, "debug", "binder");

  if (hasTool(host, TOOL) || (!isCurrent(program, key) && (await download(host, archive)))) {
    const command = ["wasm-bindgen", "--target", "web", "--omit-default-module-path"];
    return (module, folder) => [...command, "--out-dir", folder, module];
  }
  const make = () => {
    const home = dirname(dirname(program));
    writeFileSync(join(home, "Cargo.toml"), MANIFEST);
    copyFileSync(source, join(home, "binder.rs"));
    // From the checkout, so that cargo finds the settings and the toolchain that it finds there.
    const command = ["cargo", "build", "--manifest-path", join(home, "Cargo.toml")];
    const doing = `compiling wasm-bindgen's library in ${home}, once`;
    return runStep(doing, [...command, "--target-dir", home], { hush: true });
  };
  await keep(program, () => key, make);
  return (module, folder) => [program, module, folder];
}

/** Leaves the real command on the PATH, where wasm-pack looks for the test runner beside it.
 * @param {Host} host
 * @param {Archive | undefined} [archive] */
export async function ensureTestRunner(host, archive = pinnedArchive(VERSION)) {
  if (hasTool(host, TOOL) || (await download(host, archive))) return;
  await cargoInstall(host, TOOL, "1");
}
