// What becomes of a run as the reader moves on, goes back, and compares.
import { expect, test } from "./site.js";

// One page serves all the steps, as opening it costs more than they do.
test("runs are kept, compared and taken up again", async ({ page, reader }) => {
  await reader.open();

  await test.step("Back and Forward bring each setting's own run", async () => {
    await restart(reader, { Episodes: "20" });
    await reader.train();
    const first = await reader.savedRun();
    await reader.press("Continue");
    await expect(page.locator("#episodes")).toHaveText("40 of 40 episodes");
    await expect(reader.status).toHaveText("Finished");
    const continued = await reader.savedRun();
    await reader.type("Temperature", "0.5");
    await reader.train();
    for (const run of [continued, first]) {
      await page.goBack();
      await expect(reader.status).toHaveText("Finished");
      await expect.poll(() => reader.savedRun()).toEqual(run);
    }
    await reader.press("Continue");
    await expect.poll(() => reader.savedRun()).toEqual(continued);
  });

  await test.step("pins say what sets them apart, and the band over seeds is never old", async () => {
    await restart(reader, { Episodes: "10" });
    for (const m of ["0.5", "0.25"]) {
      await reader.type("Temperature", m);
      await reader.train();
      await page.getByRole("button", { name: "Pin", exact: true }).click();
    }
    expect(await reader.described(reader.regret)).toMatch(
      /pinned 1, m = 0.5:.*pinned 2, m = 0.25:/,
    );
    await reader.press("New seed");
    await reader.press("Many seeds");
    await expect(page.locator("#seeds-chart canvas")).toHaveCSS("opacity", "1");
    await expect(reader.regret.getByText("Old: the settings have changed")).toBeHidden();
  });

  await test.step("a run without a factor that is cut short is today's learner's", async () => {
    await restart(reader, { Market: "black-scholes", Episodes: "1000000" });
    await reader.press("Train");
    await expect(page.locator("#episodes")).toHaveText(/^[1-9]/);
    await reader.type("Temperature", "0.5");
    await expect(reader.summary).toContainText("Old result");
    await expect(reader.summary).not.toContainText("earlier learner");
  });

  await test.step("an opened run is not shown again from its start", async () => {
    await restart(reader, { Episodes: "100" });
    await reader.train();
    await reader.pick(await reader.download("Save run"));
    await expect(reader.notice).toContainText("Opened");
    await page.emulateMedia({ reducedMotion: "no-preference" });
    await page.evaluate(() => {
      const counter = document.getElementById("episodes");
      globalThis.counts = [];
      const watch = () => globalThis.counts.push(parseInt(counter.textContent));
      new MutationObserver(watch).observe(counter, { childList: true });
    });
    await reader.press("Continue");
    await expect(page.locator("#episodes")).toHaveText("200 of 200 episodes");
    expect(Math.min(...(await page.evaluate(() => globalThis.counts)))).toBe(100);
  });

  await test.step("on a phone, Sample and the sliders are in view with their chart", async () => {
    await page.setViewportSize({ width: 375, height: 667 });

    await reader.policy.evaluate((pane) => pane.scrollIntoView());
    const parts = reader.policy
      .locator("canvas, [type=range], [data-add]")
      .filter({ visible: true });
    await expect(parts).toHaveCount(5);
    for (const part of await parts.all()) await expect(part).toBeInViewport({ ratio: 1 });
  });
});

async function restart(reader, settings) {
  await reader.page.getByLabel("Preset").selectOption("low-temperature");
  for (const [name, text] of Object.entries(settings)) await reader.type(name, text);
}
