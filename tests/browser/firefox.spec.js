// Playwright drives only its own build of Firefox, so the system's goes through WebDriver BiDi.
import puppeteer from "puppeteer-core";
import { which } from "../../scripts/lib/shell.js";
import { expect, test } from "./site.js";

test("Firefox trains and samples", async ({ address }) => {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: which("firefox"),
    extraPrefsFirefox: { "ui.prefersReducedMotion": 1 },
  });
  try {
    const page = await browser.newPage();
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    await page.setViewport({ width: 1280, height: 800 });
    await page.goto(address);
    const status = () => page.$eval("[role=status]", (part) => part.textContent);
    await expect.poll(status).toBe("Ready");
    await page.click("#train");
    await expect.poll(status).toBe("Finished");
    await page.click("#lab-policy [data-add]");
    const policy = () => page.$eval("#lab-policy canvas", (canvas) => canvas.ariaLabel);
    await expect.poll(policy).toMatch(/(?=.*our variant)(?=.*500 draws)/i);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
