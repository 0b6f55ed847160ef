import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { chromium } from "@playwright/test";
import { build, preview } from "vite";
import { root } from "../../scripts/lib/shell.js";
import { chromiumLaunch } from "../../scripts/setup/browsers.js";
import { assertTrained } from "./expect.js";
import {
  call,
  envWithoutRust,
  folder,
  gitUrl,
  projectFromGit,
  projectFromTarball,
  runIn,
  runModule,
  SHORT,
} from "./fixtures.js";
import { assertTypesHold } from "./types.js";

async function assertBundleTrains(t, project) {
  const script = `import { train } from "entrofolio"; window.run = train(${JSON.stringify(SHORT)});`;
  writeFileSync(join(project, "main.js"), script);
  writeFileSync(join(project, "index.html"), '<script type="module" src="./main.js"></script>');
  const settings = { root: project, configFile: false, logLevel: "error", preview: { port: 0 } };
  await build(settings);
  const server = await preview(settings);
  t.after(() => server.close());
  const browser = await chromium.launch(chromiumLaunch());
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  assertTrained(await page.evaluate(() => globalThis.run));
}

async function checkPackage(t, project) {
  await t.test("it exports a function for each command, and no more", () => {
    const source = 'console.log(Object.keys(await import("entrofolio")).join())';
    assert.equal(
      runModule(project, source),
      "backtest,evaluate,fit,grid,load,prices,sample,score,simulate,solve,sweep,train",
    );
  });
  await t.test("it trains in Node", () => assertTrained(call(project, "train", SHORT)));
  await t.test("its types hold", () => assertTypesHold(project));
  await t.test("it trains in a browser through a bundler", (t) => assertBundleTrains(t, project));
}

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

test("npm install from a git URL, under RUSTFLAGS that leave out SIMD", async (t) => {
  const project = await projectFromGit();
  assert.ok(project, "npm install failed");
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

test("npm install from the tarball, with no Rust on the PATH", async (t) => {
  await checkPackage(t, projectFromTarball());

  const site = join(projectFromTarball(), "node_modules/entrofolio/dist");
  await t.test("it holds the built site", () => {
    const links = [...readFileSync(join(site, "index.html"), "utf8").matchAll(/"\.\/([^"#]+)"/g)];
    assert.ok(links.some(([, file]) => file.endsWith(".js")));
    for (const [, file] of links) assert.ok(existsSync(join(site, file)), `${file} is missing`);
  });
  await t.test("its module is stripped, and the paths of its sources are remapped", () => {
    const file = readdirSync(site, { recursive: true }).find((name) => name.endsWith(".wasm"));
    const bytes = readFileSync(join(site, file));
    assert.deepEqual(WebAssembly.Module.customSections(new WebAssembly.Module(bytes), "name"), []);
    assert.ok(!bytes.includes(root));
    // The standard library's paths were fixed when it was built; those of our dependencies are ours.
    const [path] = bytes
      .toString("latin1")
      .matchAll(/(.{6})\/registry\/src\/[\w.-]+\/serde_json-/gs);
    assert.equal(path[1], "/cargo");
  });
});
