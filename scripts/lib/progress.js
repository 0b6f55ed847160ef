// Slow steps, which say what they are doing and can run side by side.
import { spawn } from "node:child_process";
import { Failure, quote, root, say } from "./shell.js";

const REMINDER_MS = 20_000;

/** Announces a command, runs it, and says now and then that it is still at work.
 * @param {string} doing
 * @param {string[]} command
 * @param {{ env?: NodeJS.ProcessEnv, cwd?: string, hush?: boolean }} [options] hush: what it prints
 *   goes into the failure's message only, for a failure from which the caller may recover
 * @returns {Promise<void>} */
export function runStep(doing, command, { env, cwd = root, hush = false } = {}) {
  say(doing);
  const [name, ...words] = command;
  const stream = hush ? "pipe" : 2;
  const child = spawn(name, words, { cwd, env, stdio: ["ignore", stream, stream] });
  let printed = "";
  for (const pipe of [child.stdout, child.stderr]) pipe?.on("data", (text) => (printed += text));

  const started = Date.now();
  const reminder = setInterval(() => {
    const crates = printed.match(/Compiling/g)?.length;
    const seconds = Math.round((Date.now() - started) / 1000);
    say(`still ${doing} (${seconds} s${crates ? `, at crate ${crates}` : ""})`);
  }, REMINDER_MS);

  return new Promise((resolve, reject) => {
    /** @param {string} cause */
    const fail = (cause) =>
      reject(new Failure(`\`${quote(command)}\` failed (${cause})\n${printed}`.trimEnd()));
    child.on("error", (error) => fail(error.message));
    child.on("close", (status, signal) => {
      clearInterval(reminder);
      if (status === 0) resolve();
      else fail(signal ?? `exit status ${status}`);
    });
  });
}

/** Lets a step go on beside others: its failure waits until the step is awaited.
 * @template T
 * @param {Promise<T>} step */
export function meanwhile(step) {
  step.catch(() => {});
  return step;
}
