import { expect, test } from "./site.js";

test("fields take numbers as people write them, beyond their sliders", async ({ reader }) => {
  await reader.open();
  for (const [name, typed, shown] of [
    ["Temperature", " 0,5 ", "0.5"],
    ["Temperature", "1e4", "10000"],
    ["Correlation", "−0.7", "-0.7"],
    ["Interest", "5%", "0.05"],
    ["Time", "0,25", "0.25"],
  ]) {
    await reader.type(name, typed);
    await expect(reader.field(name)).toHaveValue(shown);
  }
});

test("a bad value gets a message beside its field, and the result stays", async ({
  page,
  reader,
}) => {
  await reader.open({ Episodes: "50" });
  await reader.train();
  const [link, drawn] = [page.url(), await reader.described(reader.policy)];
  for (const [name, text, message] of [
    ["Risk aversion", "-1", /above 0|positive|greater/],
    ["Temperature", "5,000", /5000/],
    ["Time", "7", /\. This is out of range.*0 to 1/],
  ]) {
    await reader.type(name, text);
    await expect(reader.field(name)).toHaveAttribute("aria-invalid", "true");
    await expect(reader.field(name)).toHaveAccessibleDescription(message);
  }
  await expect(reader.status).toHaveText("Finished");
  expect([page.url(), await reader.described(reader.policy)]).toEqual([link, drawn]);
});

test("an error in a formula points at its character", async ({ page, reader }) => {
  await reader.open({ Market: "custom" });
  const market = await reader.look("market");
  await reader.type("Volatility", "0.2 + <img src=x>", market);
  await expect(market.locator(".error mark")).toHaveText("<");
  await expect(market.locator(".error code")).toHaveText("0.2 + <img src=x>");
  expect(await reader.field("Volatility", market).evaluate((input) => input.selectionStart)).toBe(
    6,
  );
  await expect(page.locator("img")).toHaveCount(0);

  await reader.type("Volatility", "√(0.04 + y**2)", market);
  await expect(market.locator(".error mark")).toHaveCount(0);
  await reader.settled(market);
  await expect(market).not.toHaveClass(/old/);
});

test("a figure follows a slider while it is held, and Back undoes it", async ({ page, reader }) => {
  await reader.open();
  const figure = await reader.look("bell", "lab’s");
  const before = await reader.described(figure);
  const slider = figure.getByRole("slider", { name: "Temperature" });
  await slider.hover({ position: { x: 60, y: 10 } });
  await page.mouse.down();
  await expect(figure.getByRole("img")).not.toHaveAccessibleName(before);
  await page.mouse.up();
  await page.waitForURL(/#/);
  await expect(reader.field("Temperature")).not.toHaveValue("0.01");
  await page.goBack();
  await expect(reader.field("Temperature")).toHaveValue("0.01");
});

test("every control has a name and a line of help, and a number has a slider", async ({
  page,
  reader,
}) => {
  await reader.open();
  for (const model of ["paper", "heston", "black-scholes", "custom"]) {
    await reader.type("Market", model);
    expect(await page.locator(".control.number").count()).toBeGreaterThan(5);
    const lacking = await page
      .locator(".control")
      .evaluateAll((controls) =>
        controls
          .filter(
            (control) =>
              !control.querySelector("label").textContent ||
              !control.querySelector(".help").textContent ||
              (control.matches(".number, .bound") && !control.querySelector("[type=range]")),
          )
          .map((control) => control.textContent),
      );
    expect(lacking).toEqual([]);
  }
});

test("the start's slider spans a custom market's domain, and follows it", async ({
  page,
  reader,
}) => {
  await reader.open();
  await page.getByLabel("Preset").selectOption("precision");
  const slider = page.locator("#lab").getByRole("slider", { name: "Starting factor" });
  const slideTo = async (key, value) => {
    await slider.press(key);
    await expect(reader.field("Starting factor")).toHaveValue(value);
    await expect(reader.field("Starting factor")).not.toHaveAttribute("aria-invalid");
  };
  await slideTo("End", "120");
  await slideTo("Home", "1");
  await reader.type("Domain", "[0.5, 40]");
  await slideTo("End", "40");
});

test("no number is cut short in its field", async ({ page, reader }) => {
  await reader.open({ Temperature: "0.0123456789", Seed: "9007199254740991" });
  const numbers = page.locator(":is(.number, .integer, .bound) > [type=text]:visible");
  const cutShort = async () => {
    expect(await numbers.count()).toBeGreaterThan(5);
    return numbers.evaluateAll((fields) =>
      fields.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.value),
    );
  };
  expect(await cutShort()).toEqual([]);
  for (const [preset, width] of [
    ["us-market", 1280],
    ["chacko-viceira", 360],
    ["most-favourable", 360],
  ]) {
    await page.setViewportSize({ width, height: 800 });
    await page.getByLabel("Preset").selectOption(preset);
    expect(await cutShort(), preset).toEqual([]);
  }
});
