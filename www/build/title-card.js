// The card that other sites show for a link to this one. Most of them need its picture's absolute
// address, which is known only if ENTROFOLIO_SITE says where the site will be served.
import { readFileSync } from "node:fs";

const PICTURE = "title-card.png";
const ALTERNATIVE =
  "Two charts: learned policies beside the optimal bell curve, and their regret falling with experience.";

/**
 * @param {string | undefined} setting
 * @returns {string} with a final slash
 */
export function siteAddress(setting) {
  if (!setting) return "./";
  if (!/^https?:\/\/[^?#\s]+$/.test(setting) || !URL.canParse(setting)) {
    throw new Error(
      `ENTROFOLIO_SITE is "${setting}". Give the site's address, as in https://example.org/entrofolio/.`,
    );
  }
  return new URL(setting.replace(/\/?$/, "/")).href;
}

/**
 * @param {string} html whose title and description the card repeats
 * @param {string} site
 * @returns {import("vite").HtmlTagDescriptor[]}
 */
export function cardTags(html, site) {
  const properties = {
    "og:type": "article",
    "og:title": /<title>(.*?)<\/title>/s.exec(html)?.[1],
    "og:description": /name="description"\s+content="(.*?)"/s.exec(html)?.[1],
    "og:image": site + PICTURE,
    "og:image:alt": ALTERNATIVE,
    // No og:url: a site that followed it would drop the fragment, which holds the reader's settings.
  };
  const names = { "twitter:card": "summary_large_image", "twitter:image": site + PICTURE };
  return [
    ...Object.entries(properties).map(([property, content]) => ({ property, content })),
    ...Object.entries(names).map(([name, content]) => ({ name, content })),
  ].map((attrs) => ({ tag: "meta", attrs, injectTo: "head" }));
}

/** @returns {import("vite").Plugin} */
export default function titleCard() {
  return {
    name: "title-card",
    apply: "build",
    buildStart() {
      const source = readFileSync(new URL(`../${PICTURE}`, import.meta.url));
      this.emitFile({ type: "asset", fileName: PICTURE, source });
    },
    transformIndexHtml: (html) => cardTags(html, siteAddress(process.env.ENTROFOLIO_SITE)),
  };
}
