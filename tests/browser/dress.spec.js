// The math font, the printed page and the card of a shared link.
import { cardTags, siteAddress } from "../../www/build/title-card.js";
import { strandedHeadings } from "./paper.js";
import { expect, test } from "./site.js";

test("the math font waits for the article, and sets all of its mathematics", async ({
  page,
  context,
  reader,
}) => {
  const fonts = [];
  page.on("request", (request) => request.resourceType() === "font" && fonts.push(request));
  await page.goto(reader.address);
  await expect(reader.status).toHaveText("Ready");
  expect(fonts).toHaveLength(0);
  await page.mouse.wheel(0, 10);
  await expect(page.locator("html")).toHaveClass(/math-font/);

  // One of each token, where it is laid out even if its section is folded.
  const tokens = await page.evaluate(() => {
    const found = [...document.querySelectorAll("mi, mn, mo, mtext")];
    const distinct = [...new Map(found.map((token) => [token.outerHTML, token])).values()];
    const row = document.querySelector("math").cloneNode();
    row.id = "tokens";
    row.append(...distinct.map((token) => token.cloneNode(true)));
    document.body.prepend(row);
    row.getBoundingClientRect();
    return distinct.map((token) => token.textContent);
  });
  expect(tokens.length).toBeGreaterThan(50);
  const browser = await context.newCDPSession(page);
  await Promise.all([browser.send("DOM.enable"), browser.send("CSS.enable")]);
  const { root } = await browser.send("DOM.getDocument");
  const { nodeIds } = await browser.send("DOM.querySelectorAll", {
    nodeId: root.nodeId,
    selector: "#tokens > *",
  });
  const used = await Promise.all(
    nodeIds.map((nodeId) => browser.send("CSS.getPlatformFontsForNode", { nodeId })),
  );
  expect(used.filter(({ fonts }) => fonts.length > 0).length).toBeGreaterThan(50);
  const isForeign = (_, index) => used[index].fonts.some((font) => !font.isCustomFont);
  expect(tokens.filter(isForeign), "to add to scripts/math-font.py").toEqual([]);
});

test("Ctrl+P computes figures below the screen, and prints them light", async ({
  page,
  reader,
}) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(reader.address);
  await expect(reader.status).toHaveText("Ready");
  await page.mouse.wheel(0, 10);
  await reader.articleArrived();
  const corner = (canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0];
  const canvas = page.locator("#market canvas").first();
  await page.evaluate(() => {
    // The other figures would take a minute, and article.spec.js computes them.
    // The ledger's script needs its section, but print waits only for what is in `main`.
    document.body.append(document.getElementById("ledger"));
    for (const section of document.querySelectorAll("article > :not(#market, #your-policy)"))
      section.remove();
    window.print = () => {
      dispatchEvent(new Event("beforeprint"));
      const count = (selector) => document.querySelectorAll(`article ${selector}`).length;
      document.body.dataset.drawn = `${count(".chart:not(.empty)")} of ${count(".chart")}`;
    };
  });
  await page.keyboard.press("Control+p");
  await expect(page.locator("body")).toHaveAttribute("data-drawn", "10 of 10");
  expect(await canvas.evaluate(corner)).toBe(255);
  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("slider")).toHaveCount(0);
  await expect(page.locator("#lab").getByRole("button")).toHaveCount(0);
  await expect(page.locator("#printed-link")).toContainText("m=0.01");

  await page.emulateMedia({ media: "screen" });
  await page.evaluate(() => dispatchEvent(new Event("afterprint")));
  expect(await canvas.evaluate(corner)).toBeLessThan(50);
});

test("print has the reader's formula and values, and strands no heading", async ({
  page,
  reader,
}) => {
  await reader.open();
  const bell = await reader.look("bell");
  await reader.type("Temperature", "0.0625", bell);
  const game = page.locator("#challenge");
  await reader.type("Holding", "0.4 + y/2", game);
  await expect(page.locator("#challenge-printed")).toContainText("y/2");
  await page.emulateMedia({ media: "print" });
  await expect(game.getByText("Holding: 0.4 + y/2.")).toBeVisible();
  await expect(reader.field("Temperature", bell)).toBeVisible();
  await expect(reader.field("Temperature", bell)).toHaveValue("0.0625");
  expect(await page.evaluate(strandedHeadings)).toEqual([]);
});

test("a shared link has a card, whose picture is where the site is", async ({ page, reader }) => {
  await page.goto(reader.address);
  const content = (name) => page.locator(`meta[property="og:${name}"]`).getAttribute("content");
  expect(await content("title")).toBe(await page.title());
  expect(await content("description")).toMatch(/portfolio/);
  const picture = await (await page.request.get(`${reader.address}title-card.png`)).body();
  expect([picture.readUInt32BE(16), picture.readUInt32BE(20)]).toEqual([1200, 630]);

  const tags = cardTags("", siteAddress("https://example.org/papers/entrofolio"));
  expect(tags.find(({ attrs }) => attrs.property === "og:image").attrs.content).toBe(
    "https://example.org/papers/entrofolio/title-card.png",
  );
  expect(() => siteAddress("example.org")).toThrow(/ENTROFOLIO_SITE/);
});
