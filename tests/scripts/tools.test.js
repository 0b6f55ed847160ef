import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { output } from "../../scripts/lib/shell.js";
import { CHROMIUM, ensureBrowser, FIREFOX } from "../../scripts/setup/browsers.js";
import { ensureWasmPack } from "../../scripts/setup/cargo-tools.js";
import { ensurePackages } from "../../scripts/setup/packages.js";
import { ensureVenv } from "../../scripts/setup/python.js";
import { machine } from "./machine.js";

test("wasm-pack is installed at a version that this Rust compiles", async (t) => {
  const m = machine(t);
  m.command("cargo");
  for (const rust of ["1.89.0", "1.90.0", "1.91.0"]) {
    m.command("rustc", `echo rustc ${rust}`);
    await ensureWasmPack(m.host);
  }
  const versions = m.calls("cargo").map((call) => /wasm-pack@(\S+) --locked$/.exec(call)[1]);
  assert.deepEqual(versions, ["0.14.0", "0.14.0", "0.15.1"]);
});

test("a tool whose lock file cannot be met is resolved afresh, with no error shown", async (t) => {
  const m = machine(t);
  m.command("cargo", 'case "$*" in *--locked) echo "error: no such version" >&2; exit 1;; esac');
  await ensureWasmPack(m.host);
  assert.deepEqual(
    m.calls("cargo").map((call) => call.endsWith("--locked")),
    [true, false],
  );
  assert.doesNotMatch(m.said(), /error|failed/);

  m.command("cargo", 'echo "error: disk full" >&2; exit 1');
  await assert.rejects(ensureWasmPack(m.host), /error: disk full/);
});

test("npm ci runs when a locked package is missing or at another version", (t) => {
  const m = machine(t);
  m.command("npm");
  const packages = {
    "": { version: "1.0.0" },
    "node_modules/needed": { version: "2.0.0" },
    "node_modules/for-another-system": { version: "1.0.0", optional: true },
  };
  m.write("package-lock.json", JSON.stringify({ packages }));
  const installs = () => (ensurePackages(m.folder), m.calls("npm").length);
  assert.equal(installs(), 1);
  m.write("node_modules/needed/package.json", '{"version": "1.9.0"}');
  assert.equal(installs(), 2);
  m.write("node_modules/needed/package.json", '{"version": "2.0.0"}');
  assert.equal(installs(), 2);
  assert.match(m.calls("npm")[0], /^npm ci --ignore-scripts/);
});

test("Debian's browsers are installed when the driver does not match", (t) => {
  const m = machine(t);
  m.command("apt-get");
  m.command("chromium", "echo Chromium 140.0.1.2");
  m.command("chromedriver", "echo ChromeDriver 140.0.1.9");
  ensureBrowser(m.host, CHROMIUM);
  assert.deepEqual(m.calls("apt-get"), []);
  m.command("chromedriver", "echo ChromeDriver 139.0.1.2");
  ensureBrowser(m.host, CHROMIUM);
  assert.match(m.calls("apt-get").at(-1), /--no-remove .* chromium chromium-driver/);
});

for (const debian of [false, true]) {
  test(`without root a browser is downloaded and put on the PATH (Debian: ${debian})`, (t) => {
    const m = machine(t, { debian, superuser: false });
    process.env.PATH += `:${join(m.host.cache, "bin")}`;
    m.command("firefox", "echo Firefox 150.0", "Fire Fox.app");
    m.command("browsers", 'echo "$HERE/Fire Fox.app/firefox"');
    ensureBrowser(m.host, FIREFOX);
    assert.equal(output(["firefox"]), "Firefox 150.0");
    assert.match(m.said(), /installing firefox/);
  });
}

test("a failed download ends with what to do", (t) => {
  const m = machine(t, { superuser: false });
  m.command("browsers", "exit 1");
  assert.throws(() => ensureBrowser(m.host, FIREFOX), /sudo apt-get install .* firefox-esr/);
  const elsewhere = { ...m.host, debian: false };
  assert.throws(() => ensureBrowser(elsewhere, FIREFOX), /Put firefox on the PATH/);
});

test("a Python environment is made once, and again if pip failed", (t) => {
  const m = machine(t);
  m.command("python3", '[ "$1" = -c ] || { mkdir -p "$4/bin"; cp "$HERE/seed/python" "$4/bin"; }');
  m.command("python", "exit 1", "seed");
  assert.throws(() => ensureVenv(m.host, ["ruff"]), /pip install .* failed/);
  m.command("python", "", "seed");
  ensureVenv(m.host, ["ruff"]);
  ensureVenv(m.host, ["ruff"]);
  assert.equal(m.calls("python").length, 2);
});

test("a machine without Python is told how to get it", (t) => {
  const m = machine(t, { superuser: false });
  assert.throws(() => ensureVenv(m.host, ["ruff"]), /sudo apt-get install .* python3-venv/);
  assert.throws(() => ensureVenv({ ...m.host, debian: false }, ["ruff"]), /xcode-select/);
});
