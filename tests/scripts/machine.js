// A pretend machine: a PATH that holds only the commands that a test writes, each logging its calls.
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

// Nothing is downloaded, except from a server that a test starts and names.
process.env.WASM_BINDGEN_RELEASES = "";

export function machine(t, facts = {}) {
  const folder = mkdtempSync(join(tmpdir(), "entrofolio machine "));
  const path = process.env.PATH;
  process.env.PATH = join(folder, "bin");
  t.after(() => {
    process.env.PATH = path;
    rmSync(folder, { recursive: true });
  });
  const log = join(folder, "log");
  const announcements = t.mock.method(console, "error", (line) => appendFileSync(log, `${line}\n`));

  const write = (file, text = "", mode = 0o644) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text, { mode });
  };
  // In a body, $HERE is the machine's folder.
  const command = (name, body = "", place = "bin") => {
    const head = `#!/bin/sh\nPATH=/usr/bin:/bin\nHERE='${folder}'\necho "${name} $*" >>"$HERE/log"`;
    write(join(place, name), `${head}\n${body}\n`, 0o755);
  };
  const calls = (name) =>
    (existsSync(log) ? readFileSync(log, "utf8") : "")
      .split("\n")
      .filter((line) => line.startsWith(`${name} `));

  return {
    folder,
    host: {
      debian: true,
      superuser: true,
      systemBin: join(folder, "system"),
      cache: join(folder, "cache"),
      ...facts,
    },
    write,
    command,
    calls,
    /** What was said and what was run, in order. */
    story: () => readFileSync(log, "utf8"),
    said: () => announcements.mock.calls.map((call) => call.arguments[0]).join("\n"),
  };
}
