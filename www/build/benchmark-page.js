// Publishes docs/benchmark.md beside the page, which links to its tables and may be hosted anywhere.
import { readFileSync } from "node:fs";
import { format } from "prettier";

const FILE = "benchmark.html";

/** The document as it is written, with its tables' columns lined up. */
async function page() {
  const written = readFileSync(new URL("../../docs/benchmark.md", import.meta.url), "utf8");
  const text = await format(written, { parser: "markdown", embeddedLanguageFormatting: "off" });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>Entrofolio: the benchmark</title>
<pre>${text.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre>
</html>`;
}

/** @returns {import("vite").Plugin} */
export default function benchmarkPage() {
  return {
    name: "benchmark-page",
    async generateBundle() {
      this.emitFile({ type: "asset", fileName: FILE, source: await page() });
    },
    configureServer({ middlewares }) {
      middlewares.use(`/${FILE}`, async (_, response) => {
        response.setHeader("Content-Type", "text/html").end(await page());
      });
    },
  };
}
