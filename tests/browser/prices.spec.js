import { expect, test } from "./site.js";

/** Made-up closes on weekdays, whose volatility comes in spells. */
function rows(count, write) {
  let [seed, level, price] = [1, 0, 100];
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const shock = () => 2 * (uniform() + uniform() + uniform() - 1.5);
  const day = new Date("2000-01-02");
  return Array.from({ length: count }, () => {
    do day.setUTCDate(day.getUTCDate() + 1);
    while (day.getUTCDay() % 6 === 0);
    level = 0.98 * level + 0.07 * shock();
    price *= 1.0003 + 0.01 * Math.exp(level) * shock();
    return write(
      day.toISOString().slice(0, 10),
      price.toFixed(2),
      (20 * Math.exp(level)).toFixed(2),
    );
  }).join("\n");
}

async function pick(reader, label, name, text) {
  const [chooser] = await Promise.all([
    reader.page.waitForEvent("filechooser"),
    reader.press(label),
  ]);
  await chooser.setFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
}

/** Stop is pressed from within the page, since the work may be over before a click could arrive. */
function stopWhenItStarts(page, card) {
  return page.locator("#prices").evaluate((section, card) => {
    const observer = new MutationObserver(() => {
      const stop = section.querySelector(`${card} .job:not([hidden]) button`);
      if (stop?.textContent !== "Stop") return;
      observer.disconnect();
      stop.click();
    });
    observer.observe(section, { subtree: true, childList: true, attributes: true });
  }, card);
}

const steps = (page) => ["read", "fit", "test"].map((step) => page.locator(`#prices-${step}`));

test("the example is fetched on use, says that it is simulated, and becomes the lab's market", async ({
  reader,
  page,
}) => {
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  await reader.open();
  expect(fetched.filter((url) => /study/.test(url))).toEqual([]);
  const [read, fit, walk] = steps(page);
  await stopWhenItStarts(page, "#prices-test");
  await reader.press("Try simulated prices");
  await expect(read).toContainText("not real prices");
  await expect(read).toContainText("12,601");
  expect(fetched.filter((url) => /study/.test(url))).not.toEqual([]);

  await expect(walk).toContainText("Stopped.");
  await reader.press("Go on", walk);
  await expect(walk).toContainText("volatility-managed");
  await expect(walk.locator("canvas")).toHaveCount(1);
  await expect(walk.locator("table").first()).toBeHidden();
  await expect(fit).toContainText("sharpe_slope");
  await reader.unfold("#prices");
  await expect(fit.locator("canvas").first()).toBeVisible();

  await reader.press("Make it the lab’s market");
  await expect(page).toHaveURL(/custom/);
  expect(page.url().length).toBeLessThan(1000);
});

test("a dropped file is asked about, and its headers stay text", async ({ reader, page }) => {
  await reader.open();
  const text = `Date;<img src=x>;BB\n${rows(1500, (day, price, other) => `${day};${price};${other}`)}`;
  await drop(page, ["two.csv", text]);
  const [read, fit, walk] = steps(page);
  await expect(read).toContainText("Which is to be read?");
  await expect(fit).toBeHidden();
  await reader.press("<img src=x>");
  await expect(read).toContainText("1,500");
  await expect(page.locator("#prices img")).toHaveCount(0);

  await reader.unfold("#prices");
  await pick(
    reader,
    "Factor from a file",
    "fear.csv",
    `DATE,CLOSE\n${rows(1400, (day, _, level) => `${day},${level}`)}`,
  );
  await expect(read).toContainText("which leaves out");
  await expect(walk).not.toHaveClass(/old/);
  const free = await walk.locator("table").first().textContent();
  await reader.type("Trading cost", "50", walk);
  await expect(walk.locator("table").first()).not.toHaveText(free);
  await reader.type("Warm-up", "99", walk);
  await expect(reader.field("Warm-up", walk)).toHaveAttribute("aria-invalid", "true");
});

test("pasted cells can be corrected, and a refusal names the row", async ({ reader, page }) => {
  await reader.open();
  const paste = (text) =>
    page.getByLabel("Cells of dates and prices").evaluate((box, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }, text);
  const [read, fit] = steps(page);
  await paste("Date\tClose\n01/02/2021\t10\n02/02/2021\t11\n03/02/2021\t12\n04/02/2021\t0");
  await reader.press("Day first");
  await expect(read).toContainText("row 5");
  await reader.unfold("#prices");
  await reader.type("To", "2021-02-03", read);
  await expect(read).toContainText("2021-02-01 to 2021-02-03");
  await expect(fit.locator(".warning")).toContainText(/at least/i);
});

