// Python packages, each set in a virtual environment of its own.
import { createHash } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, probe, run, say } from "../lib/shell.js";
import { installAsRoot } from "./host.js";

/** @import { Host } from "./host.js" */

/** @param {Host} host */
function ensurePython(host) {
  if (probe(["python3", "-c", "import ensurepip, venv"]) !== undefined) return;
  if (!host.debian) {
    throw new Failure(
      "Python 3 with its venv module is needed. Install it with one of:\n\n" +
        "  xcode-select --install              # macOS\n" +
        "  sudo apt-get install python3-venv   # Ubuntu\n",
    );
  }
  installAsRoot(host, {
    purpose: "install Debian's python3-venv",
    packages: ["python3-venv"],
    otherwise: "Put a Python 3 that has the venv module on the PATH.",
  });
}

/** @param {Host} host
 * @param {string[]} requirements as pip takes them
 * @returns {string} the folder that holds the environment's commands */
export function ensureVenv(host, requirements) {
  const name = createHash("sha256").update(requirements.join()).digest("hex").slice(0, 12);
  const folder = join(host.cache, `python-${name}`);
  const [bin, finished] = [join(folder, "bin"), join(folder, "installed")];
  if (existsSync(finished) && existsSync(join(bin, "python"))) return bin;

  ensurePython(host);
  say(`installing ${requirements.join(", ")} into ${folder}`);
  run(["python3", "-m", "venv", "--clear", folder]);
  run([join(bin, "python"), "-m", "pip", "install", "--quiet", ...requirements]);
  writeFileSync(finished, requirements.join("\n"));
  return bin;
}

/** Pinned, since another version may format differently.
 * @param {Host} host
 * @returns {string} its path */
export function ensureRuff(host) {
  return join(ensureVenv(host, ["ruff==0.17.8"]), "ruff");
}

const PACKAGE_TOOLS = [
  "gymnasium==1.4.0",
  "joblib==1.6.0",
  "matplotlib==3.11.2",
  "maturin==1.16.0",
  "mypy==2.5.0",
  "numpy==2.4.6",
  "pandas==3.1.2",
  "polars==2.2.0",
  "pytest==9.2.0",
];

/** What the Python package needs, with the tools that build and check it.
 * @param {Host} host
 * @returns {string} the folder that holds those tools */
export function ensurePackageTools(host) {
  ensurePython(host);
  if (probe(["python3", "-c", "import sys; sys.exit(sys.version_info < (3, 11))"]) === undefined) {
    throw new Failure("The Python package needs Python 3.11 or later. Put one first on the PATH.");
  }
  return ensureVenv(host, PACKAGE_TOOLS);
}
