// The npm packages of package-lock.json.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, run, say } from "../lib/shell.js";

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** Installs the locked packages, unless each is there at its locked version.
 * @param {string} [folder] */
export function ensurePackages(folder = root) {
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const locked = readJson(join(folder, "package-lock.json")).packages;
  const current = Object.entries(locked).every(([path, { version, optional }]) => {
    const manifest = join(folder, path, "package.json");
    return (
      path === "" || (existsSync(manifest) ? readJson(manifest).version === version : optional)
    );
  });
  if (current) return;
  say("installing the npm packages of package-lock.json into node_modules");
  // An outer `npm install --global` or `npm pack --dry-run` passes its flags down to us.
  const plain = ["--global=false", "--dry-run=false", "--include=dev"];
  run(["npm", "ci", "--ignore-scripts", ...plain], { cwd: folder, stdio: [0, 2, 2] });
}
