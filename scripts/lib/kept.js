// Results of slow steps, each kept beside a digest of what it was made from.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** @param {(string | Buffer)[]} parts */
export function digest(parts) {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex");
}

/** @param {string} file
 * @param {string} key */
export function isCurrent(file, key) {
  const record = `${file}.key`;
  return existsSync(file) && existsSync(record) && readFileSync(record, "utf8") === key;
}

/** Has `make` write `file`, unless it was last written for the same key.
 * @param {string} file
 * @param {() => string} keyNow
 * @param {() => unknown} make */
export async function keep(file, keyNow, make) {
  const key = keyNow();
  if (isCurrent(file, key)) return file;
  mkdirSync(dirname(file), { recursive: true });
  rmSync(`${file}.key`, { force: true });
  await make();
  // After an edit in the meantime, nobody knows which version went in.
  if (keyNow() === key) writeFileSync(`${file}.key`, key);
  return file;
}
