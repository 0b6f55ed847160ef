// Everything that `npm test` runs, in order.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { runStep } from "../lib/progress.js";
import { prependPath, root } from "../lib/shell.js";
import { buildSite } from "../lib/site.js";
import { buildWasm, targetFolder, wasmEnvironment } from "../lib/wasm.js";
import { ensureTestRunner } from "../setup/bindgen.js";
import { CHROMIUM, chromiumLaunch, ensureBrowser, FIREFOX } from "../setup/browsers.js";
import { ensureWasmPack } from "../setup/cargo-tools.js";
import { ensurePackageTools, ensureRuff } from "../setup/python.js";
import { ensureRustLinters, TARGET } from "../setup/rust.js";
import { countNode, countPlaywright, countPytest, countRust } from "./runner.js";

/** @import { Host } from "../setup/host.js" */
/** @import { Step } from "./runner.js" */

const WASM_BINDING = ["--package", "entrofolio-wasm"];
// The Python extension has no Rust tests, so of these commands only clippy compiles it.
export const NATIVE_CRATES = ["--workspace", "--exclude", "entrofolio-wasm"];

/** The longest chain, which mostly keeps one core busy. The git install compiles the modules, and the
 * others reuse them. Every other step runs beside these, in the background. */
const SITE_STEPS = ["npm-from-git", "tsc", "browser", "npm-from-tarball"];

/** @type {Promise<void> | undefined} */
let testRunner;

/** Both queues need it, and only one should install it.
 * @param {Host} host */
const ensureTestRunnerOnce = (host) => (testRunner ??= ensureTestRunner(host));

/** @param {Host} host
 * @param {boolean} whole
 * @returns {Step[]} */
function checks(host, whole) {
  const ruff = () => prependPath(dirname(ensureRuff(host)));
  const clippy = ["cargo", "clippy", "--locked", "--all-targets", "--keep-going"];
  const denyWarnings = ["--", "--deny", "warnings"];
  return [
    { name: "rustfmt", prepare: ensureRustLinters, command: ["cargo", "fmt", "--all", "--check"] },
    { name: "prettier", command: ["prettier", "--check", "."] },
    { name: "ruff-format", prepare: ruff, command: ["ruff", "format", "--check"] },
    { name: "ruff", prepare: ruff, command: ["ruff", "check"] },
    { name: "eslint", command: ["eslint", "--max-warnings", "0"] },
    {
      name: "clippy",
      prepare: ensureRustLinters,
      command: [...clippy, ...NATIVE_CRATES, ...denyWarnings],
    },
    {
      name: "clippy-wasm",
      prepare: ensureRustLinters,
      command: [...clippy, ...WASM_BINDING, "--target", TARGET, ...denyWarnings],
      env: wasmEnvironment,
    },
    {
      name: "clippy-without-history",
      prepare: ensureRustLinters,
      command: ["cargo", "clippy", "--locked", "--no-default-features", ...denyWarnings],
    },
    {
      name: "tsc",
      // The page's types refer to those that wasm-bindgen writes.
      prepare: () => buildWasm(host, { grade: whole ? "final" : "quick" }),
      command: ["tsc"],
    },
  ].map((step) => ({ ...step, group: "lint" }));
}

/** Tells wasm-bindgen's test runner which browser to start, and how. */
function wasmTestEnvironment() {
  const { executablePath, args } = chromiumLaunch();
  const folder = targetFolder();
  const settings = join(folder, "webdriver.json");
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    settings,
    JSON.stringify({ "goog:chromeOptions": { binary: executablePath, args } }),
  );
  return {
    ...wasmEnvironment(),
    WASM_BINDGEN_TEST_WEBDRIVER_JSON: settings,
    WASM_BINDGEN_TEST_TIMEOUT: "180",
  };
}

/** @param {string} folder
 * @param {string[]} files by default all of the folder's tests */
function nodeTests(folder, files = readdirSync(join(root, folder))) {
  const tests = files.filter((file) => file.endsWith(".test.js"));
  return ["node", "--test", "--test-reporter=spec", ...tests.map((file) => join(folder, file))];
}

