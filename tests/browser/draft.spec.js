// Changes that take several fields, and what the page says while part of one is refused.
import { expect, test } from "./site.js";

const cell = (page, name) => page.getByRole("textbox", { name, exact: true });
const linked = (page, key) => new URLSearchParams(new URL(page.url()).hash.slice(1)).get(key);

async function fill(page, name, text) {
  await cell(page, name).fill(text);
  await cell(page, name).press("Enter");
}

// One page serves all the steps, as opening it costs more than they do.
test("the settings keep one draft", async ({ page, context, reader }) => {
  await reader.open();

  await test.step("a factor is given one field at a time, and only then has a slider", async () => {
    await page.getByLabel("Preset").selectOption("ten-stocks");
    const slider = reader.policy.getByRole("slider", { name: "Factor" });
    await expect(slider).toBeHidden();
    await reader.type("Factor drift", "-y");
    await reader.type("Factor volatility", "1");
    await expect(reader.field("Factor volatility")).toHaveAccessibleDescription(
      /“Domain”: a factor/,
    );
    await expect(page.locator("#draft")).toContainText("“Factor drift”, “Factor volatility”");
    await reader.type("Domain", "-4; 4");
    expect(["drift", "diffusion"].map((key) => linked(page, key))).toEqual(["-y", "1"]);
    await expect(page.locator('#lab [aria-invalid="true"]')).toHaveCount(0);
    await expect(page.locator("#draft-note")).toBeEmpty();
    await expect(slider).toBeVisible();
  });

  await test.step("a refused formula outlasts other changes, until its remedy", async () => {
    await restart(reader, { Market: "custom", Volatility: "sqrt(y)", "Risk aversion": "-1" });
    await reader.type("Horizon", "2");
    await reader.press("New seed");
    await expect(reader.field("Volatility")).toHaveValue("sqrt(y)");
    await expect(reader.field("Volatility")).toHaveAccessibleDescription(/narrow “Domain”/);
    expect(["horizon", "volatility"].map((key) => linked(page, key))).toEqual(["2", "0.2"]);
    await reader.type("Domain", "0.01; 2");
    expect(linked(page, "volatility")).toBe("sqrt(y)");

    await page.locator("#settings > summary").click();
    await reader.press("Show why");
    await expect(reader.field("Risk aversion")).toBeFocused();
    await reader.press("Discard");
    await expect(reader.field("Risk aversion")).toHaveValue("0.5");
    await expect(page.locator("#preset-summary")).toBeVisible();
  });

  await test.step("a cell waits for the budget, and goes with its preset", async () => {
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);

    await page.getByLabel("Preset").selectOption("rotation");
    await fill(page, "Asset 1: Lower bound", "0.6");
    await fill(page, "Asset 2: Lower bound", "0.6");
    await expect(cell(page, "Asset 2: Lower bound")).toHaveAttribute("aria-invalid", "true");
    await reader.press("Copy link");
    await expect(reader.notice).toContainText("not applied: “Assets”");
    await reader.type("Budget", "1.5");
    expect(["lower", "budget"].map((key) => linked(page, key))).toEqual(["0.6; 0.6; 0", "1.5"]);

    await page.getByLabel("Preset").selectOption("rotation");
    await fill(page, "Asset 3: Volatility", "y +");
    await expect(cell(page, "Asset 3: Volatility")).toHaveAccessibleDescription(
      /^Asset 3, volatility: /,
    );
    await page.getByLabel("Preset").selectOption("ten-stocks");
    await page.getByLabel("Preset").selectOption("rotation");
    await expect(cell(page, "Asset 3: Volatility")).toHaveValue("0.15");
    await expect(page.locator("#draft-note")).toBeEmpty();
  });

  await test.step("an upper bound of 0 leaves an asset out", async () => {
    await fill(page, "Asset 1: Upper bound", "0");
    expect(linked(page, "upper")).toBe("0; 1; 1");
    expect(await reader.described(reader.policy)).toMatch(/optimal: from 0 at growth/);
  });
});

async function restart(reader, settings) {
  await reader.page.getByLabel("Preset").selectOption("low-temperature");
  for (const [name, text] of Object.entries(settings)) await reader.type(name, text);
}
