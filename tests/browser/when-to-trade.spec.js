import { expect, test } from "./site.js";

test("the cost of each way to rebalance follows the slider", async ({ reader }) => {
  await reader.open();
  const figure = await reader.look("rebalancing");
  const loss = async () =>
    Number(await figure.getByRole("row", { name: "at every date" }).getByRole("cell").innerText());
  await expect(figure.locator("tbody tr")).toHaveCount(7);
  const dear = await loss();
  await reader.type("Trading cost", "5", figure);
  await expect(figure).toContainText("pays 5 bp");
  expect(await loss()).toBeLessThan(dear / 5);
});

test("with a trading cost a formula may use held, and its link says so", async ({
  page,
  reader,
}) => {
  await reader.open();
  const game = page.locator("#challenge");
  await reader.type("Holding", "held + 0.1*(0.6 - held)", game);
  await expect(game.locator(".error").first()).toContainText("trading");
  await reader.press("With a trading cost", game);
  // 70.49 bp, computed independently.
  await expect(page.locator("#challenge-regret")).toHaveText("70.5 bp");
  await expect(page).toHaveURL(/&case=2&end$/);
  await page.reload();
  await expect(page.locator("#challenge-regret")).toHaveText("70.5 bp");

  await reader.press("A steady 60/40", page.locator("#trading > .buttons"));
  const bell = await reader.look("bell");
  await expect(bell.locator(".numbers")).toContainText("these settings have a trading cost");
});
