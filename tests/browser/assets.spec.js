// Several assets: their section, their table, the lab on such a market, and the figures that need one stock.
import { manyAssets } from "../../benches/measures.js";
import { expect, test } from "./site.js";

const cell = (page, name) => page.getByRole("textbox", { name, exact: true });

async function fill(page, name, text) {
  await cell(page, name).fill(text);
  await cell(page, name).press("Enter");
}

test("the mix follows the budget and the ambiguity, and is read and exported by name", async ({
  reader,
}) => {
  await reader.open();
  const figure = await reader.look("rotation");
  const numbers = figure.locator(".numbers");
  await expect(numbers).toContainText(/% in growth, .*% in value, .*% in gold and .*% in cash/);
  await reader.type("Budget", "0.5", figure);
  await expect(numbers).toContainText("and 50.0% in cash");
  await reader.type("Ambiguity", "7", figure);
  await expect(figure).toContainText("η + ν = 11");
  await figure.locator("canvas").press("Home");
  await expect(figure.locator(".readout")).toContainText(/growth.*value.*gold.*cash/);
  expect(String(await reader.download("CSV", figure))).toMatch(/^"cash",/m);
});

test("assets are edited in a table, a link holds them, and the lab trains on them", async ({
  page,
  reader,
}) => {
  await reader.open();
  await reader.press("Three assets", page.locator("#assets > .buttons"));
  const name = "=<img src=x>";
  await fill(page, "Asset 3: Name", name);
  await fill(page, "Asset 1: Upper bound", "30%");
  await reader.press("Add an asset");
  await reader.press("Remove asset 2");

  const link = page.url();
  await fill(page, "Asset 1: Volatility", "y");
  await fill(page, "Asset 3: Excess return", "0.03");
  await expect(cell(page, "Asset 1: Volatility")).toHaveAttribute("aria-invalid", "true");
  await expect(cell(page, "Asset 1: Volatility")).toHaveAccessibleDescription(/volatility.*growth/);
  expect(page.url()).toBe(link);
  await fill(page, "Asset 1: Volatility", "0,25");
  await reader.type("Episodes", "20");
  await reader.type("Temperature", "0.01");

  await page.reload();
  await reader.ready();
  await reader.train();
  const { market, investor } = (await reader.savedRun()).scenario;
  expect(market.assets).toMatchObject([{ volatility: 0.25 }, { name }, { excess: 0.03 }]);
  expect([market.correlation[0], investor.upper]).toEqual([
    [1, -0.1, 0],
    [0.3, 1, 1],
  ]);
  await reader.press("Sample");
  await expect.poll(() => reader.described(reader.policy)).toMatch(/90% band.*500 draws/);
  await expect(page.locator("#lab-numbers")).toContainText(name);
  await expect(page.locator("img")).toHaveCount(0);
  expect(String(await reader.download("CSV", reader.policy))).toContain(`"'${name}"`);
});

test("figures that need one stock say so, and the years figure meets equal weights", async ({
  page,
  reader,
}) => {
  await reader.open();
  await page.locator("#challenge").scrollIntoViewIfNeeded();
  await expect(page.locator("#challenge-regret")).toContainText("bp");
  await page.locator("#preset").selectOption("ten-stocks");
  await expect(page.locator("#challenge .one-stock")).toBeVisible();
  await expect(page.locator("#challenge-regret")).toBeHidden();
  for (const name of ["bell", "maps", "repairs"]) {
    const figure = await reader.look(name);
    await expect(figure.locator(".numbers")).toContainText("about one stock");
    await expect(figure.locator("canvas")).toHaveCount(0);
  }
  await expect(await reader.look("years")).toContainText(
    /Equal weights are beaten by the any-market learner after .* by the plug-in after/,
  );
});

test("solving many assets shows its progress, and can be stopped", async ({ page, reader }) => {
  await reader.open();
  await reader.pick(JSON.stringify(manyAssets(100, 0.01)));
  await expect(reader.policy.getByRole("progressbar")).toHaveAttribute("value", /0\.\d/);
  await reader.press("Stop", reader.policy);
  await expect(reader.policy).toContainText("Stopped.");
  await reader.press("Train");
  await expect(reader.status).toHaveText("Solving…");
  await reader.press("Pause");
  await expect(reader.status).toHaveText("Ready");
  await expect(page.locator("#lab .asset-table tbody tr")).toHaveCount(100);
});
