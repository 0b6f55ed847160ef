import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { output, which } from "../../scripts/lib/shell.js";
import { ensureBinder, ensureTestRunner, VERSION } from "../../scripts/setup/bindgen.js";
import { pinnedArchive } from "../../scripts/setup/prebuilt.js";
import { machine } from "./machine.js";

const REAL = Object.fromEntries(["tar", "gzip", "curl"].map((name) => [name, which(name)]));
const FOLDER = `wasm-bindgen-cli-${VERSION}`;
const compilesBinder = `[ "$1" = install ] || touch "$HERE/cache/binder-${VERSION}/debug/binder"`;

/** A machine, and a server on it that has an archive laid out as the makers' is. */
async function withRelease(t, { curl = true, body = `echo wasm-bindgen ${VERSION}` } = {}) {
  const m = machine(t);
  m.command("cargo", compilesBinder);
  for (const name of ["tar", "gzip", ...(curl && REAL.curl ? ["curl"] : [])]) {
    symlinkSync(REAL[name], join(m.folder, "bin", name));
  }
  m.command("wasm-bindgen", body, "release");
  m.command("wasm-bindgen-test-runner", "echo the runner", "release");
  const bytes = execFileSync("tar", ["-czf", "-", "-C", m.folder, "release"]);
  let requests = 0;
  const server = createServer(({ url }, response) => {
    requests += 1;
    if (url === "/release") response.writeHead(302, { location: "/bytes" }).end();
    else if (url === "/bytes") response.end(bytes);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const archive = {
    address: `http://127.0.0.1:${server.address().port}/release`,
    sha256: createHash("sha256").update(bytes).digest("hex"),
  };
  return { ...m, archive, requests: () => requests };
}

for (const curl of [true, false]) {
  test(`the prebuilt command is downloaded once, and nothing compiled (curl: ${curl})`, async (t) => {
    const m = await withRelease(t, { curl });
    const command = (await ensureBinder(m.host, m.archive))("in.wasm", "out");
    assert.equal(output(command), `wasm-bindgen ${VERSION}`);
    const requests = m.requests();
    await ensureTestRunner(m.host, m.archive);
    assert.equal(output(["wasm-bindgen-test-runner"]), "the runner");
    assert.equal(m.requests(), requests);
    assert.deepEqual(m.calls("cargo"), []);
  });

  test(`a failed download leads to the small program, once (curl: ${curl})`, async (t) => {
    const m = await withRelease(t, { curl });
    const missing = { ...m.archive, address: `${m.archive.address}-that-is-gone` };
    await ensureBinder(m.host, missing);
    const [program] = (await ensureBinder(m.host, missing))("in.wasm", "out");
    assert.equal(program, join(m.host.cache, `binder-${VERSION}`, "debug", "binder"));
    assert.match(m.calls("cargo").join("\n"), /^cargo build [^\n]*$/);
    assert.equal(m.requests(), 1);
    assert.match(m.said(), /out of reach: compiling instead/);
  });
}

test("an archive with another hash is neither run nor kept", async (t) => {
  const m = await withRelease(t);
  await ensureBinder(m.host, { ...m.archive, sha256: "0".repeat(64) });
  assert.match(m.said(), /does not have its pinned hash/);
  assert.deepEqual(m.calls("wasm-bindgen"), []);
  assert.deepEqual(readdirSync(join(m.host.cache, FOLDER), { recursive: true }), ["bin"]);
  assert.equal(m.calls("cargo").length, 1);
});

test("a prebuilt command that does not start is compiled instead", async (t) => {
  const m = await withRelease(t, { body: "exit 126" });
  await ensureTestRunner(m.host, m.archive);
  assert.match(m.calls("cargo")[0], /^cargo install .* wasm-bindgen-cli@/);
});

test("the user's own wasm-bindgen serves only if it is the crate's version", async (t) => {
  const m = machine(t);
  m.command("cargo");
  m.command("wasm-bindgen", `echo wasm-bindgen ${VERSION}`);
  await ensureBinder(m.host);
  await ensureTestRunner(m.host);
  assert.deepEqual(m.calls("cargo"), []);

  m.command("wasm-bindgen", "echo wasm-bindgen 0.2.1");
  await ensureTestRunner(m.host);
  assert.deepEqual(m.calls("cargo"), [
    `cargo install --root ${join(m.host.cache, FOLDER)} wasm-bindgen-cli@${VERSION} --locked`,
  ]);
  m.command("wasm-bindgen", "echo ours", join("cache", FOLDER, "bin"));
  assert.equal(output(["wasm-bindgen"]), "ours");
});

test("the crate's version of wasm-bindgen has pinned archives", (t) => {
  process.env.WASM_BINDGEN_RELEASES = "mirror";
  t.after(() => (process.env.WASM_BINDGEN_RELEASES = ""));
  const { address } = pinnedArchive(VERSION, "darwin arm64");
  assert.equal(address, `mirror/${VERSION}/wasm-bindgen-${VERSION}-aarch64-apple-darwin.tar.gz`);
  assert.equal(pinnedArchive(VERSION, "freebsd x64"), undefined);
});
