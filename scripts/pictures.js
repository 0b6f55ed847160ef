// After `npm run build`, `node scripts/pictures.js` photographs the page at the end of its opening
// run: for the README, and for the card of a shared link. The next build takes the card in.
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { preview } from "vite";
import { main, root, say } from "./lib/shell.js";
import { chromiumLaunch } from "./setup/browsers.js";

/** The size that Open Graph recommends, taken from a smaller page so that its words are larger. */
const CARD = { width: 1200, height: 630 };
const CARD_ZOOM = 1.25;
const TITLE_AND_CHARTS = `
  .lede, .byline, footer, .toolbar, .controls, .buttons, .exports, .telling, .help, details, #lab ~ * { display: none !important }
  #lab .panes > [data-figure] { --chart-height: 21.5rem; gap: 0 }
  #lab .panes { margin-top: 0 }`;

const PICTURES = [
  { file: "docs/screenshot.png", width: 1168, height: 774, zoom: 1, style: "" },
  {
    file: "www/title-card.png",
    width: CARD.width / CARD_ZOOM,
    height: CARD.height / CARD_ZOOM,
    zoom: CARD_ZOOM,
    style: TITLE_AND_CHARTS,
  },
];

await main(async () => {
  const server = await preview({ root, preview: { port: 0 } });
  const browser = await chromium.launch(chromiumLaunch());
  try {
    for (const { file, width, height, zoom, style } of PICTURES) {
      const page = await browser.newPage({
        viewport: { width, height },
        deviceScaleFactor: zoom,
        reducedMotion: "reduce",
        bypassCSP: true,
      });
      page.setDefaultTimeout(120_000);
      await page.goto(String(server.resolvedUrls?.local[0]));
      await page.locator("#status", { hasText: "Ready" }).waitFor();
      await page.locator("#train").dispatchEvent("click");
      await page.locator("#status", { hasText: "Finished" }).waitFor();
      if (style) await page.addStyleTag({ content: style });
      await page.locator('#lab [aria-busy="true"]').first().waitFor({ state: "detached" });
      await page.evaluate(
        () => new Promise((drawn) => (scrollTo(0, 0), requestAnimationFrame(drawn))),
      );
      await page.screenshot({ path: join(root, file) });
      await page.close();
      say(`wrote ${file}`);
    }
  } finally {
    await browser.close();
    await server.close();
  }
});
