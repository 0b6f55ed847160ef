import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root, which } from "../../scripts/lib/shell.js";
import { cargoHome, targetFolder } from "../../scripts/lib/wasm.js";
import { assertTrained } from "./expect.js";
import { entrofolio, folder, gitUrl, runIn, SHORT, userEnv } from "./fixtures.js";

const PARTS = ["entrofolio-text", "entrofolio-price-files"];
const OURS = ["entrofolio", ...PARTS].flatMap((name) => ["--package", name]);

// The command needs no WebAssembly toolchain, so users install it with their own cargo. The one
// that set-up may have put first on the PATH, Debian 12's cargo-web, cannot clone a repository.
const rustupsCargo = join(cargoHome(), "bin", "cargo");
const usersCargo = existsSync(rustupsCargo) ? rustupsCargo : "cargo";

// These copies train one short run, which takes less time than optimising them would.
const env = {
  ...userEnv,
  RUSTC: which("rustc"),
  CARGO_TARGET_DIR: join(targetFolder(), "unoptimised"),
  CARGO_PROFILE_DEV_OPT_LEVEL: "0",
};

/** Returns the folder of the installed command. */
function cargoInstall(name, source) {
  const home = folder(name);
  // Cargo takes a git checkout never to change, and would reuse the build of an earlier one.
  runIn(root, [usersCargo, "clean", "--quiet", ...OURS], { env });
  const install = [usersCargo, "install", "--quiet", "--locked", "--debug", "--root", home];
  runIn(home, [...install, ...source], { env });
  return join(home, "bin");
}

function assertCommandTrains(bin) {
  const { status, stdout, stderr } = entrofolio(bin, ["train"], SHORT);
  assert.equal(status, 0, stderr);
  assertTrained(JSON.parse(stdout));
}

test("cargo install from a git URL gives a command that trains", () => {
  assertCommandTrains(cargoInstall("cargo-git", ["--git", gitUrl()]));
});

test("cargo install from the packaged crate gives a command that trains", () => {
  const [out, unpacked] = [folder("crate"), folder("crate-unpacked")];
  runIn(root, [
    "cargo",
    "package",
    "--quiet",
    "--no-verify",
    "--allow-dirty",
    "--target-dir",
    out,
    ...OURS,
  ]);
  for (const crate of readdirSync(join(out, "package")).filter((file) => file.endsWith(".crate"))) {
    const name = crate.replace(/-[\d.]+\.crate$/, "");
    mkdirSync(join(unpacked, name));
    runIn(join(unpacked, name), [
      "tar",
      "-xzmf",
      join(out, "package", crate),
      "--strip-components=1",
    ]);
  }
  // Its own parts are not in the registry, so their packages stand in for that.
  const patches = PARTS.flatMap((name) => [
    "--config",
    `patch.crates-io.${name}.path="${join(unpacked, name)}"`,
  ]);
  assertCommandTrains(
    cargoInstall("cargo-crate", ["--path", join(unpacked, "entrofolio"), ...patches]),
  );
});
