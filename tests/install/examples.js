// Runs the manual's examples against the command and the installed package, in each page's order and
// in one folder, so that an example may read a file that an earlier one wrote.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.js";
import { builtCommand, projectFromTarball, runIn, runModule, userEnv } from "./fixtures.js";

const PAGES = {
  "docs/command-line.md": "sh",
  "docs/assets.md": "sh",
  "docs/trading.md": "sh",
  "docs/api.md": "js",
};

const RUNNERS = {
  sh(code) {
    const env = { ...userEnv, PATH: `${builtCommand()}:${userEnv.PATH}` };
    runIn(projectFromTarball(), ["bash", "-euo", "pipefail", "-c", code], { env });
  },
  js: (code) => runModule(projectFromTarball(), code),
};

for (const [name, language] of Object.entries(PAGES)) {
  const page = readFileSync(join(root, name), "utf8");
  const examples = [...page.matchAll(new RegExp(`^\`{3}${language}\\r?\\n(.*?)^\`{3}`, "gms"))];
  test(`${name} has examples`, () => assert.ok(examples.length > 0));
  for (const { 1: code, index } of examples) {
    const line = page.slice(0, index).split("\n").length;
    test(`the example at ${name}:${line} runs`, () => void RUNNERS[language](code));
  }
}

test("docs/command-line.md lists every command", () => {
  const page = readFileSync(join(root, "docs/command-line.md"), "utf8");
  const help = runIn(builtCommand(), ["./entrofolio", "--help"]);
  const names = [...help.matchAll(/^ {2}(?!help)([a-z]+) {2}/gm)].map(([, name]) => name);
  assert.ok(names.includes("solve"));
  for (const name of names) assert.match(page, new RegExp(`^\\|[^|]*\`${name}\\b`, "m"));
});
