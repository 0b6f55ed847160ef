// What holds of the npm package, however it was installed.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { build, preview } from "vite";
import { chromiumLaunch } from "../../scripts/setup/browsers.js";
import { assertTrained } from "./expect.js";
import { call, runModule, SHORT } from "./fixtures.js";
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

export async function checkPackage(t, project) {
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
