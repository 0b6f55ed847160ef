// Puts www/old-browser.js ahead of the page's module. Vite bundles no classic script, and the
// content security policy allows no inline one.
import { readFileSync } from "node:fs";

const NAME = "old-browser.js";
const MODULE = '<script type="module"';

/** @returns {import("vite").Plugin} */
export default function oldBrowser() {
  return {
    name: "old-browser",
    apply: "build",
    buildStart() {
      const source = readFileSync(new URL(`../${NAME}`, import.meta.url));
      this.emitFile({ type: "asset", fileName: NAME, source });
    },
    transformIndexHtml: (html) =>
      html.replace(MODULE, `<script defer src="./${NAME}"></script>\n    ${MODULE}`),
  };
}
