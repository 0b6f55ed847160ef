// Compiles the crate to WebAssembly: all of it in pkg/, and what the first screen needs in pkg/lab/.
import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { ensureWasmBindgen } from "../setup/cargo-tools.js";
import { ensurePackages } from "../setup/packages.js";
import { ensureWasmTarget, TARGET } from "../setup/rust.js";
import { output, root, run, say } from "./shell.js";

/** @import { Host } from "../setup/host.js" */

export function cargoHome() {
  return resolve(process.env.CARGO_HOME ?? join(homedir(), ".cargo"));
}

/** The lab's module leaves code unused on purpose. Less inlining and unrolling makes it a sixth
 * smaller; the training loop, which is vectorised by hand, does not rely on them. */
const LAB_FLAGS = [
  "--cfg=lab",
  "-Aunused",
  "-Cno-vectorize-loops",
  "-Cllvm-args=-inline-threshold=40 -inlinehint-threshold=120 -unroll-threshold=50",
];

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
    `--remap-path-prefix=${homedir()}=/home`,
    `--remap-path-prefix=${cargoHome()}=/cargo`,
  ];
  return { ...process.env, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") };
}

/** Runs wasm-opt in place. It is slow, so the last result is kept for the same input.
 * @param {string} module
 * @param {string} folder where to keep it */
function optimise(module, folder) {
  const flags = ["-O3", "--strip-debug", "--strip-producers", "--strip-target-features"];
  const version = output(["wasm-opt", "--version"]);
  const key = createHash("sha256")
    .update(readFileSync(module))
    .update(version + flags)
    .digest("hex");
  const [kept, keyFile] = [join(folder, "optimised.wasm"), join(folder, "optimised.key")];
  if (!existsSync(keyFile) || readFileSync(keyFile, "utf8") !== key) {
    say("optimising the WebAssembly module");
    run(["wasm-opt", ...flags, module, "--output", `${kept}.new`]);
    renameSync(`${kept}.new`, kept);
    writeFileSync(keyFile, key);
  }
  copyFileSync(kept, module);
}

/** Copies the module into a script for the npm package: bundlers agree on no way to ship a .wasm.
 * @param {string} module */
function embed(module) {
  const base64 = readFileSync(module).toString("base64");
  writeFileSync(join(root, "pkg", "embedded.js"), `export const base64 = "${base64}";\n`);
  writeFileSync(join(root, "pkg", "embedded.d.ts"), "export const base64: string;\n");
}

/** @param {string} profile
 * @param {string[]} [flags] for the crate alone
 * @returns {string} the module's path */
function compile(profile, flags = []) {
  // Asking for the cdylib alone lets link-time optimisation apply.
  const build = ["cargo", "rustc", "--lib", "--crate-type", "cdylib", "--target", TARGET];
  run([...build, "--profile", profile, "--", ...flags], { env: wasmEnvironment() });
  return join(targetFolder(), TARGET, profile, "entrofolio.wasm");
}

/** Compiles the module of the site's first screen, which leaves out the article's figures. Cargo
 * remembers one build of a cdylib only, so this one is kept here until a source changes.
 * @param {string} profile
 * @param {string} folder where to keep it
 * @returns {string} the module's path */
function compileLab(profile, folder) {
  const sources = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".rs"))
    .map((name) => join("src", name));
  const hash = createHash("sha256").update(output(["rustc", "--version"]) + LAB_FLAGS);
  for (const name of [...sources.sort(), "Cargo.toml", "Cargo.lock", ".cargo/config.toml"]) {
    hash.update(readFileSync(join(root, name)));
  }
  const key = hash.digest("hex");
  const [kept, keyFile] = [join(folder, "entrofolio.wasm"), join(folder, "sources.key")];
  if (!existsSync(keyFile) || readFileSync(keyFile, "utf8") !== key) {
    mkdirSync(folder, { recursive: true });
    copyFileSync(compile(profile, LAB_FLAGS), kept);
    writeFileSync(keyFile, key);
  }
  return kept;
}

/** Writes a module and its JavaScript bindings into `folder`.
 * @param {string} compiled
 * @param {string} folder
 * @param {boolean} quick */
function bind(compiled, folder, quick) {
  const bindgen = ["wasm-bindgen", "--target", "web", "--omit-default-module-path"];
  run([...bindgen, "--out-dir", folder, compiled]);
  if (!quick) optimise(join(root, folder, "entrofolio_bg.wasm"), dirname(compiled));
}

/** @param {Host} host
 * @param {{ quick?: boolean }} [options] quick: sooner built, but larger and slower */
export async function buildWasm(host, { quick = false } = {}) {
  ensurePackages();
  await ensureWasmTarget(host);
  ensureWasmBindgen(host);

  const profile = quick ? "quick" : "release";
  bind(compileLab(profile, join(targetFolder(), TARGET, profile, "lab")), "pkg/lab", quick);
  bind(compile(profile), "pkg", quick);
  embed(join(root, "pkg", "entrofolio_bg.wasm"));
}
