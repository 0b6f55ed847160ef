// Results of slow steps, each kept beside a digest of what it was made from.
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { root } from "./shell.js";

/** @param {(string | Buffer)[]} parts */
export function digest(parts) {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex");
}

/** The digest of some of the checkout's files, and of all that are in some of its folders.
 * @param {string[]} files
 * @param {string[]} folders */
export function digestFiles(files, folders) {
  const inside = folders
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`),
    )
    // Editors keep hidden files and backups beside the one that is open.
    .filter((name) => !/\/[.#]|~$/.test(name) && statSync(join(root, name)).isFile());
  const names = [...files, ...inside.sort()];
  return digest(names.flatMap((name) => [name, readFileSync(join(root, name))]));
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
