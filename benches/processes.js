// The engines that run as a process of their own and time themselves: native Rust and Python.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { output, probe, run } from "../scripts/lib/shell.js";
import { targetFolder } from "../scripts/lib/wasm.js";
import { ensureVenv } from "../scripts/setup/python.js";
import { ensureWasmTarget } from "../scripts/setup/rust.js";

/** @import { Host } from "../scripts/setup/host.js" */
/** @import { Engine } from "./measures.js" */

const ONE_THREAD = Object.fromEntries(
  ["RAYON", "NUMBA", "OMP", "OPENBLAS", "MKL"].map((library) => [`${library}_NUM_THREADS`, "1"]),
);

export function hasAvx2() {
  const features = existsSync("/proc/cpuinfo")
    ? readFileSync("/proc/cpuinfo", "utf8")
    : probe(["sysctl", "-n", "machdep.cpu.leaf7_features"]);
  return /\bavx2\b/i.test(features ?? "");
}

/** @param {Host} host
 * @returns {Promise<Engine>} */
export async function openNative(host) {
  // The same compiler as the browser's build, so that the two compare.
  await ensureWasmTarget(host);
  run(["cargo", "build", "--release", "--bin", "entrofolio"]);
  const command = join(targetFolder(), "release", "entrofolio");
  return {
    version: output(["rustc", "--version"]).replace(/ \(.*/, ""),
    async take({ kind, training, problem }) {
      const env = { ...process.env, ...ONE_THREAD };
      const input = JSON.stringify({ ...problem, training });
      return JSON.parse(output([command, "workload", kind, "-"], { env, input }));
    },
  };
}

/** @param {Host} host
 * @returns {Promise<Engine>} */
export async function openPython(host) {
  const python = join(ensureVenv(host, ["numba", "numpy", "scipy"]), "python");
  const versions =
    "import numba, numpy, scipy; " +
    "print(f'Numba {numba.__version__}; NumPy {numpy.__version__}; SciPy {scipy.__version__}')";
  return {
    version: output([python, "-c", versions]),
    async take({ kind, training, scale = 1 }) {
      const command = ["numba", "numpy"].includes(kind)
        ? [python, "benches/algorithm1.py", kind, String(training.episodes)]
        : [python, "benches/trading_scipy.py", kind];
      const { seconds } = JSON.parse(output(command, { env: { ...process.env, ...ONE_THREAD } }));
      return { seconds: scale * seconds };
    },
  };
}
