import { defineConfig } from "vite";
import typeset from "./www/build/typeset.js";

export default defineConfig({
  // Relative addresses let the site be served from any sub-path.
  base: "./",
  appType: "mpa",
  plugins: [typeset()],
  worker: { format: "es" },
  server: { watch: { ignored: ["**/target/**"] } },
  build: {
    target: "es2022",
    // The content security policy allows no data: address and no inline script.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
  },
});