/** @param {Host} host
 * @returns {Step[]} */
function suites(host) {
  const wasmPack = ["wasm-pack", "test", "--headless", "--chrome", "--mode", "no-install"];
  // These tests do less work than optimising the crate in full would.
  const lightly = ["--config", "profile.dev.package.entrofolio.opt-level=1"];
  return [
    { name: "scripts", command: nodeTests("tests/scripts"), count: countNode },
    {
      name: "native",
      command: ["cargo", "test", "--locked", "--no-fail-fast", ...NATIVE_CRATES],
      count: countRust,
    },
    {
      name: "wasm",
      async prepare() {
        await ensureTestRunnerOnce(host);
        await ensureWasmPack(host);
        ensureBrowser(host, CHROMIUM);
      },
      command: [...wasmPack, "bindings/wasm", ...lightly],
      env: wasmTestEnvironment,
      count: countRust,
    },
    {
      name: "browser",
      async prepare() {
        ensureBrowser(host, CHROMIUM);
        ensureBrowser(host, FIREFOX);
        await buildSite(host);
      },
      command: ["playwright", "test", "--forbid-only"],
      count: countPlaywright,
    },
  ].map((step) => ({ ...step, group: "tests" }));
}

/** Each file of tests/install is a step.
 * @param {Host} host
 * @returns {Step[]} */
function installations(host) {
  async function prepare() {
    await ensureTestRunnerOnce(host);
    ensureBrowser(host, CHROMIUM);
  }
  const files = readdirSync(join(root, "tests/install"));
  return files
    .filter((file) => file.endsWith(".test.js"))
    .map((file) => ({
      name: file.replace(".test.js", ""),
      group: "install",
      prepare,
      command: nodeTests("tests/install", [file]),
      count: countNode,
    }));
}

/** @param {Host} host
 * @returns {Step[]} */
function pythonPackage(host) {
  const folder = () => join(targetFolder(), "python");
  const installed = () => join(folder(), "installed");
  // These steps alone see the environment, whose python3 would otherwise hide the machine's.
  const env = () => ({
    ...process.env,
    PATH: [join(installed(), "bin"), ensurePackageTools(host), process.env.PATH].join(delimiter),
    PYTHONPATH: installed(),
    MYPY_CACHE_DIR: join(host.cache, "mypy"),
    CARGO_TARGET_DIR: targetFolder(),
  });
  let isInstalled = false;
  // The tools' environment is shared among checkouts, so the wheel goes into a folder of this one's.
  async function installWheel() {
    if (isInstalled) return;
    rmSync(folder(), { recursive: true, force: true });
    const asTested = ["--profile", "dev", "--features", "as-tested"];
    const build = ["maturin", "build", "--locked", "--quiet", ...asTested, "--out", folder()];
    await runStep("building the wheel", build, { env: env() });
    const offline = ["--no-deps", "--no-index", "--find-links", folder()];
    const install = ["pip", "install", "--quiet", ...offline, "--target", installed()];
    await runStep("installing the wheel", [...install, "entrofolio"], { env: env() });
    isInstalled = true;
  }
  return [
    {
      name: "mypy",
      prepare: () => ensurePackageTools(host),
      command: ["mypy"],
      env: () => ({ ...env(), PYTHONPATH: "" }),
    },
    { name: "stubtest", prepare: installWheel, command: ["stubtest", "entrofolio._native"], env },
    {
      name: "pytest",
      prepare: installWheel,
      command: ["pytest", "-p", "no:cacheprovider"],
      env,
      count: countPytest,
    },
  ].map((step) => ({ ...step, group: "python" }));
}

/** @param {Host} host
 * @param {boolean} whole whether every step will run, and so need the optimised module anyway */
export function allSteps(host, whole) {
  const steps = [
    ...checks(host, whole),
    ...suites(host),
    ...pythonPackage(host),
    ...installations(host),
  ];
  return steps
    .map((step) => ({ ...step, isBackground: !SITE_STEPS.includes(step.name) }))
    .sort((one, other) => SITE_STEPS.indexOf(one.name) - SITE_STEPS.indexOf(other.name));
}
