// Runs checks and test suites in two queues side by side, and adds up their results.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import { Failure, quote, root, say } from "../lib/shell.js";

/** @typedef {{ passed: number, failed: number }} Count */
/** @typedef {object} Step
 * @property {string} name
 * @property {string} group
 * @property {boolean} [isBackground] whether it is in the second queue, which gives way to the first
 * @property {() => unknown} [prepare] installs and builds what the command needs
 * @property {string[]} command
 * @property {() => NodeJS.ProcessEnv} [env]
 * @property {(output: string) => Count} [count] reads a suite's report; a check has none */

/** @param {string} output
 * @param {RegExp} pattern */
const total = (output, pattern) =>
  [...output.matchAll(pattern)].reduce((sum, match) => sum + Number(match[1]), 0);

/** @param {RegExp} passed
 * @param {RegExp} failed
 * @returns {(output: string) => Count} */
const counter = (passed, failed) => (output) => ({
  passed: total(output, passed),
  failed: total(output, failed),
});

export const countRust = counter(
  /^test result: .* (\d+) passed/gm,
  /^test result: .* (\d+) failed/gm,
);
export const countNode = counter(/^ℹ pass (\d+)$/gm, /^ℹ (?:fail|cancelled) (\d+)$/gm);
export const countPlaywright = counter(/^ +(\d+) passed/gm, /^ +(\d+) (?:failed|flaky)/gm);
export const countPytest = counter(
  /^=+ .*?(\d+) passed.* =+$/gm,
  /^=+ .*?(\d+) (?:failed|errors?).* =+$/gm,
);

/** Runs a step's command, showing its output under the step's name and keeping a copy.
 * @param {Step} step
 * @returns {Promise<{ ok: boolean, output: string }>} */
function execute({ name, command, env, isBackground }) {
  const [program, ...words] = isBackground ? ["nice", "-n", "19", ...command] : command;
  const child = spawn(program, words, {
    cwd: root,
    env: env?.(),
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  createInterface(child.stdout).on("line", (line) => {
    output += `${line}\n`;
    console.log(`[${name}] ${line}`);
  });
  createInterface(child.stderr).on("line", (line) => console.error(`[${name}] ${line}`));
  return new Promise((resolve) => {
    child.on("error", (error) => say(error.message));
    child.on("close", (status) => resolve({ ok: status === 0, output }));
  });
}

/** @param {Step} step
 * @returns {Promise<Count & { verdict: string }>} a failed check counts as one failure */
async function runStep(step) {
  console.log(`\n=== ${step.name}: ${quote(step.command)}`);
  try {
    await step.prepare?.();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    say(error.message);
    return { passed: 0, failed: 1, verdict: "FAILED to set up" };
  }
  const { ok, output } = await execute(step);
  const { passed, failed } = step.count?.(stripVTControlCharacters(output)) ?? {
    passed: 0,
    failed: 0,
  };
  if (!ok || failed > 0) return { passed, failed: Math.max(failed, 1), verdict: "FAILED" };
  if (!step.count) return { passed, failed, verdict: "ok" };
  if (passed === 0) return { passed, failed: 1, verdict: "FAILED: it ran no test" };
  return { passed, failed, verdict: `ok, ${passed} tests` };
}

/** Runs every step, also after a failure, and prints a summary.
 * @param {Step[]} steps
 * @returns {Promise<boolean>} whether all went well */
export async function runSteps(steps) {
  /** @type {string[]} */
  const lines = [];
  let [passed, failed] = [0, 0];
  const secondsSince = (/** @type {number} */ start) =>
    `${((performance.now() - start) / 1000).toFixed(0).padStart(4)} s`;
  /** @param {boolean} isBackground */
  async function runQueue(isBackground) {
    for (const [place, step] of steps.entries()) {
      if (Boolean(step.isBackground) !== isBackground) continue;
      const start = performance.now();
      const result = await runStep(step);
      lines[place] = `${step.name.padEnd(24)}${secondsSince(start)}  ${result.verdict}`;
      passed += result.passed;
      failed += result.failed;
    }
  }
  const start = performance.now();
  await Promise.all([runQueue(false), runQueue(true)]);
  lines.push(`${"in all".padEnd(24)}${secondsSince(start)}`);
  console.log(`\n${lines.join("\n")}\n\n${passed} passed, ${failed} failed`);
  return failed === 0;
}
