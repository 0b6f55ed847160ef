// What set-up needs to know about the machine, and how it installs system packages there.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { Failure, prependPath, probe, quote, root, run, say } from "../lib/shell.js";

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

/** Says what root is wanted for, and only then finds out whether it can be had without a password.
 * @param {Host} host
 * @param {string} purpose */
export function askForRoot(host, purpose) {
  say(`root is needed to ${purpose}. No package is removed.`);
  return host.superuser || probe(["sudo", "-n", "true"], 5) !== undefined;
}

/** @typedef {object} Installation
 * @property {string} purpose as it follows "root is needed to"
 * @property {string[]} packages Debian's
 * @property {string[][]} [afterwards] further commands
 * @property {string} otherwise what to do if the packages conflict with the user's own */

/** Asks apt, without root, what it would remove to make room.
 * @param {Installation} installation */
function refuseRemovals({ packages, otherwise }) {
  const plan = probe(["apt-get", "install", "--simulate", "--no-install-recommends", ...packages]);
  const removed = [...(plan ?? "").matchAll(/^Remv (\S+)/gm)].map(([, name]) => name);
  if (removed.length === 0) return;
  throw new Failure(
    `installing Debian's ${packages.join(", ")} would remove your ${removed.join(", ")}, ` +
      `so nothing was installed. ${otherwise}`,
  );
}

/** Installs Debian packages as root or, lacking the rights, stops and prints the commands.
 * @param {Host} host
 * @param {Installation} installation */
export function installAsRoot(host, installation) {
  const { purpose, packages, afterwards = [] } = installation;
  const update = ["apt-get", "update", "-qq"];
  const install = ["apt-get", "install", "-y", "-qq", "--no-remove", "--no-install-recommends"];
  const commands = [update, [...install, ...packages], ...afterwards];
  refuseRemovals(installation);
  if (!askForRoot(host, purpose)) {
    const lines = commands.map((command) => `  sudo ${quote(command)}`).join("\n");
    throw new Failure(`run these commands, then try again:\n\n${lines}\n`);
  }
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  for (const command of commands) {
    say(`running as root: ${quote(command)}`);
    run(host.superuser ? command : ["sudo", "-n", ...command], { env, stdio: [0, 2, 2] });
    // With its lists out of date, apt may not have known the packages before.
    if (command === update) refuseRemovals(installation);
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
