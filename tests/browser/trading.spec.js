// The lab with a trading cost.
import { expect, test } from "./site.js";

test("a trading cost is set, drawn, learned, saved and cleared", async ({ page, reader }) => {
  const settings = page.locator("#settings");
  await reader.open();

  await test.step("several assets give way to one stock, by a button", async () => {
    await page.getByLabel("Preset").selectOption("ten-stocks");
    await reader.type("Trading cost", "0.5%", settings);
    await expect(reader.field("Trading cost")).toHaveAccessibleDescription(/one stock/);
    await reader.press("Go on with a market of one stock");
    expect(page.url()).toMatch(/model=black-scholes.*cost_bp=50&/);
  });

  await test.step("the region is drawn, and a path that follows it", async () => {
    await page.getByLabel("Preset").selectOption("sixty-forty");
    // The edges of `steady` in tests/fixtures/trading.json, and Merton's fraction.
    expect(await reader.described(reader.policy)).toMatch(
      /region: from 0\.57.*region: from 0\.66.*without costs: from 0\.617/,
    );
    await expect(page.locator("#no-limit-note")).toBeVisible();
    await reader.press("Sample");
    expect(await reader.described(reader.policy)).toMatch(/^Path 1: .* of 120 dates.*sells: /);
    await reader.press("Clear draws");
  });

  await test.step("a run is saved and opened with its region", async () => {
    await reader.type("Episodes", "3");
    await reader.train();
    await expect(reader.summary).toContainText(/keeps from [\d.]+% to [\d.]+%.* basis points/);
    const [file, drawn] = [
      await reader.download("Save run"),
      await reader.described(reader.policy),
    ];
    expect(drawn).toContain("any-market learner region");
    await reader.press("Reset");
    await reader.pick(file);
    await expect(reader.status).toHaveText("Finished");
    expect(await reader.described(reader.policy)).toBe(drawn);
  });

  await test.step("a cost brings m = 0 and its learner, and an empty one ends trading", async () => {
    await page.getByLabel("Preset").selectOption("low-temperature");
    await reader.type("Trading cost", "10", settings);
    await expect(reader.notice).toContainText("the temperature is 0");
    expect(page.url()).toMatch(/&m=0&.*cost_bp=10&held=0&learner=general/);
    await reader.type("Temperature", "0.5", settings);
    await expect(page.locator("#draft")).toContainText("“Temperature”");
    await reader.type("Trading cost", "", settings);
    expect(page.url()).toMatch(/&m=0\.5&/);
    expect(page.url()).not.toContain("cost_bp");
  });
});
