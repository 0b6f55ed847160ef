// A Rust toolchain that can build for WebAssembly: rustup's if possible, otherwise Debian's.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, prependPath, probe, root, run, say, which } from "../lib/shell.js";
import { installAsRoot, writeLauncher } from "./host.js";

/** @import { Host } from "./host.js" */

export const TARGET = "wasm32-unknown-unknown";
const PATIENCE_SECONDS = 5;
const DEBIAN_PACKAGES = [
  "rustc-web",
  "cargo-web",
  "rust-web-src",
  "rust-web-clippy",
  "rustfmt-web",
];
const COMMANDS = ["cargo", "rustc", "rustdoc", "rustfmt", "cargo-fmt", "cargo-clippy"];

const manifest = readFileSync(join(root, "Cargo.toml"), "utf8");
const oldestMinor = Number(/^rust-version = "1\.(\d+)/m.exec(manifest)?.[1]);

/** The 89 of Rust 1.89, or NaN if the compiler does not start.
 * @param {string} rustc */
export function rustMinor(rustc) {
  return Number(/^rustc 1\.(\d+)/.exec(probe([rustc, "--version"]) ?? "")?.[1]);
}

/** @param {string} rustc */
const isRecent = (rustc) => rustMinor(rustc) >= oldestMinor;

/** Compiles an empty crate, since a library left by an older compiler would look installed.
 * @param {string} rustc */
function buildsWasm(rustc) {
  const compile = [rustc, "-", "--target", TARGET, "--crate-type=lib", "--emit=asm=-"];
  return isRecent(rustc) && probe(compile) !== undefined;
}

/** Asks first, because rustup itself waits for minutes where there is no route to its server. */
async function rustupCanFetch() {
  if (!which("rustup")) return false;
  const server = process.env.RUSTUP_DIST_SERVER || "https://static.rust-lang.org";
  const address = `${server}/dist/channel-rust-stable.toml.sha256`;
  // Like rustup, and unlike Node, curl follows the proxy settings.
  if (which("curl")) return probe(["curl", "-fsSL", address], PATIENCE_SECONDS) !== undefined;
  return fetch(address, { signal: AbortSignal.timeout(1000 * PATIENCE_SECONDS) }).then(
    (response) => response.ok,
    () => false,
  );
}

/** @param {string[]} words
 * @returns {boolean} whether rustup did it */
function tryRustup(words) {
  say(`installing with \`rustup ${words.join(" ")}\``);
  try {
    run(["rustup", ...words], { timeout: 600_000 });
    return true;
  } catch {
    return false;
  }
}

/** Puts Debian's Rust ahead of rustup's, without letting the rest of /usr/bin jump the queue.
 * @param {Host} host */
function useSystemRust(host) {
  const folder = join(host.cache, "system-rust");
  for (const name of COMMANDS) writeLauncher(folder, name, join(host.systemBin, name));
  prependPath(folder);
}

/** Leaves a `cargo` on the PATH that builds for the browser as well as natively.
 * @param {Host} host */
export async function ensureWasmTarget(host) {
  if (buildsWasm("rustc")) return;
  if (buildsWasm(join(host.systemBin, "rustc"))) return useSystemRust(host);
  if (!which("cargo")) throw new Failure("Rust is not installed. Get it from https://rustup.rs.");

  if (await rustupCanFetch()) {
    if (!isRecent("rustc")) {
      throw new Failure(`Rust 1.${oldestMinor} or later is needed. Run \`rustup update\`.`);
    }
    if (tryRustup(["target", "add", TARGET]) && buildsWasm("rustc")) return;
  }
  const problem = `no Rust 1.${oldestMinor}+ here has the ${TARGET} target, and rustup cannot fetch it`;
  if (!host.debian) {
    throw new Failure(
      `${problem}. With rustup (https://rustup.rs) and a route to its server, run:\n\n` +
        `  rustup target add ${TARGET}\n`,
    );
  }
  say(problem);
  installAsRoot(host, {
    purpose: `install Debian's ${DEBIAN_PACKAGES.join(", ")} and lld, and add the target under /usr/lib`,
    packages: DEBIAN_PACKAGES,
    afterwards: [["bash", join(root, "scripts", "setup", "debian-wasm-std.sh")]],
    otherwise: `Get a Rust that lives beside them from https://rustup.rs, then run \`rustup target add ${TARGET}\`.`,
  });
  useSystemRust(host);
}

/** Adds rustfmt and clippy, which rustup's minimal profile leaves out. */
export async function ensureRustLinters() {
  if (probe(["cargo", "fmt", "--version"]) && probe(["cargo", "clippy", "--version"])) return;
  if ((await rustupCanFetch()) && tryRustup(["component", "add", "rustfmt", "clippy"])) return;
  throw new Failure(
    "rustfmt or clippy is missing. Run:\n\n  rustup component add rustfmt clippy\n",
  );
}
