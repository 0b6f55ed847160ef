// wasm-bindgen as its makers publish it, with its test runner.
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runStep } from "../lib/progress.js";
import { Failure, probe, say, which } from "../lib/shell.js";

/** @typedef {{ address: string, sha256: string }} Archive */

const RELEASES = "https://github.com/wasm-bindgen/wasm-bindgen/releases/download";

/** The SHA-256 of each release archive. A version or machine that is not here compiles its own.
 * @type {Record<string, Record<string, [triple: string, sha256: string] | undefined> | undefined>} */
const PINNED = {
  "0.2.130": {
    "linux x64": [
      "x86_64-unknown-linux-musl",
      "9687f3bb551b9f66f37ed32a40d7913a00f7962db653054e56857bc306c3227f",
    ],
    "linux arm64": [
      "aarch64-unknown-linux-musl",
      "99ffc93ce80081b91632e2b539b782821a8f3439ab0fddc645287462b2f55d3d",
    ],
    "darwin x64": [
      "x86_64-apple-darwin",
      "eb209c115b7cb95832423c1aa3f4d06d6c53f63ef74fc4b6fb79ef0b2eea5f10",
    ],
    "darwin arm64": [
      "aarch64-apple-darwin",
      "b90ddb9357f584b1af897d58ad77e4cce2b48fc17e2a967bc249a87f72809444",
    ],
  },
};

const CONNECT_SECONDS = 5;
const DOWNLOAD_SECONDS = 120;

/** WASM_BINDGEN_RELEASES names a mirror; if it is empty, nothing is downloaded.
 * @param {string} version
 * @param {string} [machine]
 * @returns {Archive | undefined} */
export function pinnedArchive(version, machine = `${process.platform} ${process.arch}`) {
  const releases = process.env.WASM_BINDGEN_RELEASES ?? RELEASES;
  const pinned = PINNED[version]?.[machine];
  if (!releases || !pinned) return undefined;
  const [triple, sha256] = pinned;
  return { address: `${releases}/${version}/wasm-bindgen-${version}-${triple}.tar.gz`, sha256 };
}

/** @param {string} address
 * @param {string} file */
async function download(address, file) {
  const doing = `downloading ${address}`;
  // Unlike Node, curl follows the proxy settings.
  if (which("curl")) {
    const limits = ["--connect-timeout", `${CONNECT_SECONDS}`, "--max-time", `${DOWNLOAD_SECONDS}`];
    return runStep(doing, ["curl", "-fsSL", ...limits, "--output", file, address], { hush: true });
  }
  say(doing);
  const response = await fetch(address, { signal: AbortSignal.timeout(1000 * DOWNLOAD_SECONDS) });
  if (!response.ok) throw new Failure(`status ${response.status}`);
  writeFileSync(file, Buffer.from(await response.arrayBuffer()));
}

/** Unpacks an archive's commands into `folder`/bin. Nothing of it runs unless its hash is right.
 * @param {Archive} archive
 * @param {string} folder
 * @returns {Promise<boolean>} whether they are there, and start */
export async function installPrebuilt({ address, sha256 }, folder) {
  mkdirSync(join(folder, "bin"), { recursive: true });
  const draft = mkdtempSync(join(folder, "download-"));
  const file = join(draft, "archive.tar.gz");
  /** @param {string} reason */
  const decline = (reason) => (
    say(`the prebuilt wasm-bindgen ${reason}: compiling instead`),
    false
  );
  try {
    const arrived = await download(address, file).then(
      () => true,
      () => false,
    );
    if (!arrived) return decline("is out of reach");
    if (createHash("sha256").update(readFileSync(file)).digest("hex") !== sha256) {
      return decline("does not have its pinned hash");
    }
    probe(["tar", "-xzf", file, "-C", draft, "--strip-components=1"]);
    if (!probe([join(draft, "wasm-bindgen"), "--version"])) return decline("does not start here");
    for (const name of ["wasm-bindgen-test-runner", "wasm-bindgen"]) {
      renameSync(join(draft, name), join(folder, "bin", name));
    }
    return true;
  } finally {
    rmSync(draft, { recursive: true });
  }
}
