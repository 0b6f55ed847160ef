import assert from "node:assert/strict";
import { test } from "node:test";
import { output } from "../../scripts/lib/shell.js";
import { ensureRustLinters, ensureWasmTarget } from "../../scripts/setup/rust.js";
import { machine } from "./machine.js";

function installRust(m, place, { version = "1.95.0", wasm = false } = {}) {
  const rustc = `[ "$1" = --version ] && echo "rustc ${version}" || [ -e "$HERE/${place}-has-wasm" ]`;
  m.command("rustc", rustc, place);
  m.command("cargo", `echo "cargo from ${place}"`, place);
  if (wasm) m.write(`${place}-has-wasm`);
}

// `curl` is the body of that command, and so says whether rustup's server answers.
function withRustup(t, { curl, rust, ...facts }) {
  const m = machine(t, facts);
  installRust(m, "bin", rust);
  m.command("rustup", 'touch "$HERE/bin-has-wasm"');
  m.command("curl", curl);
  m.command("apt-get");
  m.command("bash");
  return m;
}

const changes = (m) => m.calls("apt-get").filter((call) => !call.includes("--simulate"));

test("a toolchain that has the target is left alone", async (t) => {
  const m = withRustup(t, { rust: { wasm: true } });
  await ensureWasmTarget(m.host);
  assert.deepEqual([...m.calls("curl"), ...m.calls("rustup"), ...m.calls("apt-get")], []);
  assert.equal(m.said(), "");
});

test("rustup adds the target where its server answers", async (t) => {
  const m = withRustup(t, { debian: false, superuser: false });
  await ensureWasmTarget(m.host);
  assert.deepEqual(m.calls("rustup"), ["rustup target add wasm32-unknown-unknown"]);
  assert.match(m.said(), /installing with `rustup target add/);
  assert.equal(output(["cargo"]), "cargo from bin");
});

test("a server that never answers leads to Debian's Rust, without starting rustup", async (t) => {
  const m = withRustup(t, { curl: "exec sleep 600" });
  await ensureWasmTarget(m.host);
  assert.deepEqual(m.calls("rustup"), []);
  assert.match(m.calls("apt-get").at(-1), /^apt-get install .*--no-remove .* rustc-web cargo-web/);
  assert.match(m.calls("bash")[0], /debian-wasm-std\.sh$/);
  assert.match(m.said(), /install Debian's rustc-web/);
});

test("Debian's Rust is also the way out when rustup itself fails", async (t) => {
  const m = withRustup(t, {});
  m.command("rustup", "exit 1");
  await ensureWasmTarget(m.host);
  assert.equal(m.calls("bash").length, 1);
});

test("Debian's Rust is reused, and brings no other system command forward", async (t) => {
  const m = withRustup(t, { superuser: false });
  installRust(m, "system", { wasm: true });
  m.command("node", "echo the user\\'s");
  m.command("node", "echo the system\\'s", "system");
  await ensureWasmTarget(m.host);
  assert.equal(output(["cargo"]), "cargo from system");
  assert.equal(output(["node"]), "the user's");
  assert.deepEqual([...m.calls("curl"), ...m.calls("apt-get")], []);
});

test("sudo is used where it needs no password", async (t) => {
  const m = withRustup(t, { curl: "exit 6", superuser: false });
  m.command("sudo");
  await ensureWasmTarget(m.host);
  assert.match(m.calls("sudo").join("\n"), /-n apt-get install .*\nsudo -n bash /);
  assert.match(m.story().split(/^sudo /m)[0], /root is needed to install Debian's rustc-web/);
});

const REMOVALS = 'printf "Remv cargo [0.66]\\nRemv rustc [1.63]\\nInst rustc-web\\n"';

test("the user's own Debian packages are never removed to make room", async (t) => {
  const m = withRustup(t, { curl: "exit 6", superuser: false });
  m.command("sudo");
  m.command("apt-get", REMOVALS);
  await assert.rejects(ensureWasmTarget(m.host), /would remove your cargo, rustc.*rustup\.rs/);
  assert.deepEqual(m.calls("sudo"), []);
  assert.deepEqual(changes(m), []);
});

test("nor when apt learns of the conflict only from its new lists", async (t) => {
  const m = withRustup(t, { curl: "exit 6" });
  const lists = '[ "$1" = update ] && exec touch "$HERE/lists"; [ -e "$HERE/lists" ] || exit 100';
  m.command("apt-get", `${lists}; ${REMOVALS}`);
  await assert.rejects(ensureWasmTarget(m.host), /would remove your cargo, rustc/);
  assert.deepEqual([...changes(m), ...m.calls("bash")], ["apt-get update -qq"]);
});

test("without the rights, the exact commands are printed and none is run", async (t) => {
  const m = withRustup(t, { curl: "exit 6", superuser: false });
  m.command("sudo", "exit 1");
  await assert.rejects(
    ensureWasmTarget(m.host),
    /sudo apt-get update -qq\n +sudo apt-get install .*rustc-web.*\n +sudo bash .*debian-wasm-std\.sh/,
  );
  assert.deepEqual(m.calls("sudo"), ["sudo -n true"]);
  assert.deepEqual(changes(m), []);
});

test("away from Debian, an unreachable server gives rustup's command", async (t) => {
  const m = withRustup(t, { curl: "exit 6", debian: false });
  await assert.rejects(ensureWasmTarget(m.host), /\n +rustup target add wasm32-unknown-unknown/);
  assert.deepEqual(m.calls("apt-get"), []);
});

test("a compiler that is too old is named, even if it has the target", async (t) => {
  const m = withRustup(t, { rust: { version: "1.70.0", wasm: true } });
  await assert.rejects(ensureWasmTarget(m.host), /or later is needed. Run `rustup update`/);
});

test("a machine without Rust is told where to get it", async (t) => {
  await assert.rejects(ensureWasmTarget(machine(t).host), /Rust is not installed/);
});

test("missing linters come from rustup, or else their command is printed", async (t) => {
  const m = withRustup(t, {});
  m.command("cargo", "exit 1");
  await ensureRustLinters();
  assert.deepEqual(m.calls("rustup"), ["rustup component add rustfmt clippy"]);
  m.command("curl", "exit 6");
  await assert.rejects(ensureRustLinters(), /\n +rustup component add rustfmt clippy/);
});
