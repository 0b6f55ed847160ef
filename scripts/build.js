// `npm run build` writes the site to dist/; `npm run build:wasm` only the module, to pkg/.
import { parseArgs } from "node:util";
import { main } from "./lib/shell.js";
import { buildSite } from "./lib/site.js";
import { buildWasm } from "./lib/wasm.js";
import { openHost } from "./setup/host.js";

await main(async () => {
  const { values } = parseArgs({
    options: { "wasm-only": { type: "boolean" }, quick: { type: "boolean" } },
  });
  const build = values["wasm-only"] ? buildWasm : buildSite;
  await build(openHost(), { quick: values.quick });
});
