import { expect, test } from "./site.js";

test("policy iteration takes one step a click, until it has arrived", async ({ reader }) => {
  await reader.open();
  const figure = await reader.look("policy-iteration");
  const numbers = figure.locator(".numbers");
  await expect(numbers).toContainText("By step 1 ");
  for (const step of [2, 3]) {
    await reader.press("Improve the policy");
    await expect(numbers).toContainText(`By step ${step} `);
  }
  await expect(numbers).toContainText("arrived");
  const improve = figure.getByRole("button", { name: "Improve the policy" });
  await expect(improve).toBeDisabled();
  await reader.press("Start over");
  await expect(numbers).toContainText("Theorem 6 starts");
  await expect(improve).toBeEnabled();
});

test("a band of seeds does not depend on the number of cores", async ({ page, reader }) => {
  const bands = [];
  for (const value of [2, 5]) {
    await page.addInitScript((value) => {
      Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true });
    }, value);
    await page.goto("about:blank");
    await reader.open({ Episodes: "100" });
    const figure = await reader.look("band", "lab’s");
    await expect(figure).toContainText(/slope/);
    bands.push(String(await reader.download("CSV", figure)));
  }
  expect(bands[0]).toContain('"lower","upper"');
  expect(bands[1]).toBe(bands[0]);
});

test("a long job shows progress above its chart and can be stopped", async ({ page, reader }) => {
  await reader.open({ Episodes: "1000000" });
  const figure = page.locator('article [data-figure="band"]');
  await reader.press("lab’s settings", figure);
  await expect(figure.getByRole("progressbar")).toHaveAttribute("value", /[1-9]/);
  const bar = await figure.locator(".job").boundingBox();
  expect(bar.y + bar.height).toBeLessThanOrEqual((await figure.locator(".charts").boundingBox()).y);
  await reader.press("Stop", figure);
  await expect(figure).toContainText("Stopped.");
  await reader.settled(figure);
});

test("a sweep follows its parameter and range", async ({ reader }) => {
  await reader.open();
  const figure = await reader.look("sweep");
  await reader.type("Parameter", "investor.horizon", figure);
  await reader.type("From", "0,5", figure);
  await reader.type("To", "2", figure);
  expect(await reader.described(figure)).toMatch(/horizon.* at 0\.5 to .* at 2[.,]/i);
});

test("the ledger leads with claims, and a cell loads its experiment", async ({ page, reader }) => {
  test.slow();
  await reader.open({ Market: "heston" });
  const ledger = page.locator("#ledger-box");
  const claims = ledger.locator("#ledger-claims > li");
  await page.locator("#ledger-head").scrollIntoViewIfNeeded();
  await expect(page.locator("#ledger-tally")).toContainText("17 claims", { timeout: 60_000 });
  await expect(claims).toHaveCount(17);
  const bar = await ledger.locator(".job").boundingBox();
  expect(bar.y + bar.height).toBeLessThanOrEqual((await claims.first().boundingBox()).y);
  await expect(ledger).toHaveAttribute("aria-busy", "false", { timeout: 240_000 });
  await expect(ledger.locator("tbody tr")).toHaveCount(64);
  await expect(ledger.getByRole("table")).toHaveCount(0);

  await expect(ledger.locator('[data-claim="algorithm-1"]')).toContainText(/m = 1,.*m = 0\.01,/);
  await expect(ledger.locator('[data-claim="conditions"] summary')).toContainText("3 of 5 differ");

  const fold = ledger.locator('[data-claim="table-4"]');
  await fold.locator("summary").click();
  await expect(fold.locator("tbody tr").last()).toContainText("differs");
  const link = fold.getByRole("button", { name: "Load the experiment" });
  await link.scrollIntoViewIfNeeded();
  const left = (await link.boundingBox()).y;
  await link.click();
  await expect(reader.field("Market")).toHaveValue("paper");
  await expect(page.locator("[data-figure]:focus")).toBeInViewport();
  await expect(page.locator("[data-figure]:focus [aria-pressed=true]")).toContainText("lab’s");
  await page.goBack();
  await expect(reader.field("Market")).toHaveValue("heston");
  // The figure's fold, which lies above the ledger, has opened meanwhile.
  await expect(link).toBeFocused();
  expect((await link.boundingBox()).y).toBeCloseTo(left, -1);
});
