// What the README says is needed.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { output, root } from "../../scripts/lib/shell.js";

const read = (file) => readFileSync(join(root, file), "utf8");

test("no dependency needs a later Rust than the README asks for", () => {
  const claimed = Number(/Rust 1\.(\d+) or later/.exec(read("README.md"))[1]);
  const metadata = output(["cargo", "metadata", "--quiet", "--locked", "--format-version", "1"]);
  const { packages } = JSON.parse(metadata);
  const later = packages.filter(({ rust_version }) => rust_version?.split(".")[1] > claimed);
  assert.deepEqual(
    later.map(({ name }) => name),
    [],
  );
});

test("no style uses the text-decoration shorthand, which Safari before 26.2 drops", () => {
  for (const name of readdirSync(join(root, "www/style")).filter((name) => name.endsWith(".css"))) {
    assert.equal(
      /text-decoration:\s*[^;\s]+\s+[^;]+/.exec(read(`www/style/${name}`))?.[0],
      undefined,
    );
  }
});
