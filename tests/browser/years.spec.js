import { readFile } from "node:fs/promises";
import { expect, test } from "./site.js";

test("the years figure answers in a sentence, and more years narrow the band", async ({
  page,
  reader,
}) => {
  await reader.open();
  await page.locator("#preset").selectOption("mean-reverting");
  const years = await reader.look("years");
  await expect(years).toContainText(/beats the best constant mix after about \d+ years/);
  await expect(years).toContainText("16 seeds");

  const figure = await reader.look("confidence");
  const width = async (years) => {
    await reader.type("Years of data", years, figure);
    await expect.poll(() => reader.described(figure)).toContain(`from ${years} years`);
    const text = (await figure.innerText()).replaceAll("−", "-");
    const [, low, high] = text.match(/between (\S+) and (\S+)\. It is/);
    return high - low;
  };
  expect(await width("900")).toBeLessThan((await width("9")) / 3);
});

test("the section on years leads to the benchmark's tables", async ({ page, reader }) => {
  await page.goto(reader.address);
  await page.locator("#years").getByRole("link", { name: "benchmark" }).click();
  await expect(page.locator("pre")).toContainText(/\| *-+ *\|.*general/s);
});

test("continuing a run of the first release is announced as retraining", async ({ reader }) => {
  await reader.open();
  await reader.pick(await readFile("tests/fixtures/format-1/run-general.json"));
  await expect(reader.summary).toContainText("retraining");
  await reader.press("Continue");
  await expect(reader.notice).toContainText("retrained");
  await expect(reader.summary).toContainText("After 24 episodes");
  await expect(reader.summary).not.toContainText("retraining");
  expect(await reader.described(reader.policy)).toContain("90% band");
});
