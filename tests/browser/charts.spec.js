import { expect, test } from "./site.js";

test.use({ deviceScaleFactor: 2, hasTouch: true });

test("pointer, finger and keyboard each read values off a chart", async ({ page, reader }) => {
  await reader.open();
  await reader.settled(reader.policy);
  const chart = reader.policy.getByRole("img");
  const place = reader.policy.locator(".values strong");

  await chart.focus();
  await page.keyboard.press("End");
  await expect(place).toHaveText(/: 1\.15$/);
  await page.keyboard.press("ArrowLeft");
  await expect(place).toHaveText(/: 1\.1[0-4]\d*$/);
  await page.keyboard.press("Home");
  await expect(page.locator("#spoken")).toHaveText(/: −0\.15; cut off \d/);
  await page.keyboard.press("Escape");
  await expect(place).toHaveCount(0);

  await chart.hover();
  await expect(place).toHaveText(/: 0\.[45]/);
  await page.mouse.move(0, 0);
  await expect(place).toHaveCount(0);
  await chart.tap();
  await expect(place).toHaveText(/: 0\.[45]/);
});

test("a chart is exported as a picture and as its data", async ({ reader }) => {
  await reader.open();
  await reader.settled(reader.policy);
  const { width } = await reader.policy.getByRole("img").boundingBox();
  const picture = await reader.download("PNG", reader.policy);
  expect(picture.toString("latin1", 1, 4)).toBe("PNG");
  expect(picture.readUInt32BE(16)).toBe(Math.round(3 * width));

  // The exported density must integrate to one.
  const lines = String(await reader.download("CSV", reader.policy)).split("\r\n");
  const points = lines
    .filter((line) => /^"optim/i.test(line))
    .map((line) => line.split(",").slice(1, 3).map(Number));
  const area = points
    .slice(1)
    .reduce((sum, [x, y], at) => sum + ((x - points[at][0]) * (y + points[at][1])) / 2, 0);
  expect(area).toBeCloseTo(1, 3);
});

test("charts are as dense as the screen and follow its theme", async ({ page, reader }) => {
  await reader.open();
  await reader.settled(reader.policy);
  const chart = reader.policy.getByRole("img");
  expect(await chart.evaluate((canvas) => canvas.width / canvas.clientWidth)).toBeCloseTo(2, 2);
  const paper = () =>
    chart.evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0]);
  expect(await paper()).toBeGreaterThan(200);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(paper).toBeLessThan(50);
});
