import { expect, test } from "./site.js";

test("a newcomer trains the paper's example and samples from it", async ({ page, reader }) => {
  await page.goto(reader.address);
  expect(await reader.described(reader.policy)).toMatch(/optim.*: from/i);
  for (const part of [reader.policy, reader.regret]) {
    await expect(part.getByRole("img")).toBeInViewport({ ratio: 1 });
  }

  // The bell's peak is at Merton's fraction, k2·√(y+δ*)/(ησ) = 0.706, but for a little hedging.
  expect(await reader.described(reader.policy)).toMatch(/optimal: [^:]*peak of [\d.]+ at 0\.7/);
  expect(await reader.described(reader.policy)).toMatch(/before training: from/);
  expect(await reader.described(reader.regret)).toMatch(/limit: average/);

  await reader.train();
  await expect(page.locator("#episodes")).toHaveText("5,000 of 5,000 episodes");
  await expect(page.locator("#experience")).toHaveText("160,000 years of returns");
  await expect(reader.summary).toContainText(
    /our variant .* costs [\d.]+ basis points.* paper’s algorithm costs [\d.]+ basis points/,
  );
  expect(await reader.described(reader.regret)).toMatch(
    /(?=.*our variant: from)(?=.*paper's algorithm: from)/i,
  );

  const before = await reader.described(reader.policy);
  await reader.press("Sample");
  const sampled = await reader.described(reader.policy);
  expect(sampled).not.toBe(before);
  expect(sampled).toMatch(/500 draws/i);
  await reader.press("Clear draws");
  expect(await reader.described(reader.policy)).toBe(before);
});

test("Table 1 is one click away, and Back returns to the bell", async ({ page, reader }) => {
  await reader.open();
  await reader.press("Table 1 itself", page.locator("#lab"));
  await expect(reader.field("Temperature")).toHaveValue("1");
  await expect(page.getByLabel("Preset")).toHaveValue("table-1");
  await page.goBack();
  await expect(reader.field("Temperature")).toHaveValue("0.01");
  await reader.pick("{}");
  await expect(page.getByLabel("Preset")).toHaveValue("table-1");
});

test("a run is slowed for the eye, with both charts in a phone's view, and learns the same", async ({
  page,
  reader,
}) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await reader.open({ Episodes: "30" });
  await page.evaluate(() => {
    const counter = document.getElementById("episodes");
    const watch = () => globalThis.counts.push(parseInt(counter.textContent));
    new MutationObserver(watch).observe(counter, { childList: true });
  });
  const watchRun = async (reducedMotion) => {
    await page.emulateMedia({ reducedMotion });
    await page.evaluate(() => ((globalThis.counts = []), scrollTo(0, 0)));
    await reader.train();
    const pause = page.getByRole("button", { name: "Pause" });
    for (const part of [pause, reader.policy.getByRole("img"), reader.regret.getByRole("img")]) {
      await expect(part).toBeInViewport({ ratio: 1 });
    }
    const counts = await page.evaluate(() => globalThis.counts.filter(Boolean));
    return { counts, run: await reader.savedRun() };
  };
  const paced = await watchRun("no-preference");
  const straight = await watchRun("reduce");
  expect(paced.counts.slice(0, 10)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect(straight.counts).toEqual([30]);
  expect(paced.run).toEqual(straight.run);
});

test("a slowed run can be skipped to its end", async ({ page, reader }) => {
  await reader.open({ Episodes: "300" });
  await page.emulateMedia({ reducedMotion: "no-preference" });
  const skip = page.getByRole("button", { name: "Skip to the end" });
  await expect(skip).toBeDisabled();
  // Slowed, the run would show more than fifty counts.
  const counts = await page.evaluate(async () => {
    const [seen, counter] = [new Set(), document.getElementById("episodes")];
    document.getElementById("train").click();
    await new Promise((resolve) => {
      new MutationObserver(() => {
        const done = parseInt(counter.textContent);
        if (seen.add(done).size === 2) document.getElementById("skip").click();
        if (done === 300) resolve();
      }).observe(counter, { childList: true });
    });
    return seen.size;
  });
  expect(counts).toBeLessThan(20);
  await expect(reader.status).toHaveText("Finished");
  await expect(skip).toBeDisabled();
});

test("the band over seeds takes one run's place, until the next", async ({ page, reader }) => {
  await reader.open({ Episodes: "20" });
  await reader.press("Many seeds", reader.regret);
  const chart = reader.regret.getByRole("img");
  await expect(chart).toHaveAccessibleName(/our variant, median.*algorithm, median.*limit/);
  await expect(page.locator("#seeds-note")).toBeVisible();
  await reader.train();
  await expect(chart).toHaveAccessibleName(/our variant: from/);
  await expect(page.locator("#seeds-note")).toBeHidden();
});

test("a run is the same however it is stepped, paused or reset", async ({ page, reader }) => {
  await reader.open();
  await reader.train();
  const straight = await reader.savedRun();
  await expect(page.getByRole("button", { name: "Step" })).toBeDisabled();

  await reader.press("Reset");
  await expect(reader.status).toHaveText("Ready");
  await reader.press("Step");
  await reader.press("Step");
  await expect(page.locator("#episodes")).toHaveText("2 of 5,000 episodes");
  await expect(reader.status).toHaveText("Paused");
  // Both presses in one turn of the page, so that no machine is quick enough to finish first.
  await page.evaluate(() =>
    ["train", "pause"].forEach((id) => document.getElementById(id).click()),
  );
  await expect(reader.status).toHaveText("Paused");
  expect(await reader.savedRun()).toMatchObject({ status: "stopped" });
  await reader.train();
  expect(await reader.savedRun()).toEqual(straight);
});

test("a long run draws as it goes, and Pause or a new setting stops it", async ({
  page,
  reader,
}) => {
  await reader.open({ Episodes: "1000000" });
  await reader.press("Train");
  await expect(reader.regret.getByRole("img")).toHaveAccessibleName(/our variant: from/i);
  await expect(page.locator("#progress")).not.toHaveAttribute("value", "0");
  await reader.press("Pause");
  await expect(reader.status).toHaveText("Paused");
  await reader.press("Train");
  await reader.type("Temperature", "0.5");
  await expect(reader.status).toHaveText("Settings changed");
});

test("a finished run is continued, pinned, and marked old", async ({ page, reader }) => {
  await reader.open({ Episodes: "100" });
  await reader.train();
  await reader.press("Continue");
  await expect(page.locator("#episodes")).toHaveText("200 of 200 episodes");
  await expect(reader.status).toHaveText("Finished");
  const continued = await reader.savedRun();
  await reader.press("Reset");
  await reader.train();
  expect((await reader.savedRun()).theta).toEqual(continued.theta);

  await page.getByRole("button", { name: "Pin", exact: true }).click();
  await reader.press("New seed");
  await expect(reader.regret.getByText("Old: the settings have changed")).toBeVisible();
  await expect(reader.summary).toContainText("Old result");
  await reader.train();
  await expect(reader.regret.getByText("Old: the settings have changed")).toBeHidden();
  expect((await reader.savedRun()).theta).not.toEqual(continued.theta);
  expect(await reader.described(reader.regret)).toMatch(/pinned/i);
  await reader.press("Clear pins");
  expect(await reader.described(reader.regret)).not.toMatch(/pinned/i);
});

test("a run that diverges says so and keeps its curves", async ({ reader }) => {
  await reader.open();
  const training = { learner: "printed", episodes: 200, critic_rate: 1000 };
  await reader.pick(JSON.stringify({ training }));
  await expect(reader.notice).toContainText("Opened");
  await reader.press("Train");
  await expect(reader.status).toHaveText("Diverged");
  await expect(reader.summary).toContainText(/diverged/i);
  expect(await reader.described(reader.regret)).toMatch(/paper's algorithm, diverged: from/i);
});

test("a run that cannot start says why, and the last one stays", async ({ reader }) => {
  await reader.open({ Episodes: "20" });
  await reader.train();
  const last = await reader.savedRun();
  await reader.type("Temperature", "0");
  await reader.press("Train");
  await expect(reader.notice).toContainText(/did not start.*“Temperature”/);
  expect(await reader.savedRun()).toEqual(last);
});

test("a policy narrower than a pixel keeps its peak", async ({ reader }) => {
  await reader.open({ Temperature: "1e-8", Episodes: "0" });
  await reader.train();
  // The neutral learner stretches the chart to 0. The peak is √(q/2πm), where q = 0.5·(0.5² + 0.3²).
  expect(await reader.described(reader.policy)).toMatch(/optimal: [^:]*a peak of 1,644\.9 /);
});

test("every preset draws its optimum and takes a step", async ({ page, reader }) => {
  await reader.open();
  const picker = page.getByLabel("Preset");
  const presets = await picker.locator("option:enabled").allTextContents();
  expect(presets.length).toBeGreaterThan(8);
  for (const label of presets) {
    await picker.selectOption({ label });
    expect(await reader.described(reader.policy), label).toMatch(/optim.*: from/i);
    await expect(reader.policy, label).not.toHaveClass(/old/);
    await expect(picker.locator("option:checked")).toHaveText(label);
    await reader.press("Step");
    await expect(reader.status, label).toHaveText(/Paused|Finished|Diverged/);
    await expect(reader.notice).toBeEmpty();
  }
});

test("passing through logarithmic utility keeps the chosen learner", async ({ reader }) => {
  await reader.open({ Learner: "printed", "Risk aversion": "1" });
  await expect(reader.field("Learner")).toHaveValue("general");
  await reader.type("Risk aversion", "2");
  await expect(reader.field("Learner")).toHaveValue("printed");
});
