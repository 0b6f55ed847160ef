import { createRequire } from "node:module";
import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { computeEachJobOnce } from "./replay.js";
import { expect, test } from "./site.js";

const AXE = await readFile(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

async function violations(page) {
  await page.evaluate(AXE);
  const found = await page.evaluate(async () => (await globalThis.axe.run()).violations);
  return found.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

/** Reads the page half a screen at a time, so that every result arrives while it is in view. */
async function expectSteadyReading(page, reader) {
  const jobs = await computeEachJobOnce(page);
  await page.addInitScript(() => {
    self.shift = 0;
    new PerformanceObserver((list) => {
      for (const entry of list.getEntries()) self.shift += entry.hadRecentInput ? 0 : entry.value;
    }).observe({ type: "layout-shift", buffered: true });
  });
  await page.goto(reader.address);
  await expect(reader.status).toHaveText("Ready");
  await page.mouse.wheel(0, 10);
  await reader.articleArrived();
  const stepIfDrawn = () => {
    const inView = (part) => {
      const { top, bottom } = part.getBoundingClientRect();
      return part.checkVisibility() && top < innerHeight && bottom > 0;
    };
    if ([...document.querySelectorAll("[data-figure][aria-busy=true]")].some(inView)) return false;
    const ledger = document.getElementById("ledger-box");
    if (inView(ledger) && !document.getElementById("ledger-tally").textContent) return false;
    const before = scrollY;
    scrollBy(0, innerHeight / 2);
    return scrollY === before;
  };
  await page.waitForFunction(stepIfDrawn, null, { polling: 50, timeout: 0 });
  const shift = await page.evaluate(() => self.shift);
  console.log(`cumulative layout shift: ${shift.toFixed(4)}; jobs:`, jobs);
  // A reading that met no figure would be steady too.
  expect(await page.locator("article .chart:not(.empty)").count()).toBeGreaterThan(20);
  expect(shift).toBeLessThan(0.02);
}

test("every figure computes in its place, is accessible in both themes and fits a phone", async ({
  page,
  reader,
}) => {
  test.slow();
  await expectSteadyReading(page, reader);
  await reader.unfold("#lab");
  const figures = await page.locator("article [data-figure]").all();
  expect(figures.length).toBeGreaterThan(15);
  for (const figure of figures) {
    const name = await figure.getAttribute("data-figure");
    const slots = await figure.locator(".chart").count();
    await reader.look(name);
    await expect(figure.locator(".job"), name).toBeHidden();
    await expect(figure.getByRole("img"), name).toHaveCount(slots);
    await expect(figure.locator(".chart:not(.empty), table").first(), name).toBeVisible();
    await expect(figure.locator(".numbers"), name).toContainText(/\d/);
    await expect(figure.locator(".warning"), name).toHaveCount(0);
    await expect(figure, name).not.toContainText(/NaN|undefined|\binf\b(?! [σδ])/);
    await expect(figure, name).not.toContainText(/\de-\d/);
  }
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

test("on a phone, nothing shifts as results arrive", async ({ page, reader }) => {
  test.slow();
  await page.setViewportSize({ width: 360, height: 740 });
  await expectSteadyReading(page, reader);
});

test("old addresses of sections still lead to them", async ({ page, reader }) => {
  await page.goto(`${reader.address}#small-temperature`);
  await expect(reader.status).toHaveText("Ready");
  await reader.articleArrived();
  await expect(page.getByRole("heading", { name: "Small temperature" })).toBeInViewport();
  const released = `lab market explore equation costs iteration learning any-market out-of-sample
    ledger symbols`.split(/\s+/);
  const linked = await page
    .locator('a[href^="#"]')
    .evaluateAll((links) => links.map((link) => link.hash.slice(1)));
  expect(linked.length).toBeGreaterThan(released.length);
  for (const id of [...released, ...linked]) await expect(page.locator(`#${id}`)).toHaveCount(1);
});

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
  expect([...addresses].filter((address) => /article|asset-table/.test(address))).toEqual([]);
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
    const isReached = () => target.evaluate((part) => part === document.activeElement);
    for (let tabs = 0; tabs < 200 && !(await isReached()); tabs++) await page.keyboard.press("Tab");
    expect(await isReached()).toBe(true);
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
