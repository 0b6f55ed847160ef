// `npm start [-- --port N --host NAME --quick]`: sets up, builds and serves the site.
import { parseArgs } from "node:util";
import { main } from "./lib/shell.js";
import { buildSite } from "./lib/site.js";
import { openHost } from "./setup/host.js";

await main(async () => {
  const { values } = parseArgs({
    options: { port: { type: "string" }, host: { type: "string" }, quick: { type: "boolean" } },
  });
  await buildSite(openHost(), { quick: values.quick });
  const { preview } = await import("vite");
  const port = values.port === undefined ? undefined : Number(values.port);
  const server = await preview({ preview: { port, host: values.host } });
  const { local = [], network = [] } = server.resolvedUrls ?? {};
  console.log(`\nEntrofolio is at ${[...local, ...network].join(" and ")} (Ctrl-C stops it)`);
});
