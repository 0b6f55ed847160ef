// Puts each file named by `<!-- include PATH -->` into index.html, so that a section is one file.
import { readFileSync } from "node:fs";

const ROOT = new URL("../../", import.meta.url);

/**
 * @param {string} html
 * @returns {string}
 */
function withIncludes(html) {
  return html.replace(/<!-- include (\S+) -->/g, (_, /** @type {string} */ path) =>
    readFileSync(new URL(path, ROOT), "utf8"),
  );
}

/** @returns {import("vite").Plugin} */
export default function include() {
  return {
    name: "include",
    transformIndexHtml: { order: "pre", handler: withIncludes },
    handleHotUpdate({ file, server }) {
      if (file.endsWith(".html")) server.ws.send({ type: "full-reload" });
    },
  };
}
