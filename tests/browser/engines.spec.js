// What depends on the browser's engine: arithmetic, dragging and print.
import { firefox, hasWebKit, webKit } from "./engines.js";
import { strandedHeadings } from "./paper.js";
import { expect, test } from "./site.js";

async function exercise(browser, address) {
  const text = (selector) => () =>
    browser.evaluate((selector) => document.querySelector(selector)?.textContent, selector);
  const press = (selector) =>
    browser.evaluate((selector) => document.querySelector(selector).click(), selector);

  await test.step("a seed's regret is the one that tests/value_stability.rs pins", async () => {
    await browser.goto(`${address}#v=1&model=paper&episodes=10&seed=7&end`);
    await expect.poll(text("[role=status]")).toBe("Ready");
    await press("#train");
    await expect.poll(text("[role=status]")).toBe("Finished");
    await expect.poll(text("#summary")).toContain("costs 1.41 basis points");
    await press("#lab-policy [data-add]");
    const policy = () =>
      browser.evaluate(() =>
        document.querySelector("#lab-policy canvas").getAttribute("aria-label"),
      );
    await expect.poll(policy).toMatch(/(?=.*our variant)(?=.*500 draws)/i);
  });

  await test.step("a point of the reader's curve follows a drag", async () => {
    await press('nav a[href="#your-policy"]');
    await expect.poll(text("#challenge-regret")).toMatch(/\d bp/);
    const before = await text("#challenge-regret")();
    const place = await browser.evaluate(() => {
      const point = document.querySelector("#challenge .points > *");
      point.scrollIntoView({ block: "center" });
      const { x, y, width, height } = point.getBoundingClientRect();
      return [x + width / 2, y + height / 2].map(Math.round);
    });
    await browser.touchAndDrag(place, 40);
    await expect.poll(text("#challenge-source")).toBe("Regret of your points");
    expect(await text("#challenge-regret")()).not.toBe(before);
  });

  expect(await browser.faults()).toEqual([]);

  await test.step("print keeps each heading with its text", async () => {
    if (browser.pdf) {
      const pages = Buffer.from(await browser.pdf()).toString("latin1");
      expect(pages).toMatch(/^%PDF/);
    }
    expect(await browser.evaluate(strandedHeadings)).toEqual([]);
    const printed = () => document.getElementById("challenge-printed").checkVisibility();
    expect(await browser.evaluate(printed)).toBe(true);
  });
}

for (const [name, start, isInstalled] of [
  ["Firefox", firefox, true],
  ["WebKit", webKit, hasWebKit],
]) {
  test(`${name} trains, drags and prints`, async ({ address }) => {
    test.skip(!isInstalled, "it needs Debian's webkit2gtk-driver, xvfb and xauth");
    const browser = await start();
    try {
      await exercise(browser, address);
    } finally {
      await browser.close();
    }
  });
}
