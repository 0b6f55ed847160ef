import { expect, test } from "./site.js";

test.use({ expectedError: /Failed to load resource|made to crash|Unexpected token/ });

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
  await expect(reader.policy).toContainText("could not be downloaded");
  await context.unrouteAll();
  await reader.press("Try again", reader.policy);
  expect(await reader.described(reader.policy)).toMatch(/optim.*: from/i);
});

/** From now on the site is a new version, which has none of the files that match `gone`. */
async function redeploy(context, address, gone, answer) {
  await context.route(gone, (route) => route.fulfill(answer));
  await context.route(address, async (route) => {
    const page = await (await route.fetch()).text();
    await route.fulfill({ contentType: "text/html", body: page.replaceAll("assets/", "new/") });
  });
}

for (const [part, gone, answer] of [
  ["the article's module", "**/*.wasm", { status: 404 }],
  ["a worker's script", "**/article-worker*.js", { status: 404 }],
  ["a file whose host sends a page instead", "**/*.wasm", { body: "<!doctype html>" }],
]) {
  test(`after a redeploy, ${part} leads to a reload`, async ({ page, context, reader }) => {
    await reader.open({ Temperature: "0.5" });
    await redeploy(context, reader.address, gone, answer);
    await page.evaluate(() => history.replaceState(null, "", "#equation"));
    const figure = await reader.look("equation");
    await expect(figure).toContainText("has been updated");
    await expect(figure.getByRole("button", { name: "Reload" })).toBeVisible();
    await context.unrouteAll();
    await Promise.all([page.waitForEvent("load"), reader.press("Reload", reader.notice)]);
    await reader.ready();
    await expect(reader.field("Temperature")).toHaveValue("0.5");
  });
}

test("a network's login page is not taken for a new version", async ({ context, reader }) => {
  await reader.open();
  await context.route("**/*", (route) => route.fulfill({ body: "<title>Log in</title>" }));
  await expect(await reader.look("equation")).toContainText("Check your connection");
});

const OLD_BROWSERS = {
  MathML: () => delete globalThis.MathMLElement,
  "module workers": () => (globalThis.Worker = class {}),
  "range queries": () =>
    (globalThis.matchMedia = () => ({ matches: false, addEventListener() {} })),
};

for (const [feature, remove] of Object.entries(OLD_BROWSERS)) {
  test(`a browser without ${feature} is told which ones will do`, async ({ page, reader }) => {
    await page.addInitScript(remove);
    await page.goto(reader.address);
    await expect(page.getByText("Chrome 109, Firefox 114, Safari 16.4")).toBeVisible();
    await expect(reader.status).toHaveText("Not loaded");
  });
}

test("so is one that cannot parse the page's module", async ({ page, reader }) => {
  await page.addInitScript(OLD_BROWSERS.MathML);
  await page.route("**/assets/*.js", (route) =>
    route.fulfill({ contentType: "text/javascript", body: ")" }),
  );
  await page.goto(reader.address);
  await expect(page.getByText("This browser is too old")).toBeVisible();
});
