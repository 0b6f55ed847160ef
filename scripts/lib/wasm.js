// Compiles the modules of modules.js into pkg/, doing only what is out of date.
import { copyFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { ensureBinder } from "../setup/bindgen.js";
import { ensurePackages } from "../setup/packages.js";
import { ensureWasmTarget, TARGET } from "../setup/rust.js";
import { digest, isCurrent, keep } from "./kept.js";
import { MODULES, sourcesKey, WHOLE } from "./modules.js";
import { meanwhile, runStep } from "./progress.js";
import { output, root } from "./shell.js";

/** @import { Host } from "../setup/host.js" */
/** @import { Module } from "./modules.js" */

/** From the soonest built to the best. `plain` computes about as fast as `final`, but is larger. */
const GRADES = /** @type {const} */ (["quick", "plain", "final"]);
/** @typedef {typeof GRADES[number]} Grade */

/** A build for size would leave even the short loops inside the kernels rolled up. */
const UNROLL = "-Cllvm-args=-unroll-optsize-threshold=120";

/** The kernels are unrolled by the time of linking, where it would only lengthen other crates' loops. */
const ROLLED = "-Cllvm-args=-unroll-optsize-threshold=0";

const PROFILES = { quick: "quick", plain: "first", final: "web" };

const TRAPS = "scripts/lib/traps.js";

const BINARY = "entrofolio_bg.wasm";
const BINDINGS = ["entrofolio.js", "entrofolio.d.ts", "entrofolio_bg.wasm.d.ts"];

export function cargoHome() {
  return resolve(process.env.CARGO_HOME ?? join(homedir(), ".cargo"));
}

/** Cargo's output folder, wherever the user's settings put it.
 * @returns {string} */
export function targetFolder() {
  const metadata = output(["cargo", "metadata", "--no-deps", "--format-version", "1"]);
  return JSON.parse(metadata).target_directory;
}

/** The environment for building for the browser. A user's RUSTFLAGS would silently replace the
 * SIMD flag in .cargo/config.toml; this variable outranks both. */
export function wasmEnvironment() {
  // Panic messages hold source paths. The crate's own are relative already.
  const flags = [
    "-Ctarget-feature=+simd128",
    UNROLL,
    `--remap-path-prefix=${homedir()}=/home`,
    `--remap-path-prefix=${cargoHome()}=/cargo`,
  ];
  return { ...process.env, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") };
}

/** Cargo remembers one build of a cdylib only, so each module's is kept in a folder of its own.
 * Checkouts of the same sources share it.
 * @param {Module} module
 * @param {Grade} grade */
export const keptModule = (module, grade) =>
  join(targetFolder(), TARGET, PROFILES[grade], "modules", module.name, "entrofolio.wasm");

/** @param {Module} module
 * @param {Grade} grade
 * @returns {Promise<string>} the compiled file */
function compile(module, grade) {
  const profile = PROFILES[grade];
  const built = join(targetFolder(), TARGET, profile);
  const kept = keptModule(module, grade);
  const maker = output(["rustc", "--version"]);
  const key = () => digest([sourcesKey(module), maker]);
  const cargo = ["cargo", "rustc", "--package", "entrofolio-wasm", "--lib", "--target", TARGET];
  const command = [
    ...cargo,
    "--profile",
    profile,
    ...module.features,
    "--",
    ...(grade === "final" ? [ROLLED] : []),
  ];
  return keep(kept, key, async () => {
    await runStep(`compiling the ${module.name} module`, command, { env: wasmEnvironment() });
    copyFileSync(join(built, "entrofolio_wasm.wasm"), kept);
  });
}

/** Writes a module's JavaScript bindings, and the module to go with them.
 * @param {Module} module
 * @param {string} compiled
 * @param {Promise<import("../setup/bindgen.js").Binder>} binder */
async function bind({ name }, compiled, binder) {
  const folder = join(dirname(compiled), "bound");
  const command = (await binder)(compiled, folder);
  const key = digest([readFileSync(compiled)]);
  const make = () => runStep(`writing the ${name} module's bindings`, command);
  return keep(join(folder, BINARY), () => key, make);
}

/** @param {Module} module
 * @param {string} bound */
function optimise({ name }, bound) {
  // Like functions compress better side by side, and not inlined.
  const passes = ["-Oz", "--gufa", "-Oz", "--reorder-functions-by-name"];
  const settings = ["--one-caller-inline-max-function-size=0", "--low-memory-unused"];
  const flags = [
    ...passes,
    ...settings,
    "--strip-debug",
    "--strip-producers",
    "--strip-target-features",
  ];
  const optimised = join(dirname(bound), "optimised.wasm");
  const key = digest([readFileSync(bound), output(["wasm-opt", "--version"]), ...flags]);
  const command = ["wasm-opt", ...flags, optimised, "--output", optimised];
  const make = async () => {
    await runStep(`trimming the ${name} module`, [process.execPath, TRAPS, bound, optimised]);
    await runStep(`optimising the ${name} module`, command);
  };
  return keep(optimised, () => key, make);
}

/** Puts a module and the bindings beside it into `folder`. The npm package gets the whole one as a
 * script too: bundlers agree on no way to ship a .wasm.
 * @param {string} binary
 * @param {string} folder */
function publish(binary, folder) {
  const place = (/** @type {string} */ name) => join(root, folder, name);
  for (const name of BINDINGS) cpSync(join(dirname(binary), name), place(name));
  copyFileSync(binary, place(BINARY));
  if (folder !== WHOLE.folder) return;
  const base64 = readFileSync(binary).toString("base64");
  writeFileSync(place("embedded.js"), `export const base64 = "${base64}";\n`);
  writeFileSync(place("embedded.d.ts"), "export const base64: string;\n");
}

/** @param {Module} module */
const published = (module) => join(root, module.folder, BINARY);

/** @param {Module} module */
export const isPresent = (module) => existsSync(published(module));

/** Whether pkg/ holds the module as its sources are now, at this grade or a better one.
 * @param {Module} module
 * @param {Grade} grade */
export function isBuilt(module, grade) {
  const sources = sourcesKey(module);
  const enough = GRADES.slice(GRADES.indexOf(grade));
  return enough.some((each) => isCurrent(published(module), `${each} ${sources}`));
}

/** With nothing to do, this starts no program and needs no Rust.
 * @param {Host} host
 * @param {{ grade?: Grade, modules?: Module[] }} [options] */
export async function buildWasm(host, { grade = "final", modules = MODULES } = {}) {
  ensurePackages();
  const stale = modules.filter((module) => !isBuilt(module, grade));
  if (stale.length === 0) return;
  await ensureWasmTarget(host);

  // Link-time optimisation and wasm-opt each use one core, so the other steps go on beside them.
  const binder = meanwhile(ensureBinder(host));
  const finishing = [];
  // The largest first, since it takes the longest to optimise.
  for (const module of stale.reverse()) {
    const sources = sourcesKey(module);
    const compiled = await compile(module, grade);
    const key = sourcesKey(module) === sources ? `${grade} ${sources}` : `edited ${Date.now()}`;
    const finish = async () => {
      const bound = await bind(module, compiled, binder);
      const binary = grade === "final" ? await optimise(module, bound) : bound;
      const make = () => publish(binary, module.folder);
      await keep(published(module), () => key, make);
    };
    finishing.push(meanwhile(finish()));
  }
  await Promise.all(finishing);
}

/** Copies the whole module over each other one that is out of date. The site then works in full,
 * and only downloads more.
 * @param {Grade} grade */
export async function standIn(grade) {
  const key = `stand-in ${digest([readFileSync(published(WHOLE))])}`;
  for (const part of MODULES.filter((module) => module !== WHOLE)) {
    const make = () => publish(published(WHOLE), part.folder);
    if (!isBuilt(part, grade)) await keep(published(part), () => key, make);
  }
}
