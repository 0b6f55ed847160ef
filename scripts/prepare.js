// npm runs this before it packs the package or installs it from git, and then it must be built.
// It also runs it after a plain `npm install` or `npm ci` here, which should need no Rust.
import { realpathSync } from "node:fs";
import { main, root } from "./lib/shell.js";
import { buildSite } from "./lib/site.js";
import { openHost } from "./setup/host.js";

const { npm_command = "", npm_config_global, npm_config_local_prefix = root } = process.env;
const forAnotherProject = realpathSync(npm_config_local_prefix) !== realpathSync(root);
const shipping = ["pack", "publish", "link"].includes(npm_command) || npm_config_global === "true";

if (forAnotherProject || shipping) await main(() => buildSite(openHost()));
