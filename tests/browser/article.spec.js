import { createRequire } from "node:module";
import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { expect, test } from "./site.js";

const AXE = await readFile(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

async function violations(page) {
  await page.evaluate(AXE);
  const found = await page.evaluate(async () => (await globalThis.axe.run()).violations);
  return found.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

test("every figure computes, is accessible in both themes and fits a phone", async ({
  page,
  reader,
}) => {
  test.slow();
  await reader.open({ Episodes: "200" });
  await reader.train();
  for (const figure of await page.locator("article [data-figure]").all()) {
    const name = await figure.getAttribute("data-figure");
    const slots = await figure.locator(".chart").count();
    await reader.look(name);
    await expect(figure.locator(".job"), name).toBeHidden();
    await expect(figure.getByRole("img"), name).toHaveCount(slots);
    await expect(figure.locator(".chart:not(.empty), table").first(), name).toBeVisible();
    await expect(figure, name).not.toContainText(/NaN|undefined|\binf\b(?! [σδ])/);
  }
  await page.locator("#ledger-box").scrollIntoViewIfNeeded();
  await expect(page.locator("#ledger-claims > li").first()).toBeVisible();
  // Readers' scripts find these by a part of their names.
  for (const name of ["Train", "Pause", "Reset", "Sample"]) {
    await expect(page.getByRole("button", { name })).toHaveCount(1);
  }
  await expect(reader.status).toHaveCount(1);

  expect(await violations(page)).toEqual([]);
  await page.emulateMedia({ colorScheme: "dark", reducedMotion: "reduce" });
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await violations(page)).toEqual([]);
  expect(await overflow(page)).toBe(0);
  await reader.type("Market", "custom");
  expect(await overflow(page)).toBe(0);
});

for (const width of [360, 1280]) {
  test(`nothing shifts as results arrive, ${width} pixels wide`, async ({ page, reader }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.goto(reader.address);
    await expect(reader.status).toHaveText("Ready");
    const tops = () =>
      page
        .locator("article h2, article figcaption, #lab > details")
        .evaluateAll((parts) =>
          parts.map((part) => Math.round(part.getBoundingClientRect().top + scrollY)),
        );
    const before = await tops();
    await reader.train();
    await reader.press("Sample");
    for (const figure of await page.locator("section > [data-figure]").all()) {
      await reader.look(await figure.getAttribute("data-figure"));
    }
    expect(await tops()).toEqual(before);
  });
}

test("the first screen is small, and figures below it wait to be seen", async ({
  page,
  context,
  reader,
}) => {
  const addresses = new Set();
  context.on("request", (request) => addresses.add(request.url()));
  await page.goto(reader.address);
  await reader.train();
  await reader.press("Sample");
  await reader.settled(reader.policy);
  let bytes = 0;
  for (const address of addresses)
    bytes += gzipSync(await (await context.request.get(address)).body()).length;
  expect([...addresses].filter((address) => /\.wasm$|worker/.test(address))).toHaveLength(2);
  expect(bytes).toBeLessThanOrEqual(300_000);
  await expect(page.locator("article .chart:not(.empty), #ledger-claims > li")).toHaveCount(0);
});

test("the content security policy blocks inline script", async ({ page, address }) => {
  await page.goto(address);
  const ran = await page.evaluate(() => {
    document.head.append(
      Object.assign(document.createElement("script"), { text: "self.ran = true" }),
    );
    return "ran" in self;
  });
  expect(ran).toBe(false);
});

test("the keyboard alone picks a preset, trains and samples", async ({ page, reader }) => {
  await page.goto(reader.address);
  await expect(reader.status).toHaveText("Ready");
  const tabTo = async (target) => {
    while (!(await target.evaluate((part) => part === document.activeElement)))
      await page.keyboard.press("Tab");
  };
  await tabTo(page.getByLabel("Preset"));
  await page.keyboard.press("ArrowDown");
  await page.waitForURL(/#/);
  await tabTo(page.getByRole("button", { name: "Train" }));
  await page.keyboard.press("Enter");
  await expect(reader.status).toHaveText("Finished");
  await expect(page.getByRole("button", { name: "Train" })).toBeFocused();
  await tabTo(page.getByRole("button", { name: "Sample" }));
  await page.keyboard.press("Space");
  expect(await reader.described(reader.policy)).toMatch(/draws/i);
});
