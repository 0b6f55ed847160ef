import { defineConfig } from "vite";
import benchmarkPage from "./www/build/benchmark-page.js";
import include from "./www/build/include.js";
import oldBrowser from "./www/build/old-browser.js";
import titleCard from "./www/build/title-card.js";
import typeset from "./www/build/typeset.js";
import unindent from "./www/build/unindent.js";

export default defineConfig({
  // Relative addresses let the site be served from any sub-path.
  base: "./",
  appType: "mpa",
  plugins: [include(), typeset(), oldBrowser(), titleCard(), benchmarkPage(), unindent()],
  worker: { format: "es" },
  server: { watch: { ignored: ["**/target/**"] } },
  build: {
    // www/old-browser.js tells the readers of older ones.
    target: ["chrome109", "firefox114", "safari16.4"],
    reportCompressedSize: false,
    // The content security policy allows no data: address and no inline script.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
  },
});
