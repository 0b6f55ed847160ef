import { defineConfig } from "@playwright/test";
import { chromiumLaunch } from "./scripts/setup/browsers.js";

export default defineConfig({
  testDir: "tests/browser",
  // The page itself fills the cores with workers.
  workers: 1,
  // These only end a hang. The longest figure computes for about a minute, and for several beside other checks.
  timeout: 600_000,
  expect: { timeout: 420_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 800 },
    launchOptions: chromiumLaunch(),
    // Otherwise the page slows every run, so that it can be watched.
    contextOptions: { reducedMotion: "reduce" },
  },
});
