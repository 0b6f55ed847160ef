// Builds the static site in dist/.
import { join } from "node:path";
import { digestFiles, keep } from "./kept.js";
import { Failure, root, say } from "./shell.js";
import { buildWasm } from "./wasm.js";

/** Bundles the page with the modules that are in pkg/.
 * @param {{ keepOld?: boolean }} [options] keepOld: for pages that are open, and still want them */
export async function bundle({ keepOld = false } = {}) {
  say("bundling the page into dist/");
  const { build } = await import("vite");
  const { NODE_ENV } = process.env;
  try {
    // Anything below a warning goes to standard output, where `npm pack` prints its file's name.
    await build({ root, logLevel: "warn", build: { emptyOutDir: !keepOld } });
  } catch (problem) {
    throw new Failure(`the page was not bundled: ${/** @type {Error} */ (problem).message}`);
  } finally {
    // Vite sets it, and an npm that we start later would then leave out the development packages.
    if (NODE_ENV === undefined) delete process.env.NODE_ENV;
  }
}

/** The same, unless dist/ was last bundled here from the same files.
 * @param {{ keepOld?: boolean }} [options] */
export function bundleIfChanged(options) {
  const key = () =>
    digestFiles(["index.html", "vite.config.js", "package-lock.json"], ["www", "pkg"]);
  return keep(join(root, "dist", "index.html"), key, () => bundle(options));
}

/** @param {import("../setup/host.js").Host} host */
export async function buildSite(host) {
  await buildWasm(host);
  await bundle();
}
