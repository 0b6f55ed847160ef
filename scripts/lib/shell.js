// Finding and running other programs. Uses only Node itself, since it runs before `npm ci`.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {import("node:child_process").SpawnSyncOptions} Options */

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** A failure whose message says all there is to say, so it is shown without a stack. */
export class Failure extends Error {}

/** Reports progress, on standard error so that `npm pack` still prints only its file's name.
 * @param {string} message */
export function say(message) {
  console.error(`entrofolio: ${message}`);
}

/** The full path of a command on the PATH, if it is there.
 * @param {string} name */
export function which(name) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** Puts a folder first on the PATH of this process and its children.
 * @param {string} folder */
export function prependPath(folder) {
  process.env.PATH = `${folder}${delimiter}${process.env.PATH}`;
}

/** A command as one would type it.
 * @param {string[]} command */
export function quote(command) {
  return command
    .map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(" ");
}

/** Runs a command in the checkout, showing its output, and throws if it fails.
 * @param {string[]} command
 * @param {Options} [options]
 * @returns {string} its standard output, if `options` pipes that */
export function run(command, options) {
  const [name, ...words] = command;
  const result = spawnSync(name, words, { cwd: root, stdio: "inherit", ...options });
  if (result.status === 0) return String(result.stdout ?? "").trim();
  const cause = result.error?.message ?? result.signal ?? `exit status ${result.status}`;
  throw new Failure(`\`${quote(command)}\` failed (${cause})`);
}

/** What a command prints. Throws if it fails.
 * @param {string[]} command
 * @param {Options} [options] */
export function output(command, options) {
  return run(command, { stdio: ["pipe", "pipe", "inherit"], maxBuffer: Infinity, ...options });
}

/** What a command prints, or undefined if it is missing, fails or takes too long.
 * @param {string[]} command
 * @param {number} [seconds] */
export function probe(command, seconds = 30) {
  try {
    return run(command, { stdio: "pipe", timeout: 1000 * seconds, killSignal: "SIGKILL" });
  } catch {
    return undefined;
  }
}

/** Runs a script's body, turning a Failure into a message and exit status 1.
 * @param {() => unknown} body */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    say(error.message);
    process.exitCode = 1;
  }
}
