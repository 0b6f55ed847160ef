// What set-up needs to know about the machine, and how it installs system packages there.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { Failure, prependPath, probe, quote, root, run } from "../lib/shell.js";

/** @typedef {object} Host
 * @property {boolean} debian Debian itself: Ubuntu has neither its Rust nor its browser packages
 * @property {boolean} superuser
 * @property {string} systemBin where system packages put their commands
 * @property {string} cache where we keep tools, apart from the user's own versions of them */

/** Describes this machine, and puts the tools installed earlier on the PATH.
 * @returns {Host} */
export function openHost() {
  if (process.platform === "win32") {
    throw new Failure("these scripts need Linux or macOS. On Windows, run them in WSL.");
  }
  const release = existsSync("/etc/os-release") ? readFileSync("/etc/os-release", "utf8") : "";
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "entrofolio");
  prependPath(join(cache, "bin"));
  prependPath(join(root, "node_modules", ".bin"));
  return {
    debian: /^ID=debian$/m.test(release),
    superuser: process.getuid?.() === 0,
    systemBin: "/usr/bin",
    cache,
  };
}

/** Whether we can act as root without asking for a password.
 * @param {Host} host */
export function hasRights(host) {
  return host.superuser || probe(["sudo", "-n", "true"], 5) !== undefined;
}

/** The commands that install Debian packages.
 * @param {string[]} packages */
export function aptInstall(packages) {
  return [
    ["apt-get", "update", "-qq"],
    ["apt-get", "install", "-y", "-qq", "--no-install-recommends", ...packages],
  ];
}

/** Runs commands as root or, lacking the rights, stops and prints them.
 * @param {Host} host
 * @param {string[][]} commands */
export function runAsRoot(host, commands) {
  if (!hasRights(host)) {
    const lines = commands.map((command) => `  sudo ${quote(command)}`).join("\n");
    throw new Failure(`this needs root. Run these commands, then try again:\n\n${lines}\n`);
  }
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  for (const command of commands) {
    run(host.superuser ? command : ["sudo", "-n", ...command], { env, stdio: [0, 2, 2] });
  }
}

/** Makes `name` in `folder` start `program`. Not a link, through which macOS apps do not start.
 * @param {string} folder
 * @param {string} name
 * @param {string} program */
export function writeLauncher(folder, name, program) {
  mkdirSync(folder, { recursive: true });
  // Renamed into place, since another checkout may be running the old one.
  const draft = join(folder, `${name}.${process.pid}`);
  writeFileSync(draft, `#!/bin/sh\nexec ${quote([program])} "$@"\n`, { mode: 0o755 });
  renameSync(draft, join(folder, name));
}
