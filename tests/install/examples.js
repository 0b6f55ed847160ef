// Runs the manual's examples against the installed command and package, in the page's order and
// in one folder, so that an example may read a file that an earlier one wrote.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.js";
import { commandFromGit, projectFromTarball, runIn, runModule, userEnv } from "./fixtures.js";

const PAGE = "docs/command-line.md";
const page = readFileSync(join(root, PAGE), "utf8");

const RUNNERS = {
  sh(code) {
    const env = { ...userEnv, PATH: `${commandFromGit()}:${userEnv.PATH}` };
    runIn(projectFromTarball(), ["bash", "-euo", "pipefail", "-c", code], { env });
  },
  js: (code) => runModule(projectFromTarball(), code),
};

const examples = [...page.matchAll(/^```(sh|js)\r?\n(.*?)^```/gms)]
  .map(({ 1: language, 2: code, index }) => ({ language, code, index }))
  .filter(({ language, code }) => language === "js" || /(^|\|)\s*entrofolio\b/m.test(code));

test(`${PAGE} has examples of the command and of the package`, () => {
  assert.deepEqual(new Set(examples.map(({ language }) => language)), new Set(["sh", "js"]));
});

for (const { language, code, index } of examples) {
  const line = page.slice(0, index).split("\n").length;
  test(`the example at ${PAGE}:${line} runs`, () => void RUNNERS[language](code));
}
