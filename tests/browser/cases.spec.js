import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "./site.js";

/** Counted in the page's sources, so that no test can pass by finding nothing. The game has cases too. */
const WITH_CASES = readdirSync("www/article")
  .filter((file) => file !== "lab.html")
  .flatMap((file) => [
    ...readFileSync(`www/article/${file}`, "utf8").matchAll(/data-figure="(.+?)"/g),
  ])
  .map(([, name]) => name)
  .filter((name) => !["equal-weights", "special-cases"].includes(name));
const ON_TABLE_1 = ["psi-convergence", "merton", "monte-carlo", "tables"];

const pressed = (figure) => figure.locator(".cases [aria-pressed=true]");

test("under a named case, a control changes that figure alone", async ({ page, reader }) => {
  await reader.open();
  const [address, inLab] = [page.url(), await reader.field("Temperature").inputValue()];
  const figure = await reader.look("bell");
  const numbers = figure.locator(".numbers");
  const opening = await numbers.innerText();
  await expect(figure.getByText("stops dead at the bounds")).toBeVisible();

  await reader.type("Temperature", "5", figure);
  // All but uniform on [0, 1], whose deviation is 1/√12.
  await expect(numbers).toContainText("a mean of 0.50 and a standard deviation of 0.29");
  await expect(figure.getByText("stops dead at the bounds")).toBeHidden();
  await expect(reader.field("Temperature")).toHaveValue(inLab);
  expect(page.url()).toBe(address);

  await pressed(figure).click();
  await expect(numbers).toHaveText(opening);
  await reader.type("Temperature", "5", figure);
  await reader.press("Open in the lab", figure);
  await expect(reader.field("Temperature")).toHaveValue("5");
  await expect(pressed(figure)).toContainText("lab’s");
});

test("figures follow a market of the reader's own, and no lesser change", async ({
  page,
  reader,
}) => {
  await reader.open({ Temperature: "0.3" });
  const following = pressed(page).filter({ hasText: "lab’s" });
  await expect(pressed(page)).toHaveCount(WITH_CASES.length + 1);
  await expect(following).toHaveCount(0);

  await reader.type("Market", "black-scholes");
  await expect(following).toHaveCount(WITH_CASES.length + 1);
  const figure = await reader.look("spells");
  await expect(figure.locator(".numbers")).toContainText("no factor");
  await page.reload();
  await expect(pressed(figure)).toContainText("lab’s");

  await page.goBack();
  await expect(following).toHaveCount(0);
});

test("every case of every figure can be chosen", async ({ page, reader }) => {
  await reader.open();
  expect(WITH_CASES.length).toBeGreaterThan(30);
  const said = await page.evaluate(
    (names) =>
      names.map((name) => {
        const root = document.querySelector(`article [data-figure="${name}"]`);
        return [...root.querySelectorAll(".cases button")].map((each) => {
          each.click();
          return each.ariaPressed === "true" && root.querySelector(".about-case").textContent;
        });
      }),
    WITH_CASES,
  );
  WITH_CASES.forEach((name, index) => {
    const last = ON_TABLE_1.includes(name) ? /^Always the paper’s Table 1/ : /lab’s own settings/;
    expect(said[index].pop(), name).toMatch(last);
    expect(said[index].length, name).toBeGreaterThan(0);
    for (const about of said[index]) expect(about, name).toMatch(/^From “/);
  });
});

test("a figure that does not apply is one line, unless its own control did that", async ({
  page,
  reader,
}) => {
  await reader.open();
  let figure = await reader.look("spells");
  await reader.type("Market", "multi-asset", figure);
  await expect(figure.locator(".numbers")).toContainText("about one stock");
  await expect(reader.field("Market", figure)).toBeVisible();

  await page.locator("#preset").selectOption("rotation");
  for (const name of ["spells", "policy-iteration", "curves"]) {
    figure = await reader.look(name);
    await expect(figure.locator(".numbers")).toContainText("about one stock");
    await expect(figure.getByRole("slider")).toHaveCount(0);
    expect((await figure.boundingBox()).height, name).toBeLessThan(150);
  }
  await reader.press("As printed", figure);
  await expect(figure.getByRole("slider")).toHaveCount(1);
});
