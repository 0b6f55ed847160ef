// The browsers that the tests drive: Debian's where we may install them, otherwise a download.
import { join } from "node:path";
import { Failure, output, probe, say, which } from "../lib/shell.js";
import { askForRoot, installAsRoot, writeLauncher } from "./host.js";

/** @import { Host } from "./host.js" */
/** @typedef {{ present: () => boolean, packages: string[], downloads: Record<string, string> }} Browser */

/** @param {string} command */
const majorVersion = (command) => /(\d+)\.\d/.exec(probe([command, "--version"]) ?? "")?.[1];

/** @type {Browser} */
export const CHROMIUM = {
  present() {
    const version = majorVersion("chromium");
    return version !== undefined && version === majorVersion("chromedriver");
  },
  packages: ["chromium", "chromium-driver", "fonts-dejavu-core"],
  downloads: { chromium: "chrome@stable", chromedriver: "chromedriver@stable" },
};

/** @type {Browser} */
export const FIREFOX = {
  present: () => majorVersion("firefox") !== undefined,
  packages: ["firefox-esr"],
  downloads: { firefox: "firefox@stable" },
};

/** @param {Host} host
 * @param {Browser} browser
 * @returns {boolean} whether it now starts */
function download(host, browser) {
  const folder = join(host.cache, "browsers");
  for (const [command, build] of Object.entries(browser.downloads)) {
    say(`installing ${build} into ${folder}`);
    try {
      const path = output(["browsers", "install", build, "--path", folder, "--format", "{{path}}"]);
      writeLauncher(join(host.cache, "bin"), command, path);
    } catch {
      return false;
    }
  }
  return browser.present();
}

/** Leaves a browser's commands (`chromium` and `chromedriver`, or `firefox`) on the PATH.
 * @param {Host} host
 * @param {Browser} browser */
export function ensureBrowser(host, browser) {
  if (browser.present()) return;
  const { packages, downloads } = browser;
  const purpose = `install Debian's ${packages.join(", ")} for the tests`;
  const otherwise = `Put ${Object.keys(downloads).join(" and ")} on the PATH.`;
  const preferSystem = host.debian && (host.superuser || askForRoot(host, purpose));
  if (!preferSystem && download(host, browser)) return;
  if (!host.debian) throw new Failure(`the download failed or does not start. ${otherwise}`);
  installAsRoot(host, { purpose, packages, otherwise });
}

/** How to start Chromium so that it talks to nobody but the page it is given. */
export function chromiumLaunch() {
  const args = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
  ];
  // Chromium refuses to start its sandbox as root.
  if (process.getuid?.() === 0) args.push("--no-sandbox");
  return { executablePath: which("chromium"), args };
}