test("ticked assets are tested with the reader's weights, and become the lab's market", async ({
  reader,
  page,
}) => {
  await reader.open();
  const table = rows(1500, (day, price, other) => `${day},${price},${other}`);
  await pick(reader, "Choose prices", "two.csv", `Date,AA,BB\n${table}`);
  const [read, fit, walk] = steps(page);
  const [first, second] = ["AA", "BB"].map((name) => read.getByRole("checkbox", { name }));
  const place = await second.boundingBox();
  await first.check();
  await expect(read).toContainText("Read 1 asset,");
  await second.check();
  await expect(walk.locator(".numbers")).toContainText(/of equal.* for 2 assets/);
  await expect(walk.locator(".numbers")).toBeInViewport();
  expect(await second.boundingBox()).toEqual(place);

  await reader.unfold("#prices");
  await pick(reader, "Your weights from a file", "mine.csv", "Date,BB,AA\n2000-01-03,0.2,0.7");
  const compare = page.locator("#prices-compare");
  await expect(reader.field("Strategy", compare)).toHaveValue("yours");
  await reader.type("Strategy", "min-variance", compare);
  await expect(compare.getByLabel(/Weights of min-variance/).first()).toBeVisible();
  await reader.type("Benchmark", "yours", walk);
  await expect(walk.locator(".numbers")).toContainText("of yours");

  await expect(fit).not.toHaveClass(/old/);
  await reader.press("Make it the lab’s market");
  await expect(page).toHaveURL(/multi-asset/);
  await expect(fit.getByRole("link", { name: /equal weights/ })).toBeVisible();
});

/** Drops files, each a name and a text, on the page. */
function drop(page, ...files) {
  return page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, files);
}

const closes = (count) => `Date,Close\n${rows(count, (day, price) => `${day},${price}`)}`;
const fear = (count) => `DATE,FEAR\n${rows(count, (day, _, level) => `${day},${level}`)}`;

test("nothing of one file stays under the name of the next", async ({ reader, page }) => {
  await reader.open();
  const [read, fit, walk] = steps(page);
  await drop(page, ["broken.json", '{"market": 1}']);
  await expect(reader.notice).toContainText("broken.json");
  await drop(page, ["first.csv", closes(900)], ["fear.csv", fear(700)]);
  await expect(reader.notice).toBeEmpty();
  await reader.press("As the factor", read);
  await expect(walk.locator(".numbers")).toContainText(/to 2002-09-.*factor "FEAR"/);

  await stopWhenItStarts(page, "#prices-test");
  await drop(page, ["second.csv", closes(1000)]);
  await expect(walk).toContainText("Stopped.");
  await expect(read).toContainText("1,000 rows");
  await expect(read).not.toContainText("fear.csv");
  await expect(page.locator("#prices figure:not(#prices-read) canvas:visible")).toHaveCount(0);
  await expect(walk.locator("table")).toHaveCount(0);
  await expect(fit).toBeHidden();
  await reader.press("Go on", walk);
  await expect(walk.locator(".numbers")).toContainText("to 2003-10-31");
  await expect(walk.locator(".numbers")).not.toContainText("factor");

  await drop(page, ["short.csv", closes(300)]);
  await expect(walk.locator(".warning")).toHaveText(/needs .* 1\.23 years/);
  await expect(walk.locator(".warning")).toBeVisible();
  await expect(page.locator("#prices-today")).toBeHidden();
});

test("a message offers the control that mends it", async ({ reader, page }) => {
  await reader.open();
  const [read, , walk] = steps(page);
  const gain = (day, price) => `${day},${(price % 1) / 50 - 0.01},${(price % 0.3) / 15 - 0.01}`;
  await drop(page, ["factors.csv", `Date,Mkt-RF,SMB\n${rows(450, gain)}`]);
  await read.getByRole("button", { name: "Tick all", exact: true }).click();
  await reader.press("In excess of cash", read);
  await reader.press("Warm-up", walk);
  await expect(reader.field("Warm-up", walk)).toBeFocused();
  await expect(read.getByLabel("In excess of cash")).toHaveValue("true");
  await reader.type("Warm-up", "0.5", walk);
  await expect(walk.locator(".numbers")).toContainText("2 assets");
  await expect(page.locator("#prices")).not.toContainText(/ --[a-z]|\(--/);
});

test("a cost brings the schedules and the referee's region, and goes to the lab", async ({
  reader,
  page,
}) => {
  await reader.open();
  const [, fit, walk] = steps(page);
  const [today, schedules] = ["today", "schedules"].map((id) => page.locator(`#prices-${id}`));
  await drop(page, ["one.csv", closes(900)]);
  await expect(today).toContainText(/At the close of 2003-06-13, general would hold .* in cash/);
  await expect(today.locator("canvas")).toHaveAttribute("aria-label", /in cash/);
  await expect(fit).toContainText("160,000 simulated years");
  await expect(schedules).toBeHidden();

  await reader.unfold("#prices");
  // Without a factor, the referee's region takes no time.
  await reader.type("Model to fit", "black-scholes", fit);
  await reader.type("Trading cost", "0.1%", walk);
  await reader.type("Rebalance every", "month", walk);
  await expect(walk.locator(".numbers")).toContainText("each month, a cost of 10 bp");
  await expect(schedules.locator("canvas")).toHaveCount(2);
  await reader.type("Strategy", "fixed-mix", schedules);
  await expect(schedules).toContainText(/rebalance fixed-mix.*cannot tell/);

  const holdings = page.locator("#prices-compare").getByLabel(/^Export: Holding/);
  const lines = String(await reader.download("CSV", holdings)).split("\r\n");
  expect([lines[1].slice(0, 11), lines.length]).toEqual(["2001-01-03,", 639]);

  await reader.press("Make it the lab’s market");
  await expect(page).toHaveURL(/cost_bp=10\b/);
});
