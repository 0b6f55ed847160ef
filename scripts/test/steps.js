// Everything that `npm test` runs, in order.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { prependPath, root } from "../lib/shell.js";
import { buildWasm, wasmEnvironment } from "../lib/wasm.js";
import { ensureRuff } from "../setup/python.js";
import { ensureRustLinters, TARGET } from "../setup/rust.js";

/** @import { Host } from "../setup/host.js" */
/** @import { Step } from "./runner.js" */

/** @param {Host} host
 * @returns {Step[]} */
export function checks(host) {
  const ruff = () => prependPath(dirname(ensureRuff(host)));
  const clippy = ["cargo", "clippy", "--locked", "--all-targets"];
  const denyWarnings = ["--", "--deny", "warnings"];
  return [
    { name: "rustfmt", prepare: ensureRustLinters, command: ["cargo", "fmt", "--check"] },
    { name: "prettier", command: ["prettier", "--check", "."] },
    { name: "ruff-format", prepare: ruff, command: ["ruff", "format", "--check"] },
    { name: "ruff", prepare: ruff, command: ["ruff", "check"] },
    { name: "eslint", command: ["eslint", "--max-warnings", "0"] },
    {
      name: "tsc",
      // The page's types refer to those that wasm-bindgen writes.
      prepare: () => existsSync(join(root, "pkg", "entrofolio.d.ts")) || buildWasm(host),
      command: ["tsc"],
    },
    { name: "clippy", prepare: ensureRustLinters, command: [...clippy, ...denyWarnings] },
    {
      name: "clippy-wasm",
      prepare: ensureRustLinters,
      command: [...clippy, "--target", TARGET, ...denyWarnings],
      env: wasmEnvironment,
    },
  ].map((step) => ({ ...step, group: "lint" }));
}
