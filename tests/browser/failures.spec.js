import { expect, test } from "./site.js";

test.use({ expectedError: /Failed to load resource|made to crash/ });

test("a failed download can be tried again, with the settings kept", async ({ page, reader }) => {
  await reader.open({ Temperature: "0.5" });
  await page.route("**/*.wasm", (route) => route.abort(), { times: 1 });
  await page.reload();
  await expect(reader.notice).toContainText("could not be downloaded");
  await reader.press("Try again");
  await reader.ready();
  await expect(reader.field("Temperature")).toHaveValue("0.5");
});

test("so can the download of the article's module", async ({ page, reader }) => {
  await reader.open();
  await page.route("**/*.wasm", (route) => route.abort());
  const figure = await reader.look("equation");
  await expect(figure).toContainText("could not be downloaded");
  await page.unrouteAll();
  await reader.press("Try again", figure);
  expect(await reader.described(figure)).toMatch(/: from/);
});

test("a host that sends the wrong type for the module still works", async ({ page, reader }) => {
  await page.route("**/*.wasm", async (route) =>
    route.fulfill({ response: await route.fetch(), contentType: "text/plain" }),
  );
  await reader.open({ Episodes: "10" });
  await reader.train();
});

test("without its script the page says so", async ({ page, reader }) => {
  await page.route("**/*.js", (route) => route.abort());
  await page.goto(reader.address);
  await expect(page.getByText("script has not started")).toBeVisible();
});

test("without WebAssembly the page says so and can still be read", async ({ page, reader }) => {
  await page.addInitScript(() => delete globalThis.WebAssembly);
  await page.goto(reader.address);
  await expect(reader.notice).toContainText("cannot run WebAssembly");
  await page.getByRole("link", { name: "The equation" }).click();
  await expect(page.locator("#equation math").first()).toBeInViewport();
});

test("a worker that crashes in a run is replaced, and the run goes on", async ({
  page,
  reader,
}) => {
  await reader.open({ Episodes: "1000000", Temperature: "0.5" });
  await reader.press("Train");
  await expect(page.locator("#progress")).not.toHaveAttribute("value", "0");
  const crash = () =>
    setTimeout(() => {
      throw new Error("made to crash");
    });
  // Workers may be gone before they answer: the first crash stops the others.
  await Promise.allSettled(page.workers().map((worker) => worker.evaluate(crash)));
  await expect(reader.notice).toContainText("stopped unexpectedly");
  await expect(reader.status).toHaveText("Paused");
  const reached = (await reader.savedRun()).episodes;
  await reader.press("Step");
  await expect(reader.status).toHaveText("Paused");
  expect(await reader.savedRun()).toMatchObject({
    episodes: reached + 1,
    scenario: { investor: { m: 0.5 } },
  });
});

test("a figure whose worker did not load can be tried again", async ({ page, context, reader }) => {
  await context.route("**/*worker*.js", (route) => route.abort());
  await page.goto(reader.address);
  await expect(reader.policy).toContainText("stopped unexpectedly");
  await context.unrouteAll();
  await reader.press("Try again", reader.policy);
  expect(await reader.described(reader.policy)).toMatch(/optim.*: from/i);
});
