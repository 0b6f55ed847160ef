import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.js";
import { envWithoutRust, folder, gitUrl, projectFromTarball, runIn } from "./fixtures.js";
import { checkPackage } from "./package.js";
import { assertResultsHaveTheirTypes } from "./types.js";

for (const command of ["ci", "install"]) {
  test(`npm ${command} in a fresh checkout needs no Rust and builds nothing`, () => {
    const checkout = folder(`checkout-${command}`);
    runIn(checkout, ["git", "clone", "--quiet", gitUrl(), "."]);
    const words = [command, "--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];
    runIn(checkout, ["npm", ...words], { env: envWithoutRust() });
    assert.ok(existsSync(join(checkout, "node_modules/vite")));
    assert.ok(!existsSync(join(checkout, "pkg")));
  });
}

test("npm install from the tarball, with no Rust on the PATH", async (t) => {
  await checkPackage(t, projectFromTarball());
  await t.test("its results have their types", assertResultsHaveTheirTypes);

  const site = join(projectFromTarball(), "node_modules/entrofolio/dist");
  await t.test("it holds the built site", () => {
    const links = [...readFileSync(join(site, "index.html"), "utf8").matchAll(/"\.\/([^"#]+)"/g)];
    assert.ok(links.some(([, file]) => file.endsWith(".js")));
    for (const [, file] of links) assert.ok(existsSync(join(site, file)), `${file} is missing`);
  });
  await t.test("its module is stripped, and names none of its sources", () => {
    const file = readdirSync(site, { recursive: true }).find((name) => name.endsWith(".wasm"));
    const bytes = readFileSync(join(site, file));
    assert.deepEqual(WebAssembly.Module.customSections(new WebAssembly.Module(bytes), "name"), []);
    // It was compiled here, or in the folder where npm cloned the repository.
    assert.ok(!bytes.includes(root) && !bytes.includes("git-clone"));
    // Only panics name a source file, and the build blanks their places.
    assert.ok(bytes.includes("is not allowed"), "its text cannot be searched");
    assert.doesNotMatch(bytes.toString("latin1"), /\/registry\/src\/|src\/[\w/]+\.rs/);
  });
});
