import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.js";
import { assertTrained } from "./expect.js";
import { cargoInstall, commandFromGit, entrofolio, folder, runIn, SHORT } from "./fixtures.js";

function assertCommandTrains(bin) {
  const { status, stdout, stderr } = entrofolio(bin, ["train"], SHORT);
  assert.equal(status, 0, stderr);
  assertTrained(JSON.parse(stdout));
}

test("cargo install from a git URL gives a command that trains", () => {
  assertCommandTrains(commandFromGit());
});

test("cargo install from the packaged crate gives a command that trains", () => {
  const [out, unpacked] = [folder("crate"), folder("crate-unpacked")];
  runIn(root, ["cargo", "package", "--quiet", "--no-verify", "--allow-dirty", "--target-dir", out]);
  const crate = readdirSync(join(out, "package")).find((file) => file.endsWith(".crate"));
  runIn(unpacked, ["tar", "-xzmf", join(out, "package", crate), "--strip-components=1"]);
  // This copy trains only one short run, which takes less time than optimising it would.
  const unoptimised = ["--config", "profile.dev.package.entrofolio.opt-level=0"];
  assertCommandTrains(cargoInstall("cargo-crate", ["--path", unpacked, ...unoptimised]));
});
