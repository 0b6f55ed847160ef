// This installation compiles the modules, and the checkout's own build then reuses them.
import assert from "node:assert/strict";
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { WHOLE } from "../../scripts/lib/modules.js";
import { root } from "../../scripts/lib/shell.js";
import { keptModule } from "../../scripts/lib/wasm.js";
import { gitUrl, newProject, NPM_INSTALL, runIn, userEnv } from "./fixtures.js";
import { checkPackage } from "./package.js";

test("npm install from a git URL, under RUSTFLAGS that leave out SIMD", async (t) => {
  const [project, compiled] = [newProject("npm-git"), keptModule(WHOLE, "final")];
  const env = { ...userEnv, RUSTFLAGS: "-Ctarget-feature=-simd128" };
  rmSync(compiled, { force: true });
  // npm 12 takes a git URL only with this flag.
  runIn(project, [...NPM_INSTALL, "--allow-git=root", `git+${gitUrl()}`], { env });
  assert.ok(existsSync(compiled), "it compiled nothing");
  await checkPackage(t, project);

  await t.test("its module still uses SIMD", () => {
    const site = join(project, "node_modules/entrofolio/dist");
    // The smaller modules may have been compiled for the checkout.
    const size = (name) => statSync(join(site, name)).size;
    const [file] = readdirSync(site, { recursive: true })
      .filter((name) => name.endsWith(".wasm"))
      .sort((one, other) => size(other) - size(one));
    assert.match(runIn(site, [join(root, "node_modules/.bin/wasm-dis"), file]), /f32x4\.mul/);
  });
});
