import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

// In a process of its own, so that the made-up reports are not counted with the real ones.
function runSteps(...steps) {
  const script = `
    import * as runner from "${new URL("../../scripts/test/runner.js", import.meta.url)}";
    const steps = ${JSON.stringify(steps)}.map((step) => ({ ...step, count: runner[step.count] }));
    process.exitCode = (await runner.runSteps(steps)) ? 0 : 1;`;
  const { status, stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script]);
  return [status, String(stdout).trimEnd().split("\n").at(-1)];
}

const step = (count, report, status = 0) => ({
  name: "step",
  count,
  command: ["sh", "-c", `printf '${report}\\n'; exit ${status}`],
});
const rust = (passed, failed) => `test result: ok. ${passed} passed; ${failed} failed; 0 ignored`;

test("the last line adds up every suite, and no check", () => {
  const result = runSteps(
    step(undefined, "clean"),
    step("countRust", `${rust(12, 0)}\n${rust(30, 0)}`),
    step("countNode", "ℹ pass 5\nℹ fail 0"),
    step("countPlaywright", "\x1b[32m  3 passed\x1b[39m (2s)"),
    step("countPytest", "===== 10 passed, 1 warning in 3.10s ====="),
  );
  assert.deepEqual(result, [0, "60 passed, 0 failed"]);
});

test("a suite that ran no test fails", () => {
  assert.deepEqual(runSteps(step("countRust", rust(0, 0))), [1, "0 passed, 1 failed"]);
  assert.deepEqual(runSteps(step("countRust", "no tests to run!")), [1, "0 passed, 1 failed"]);
  assert.deepEqual(runSteps(step("countPytest", "== 3 skipped in 1s ==")), [
    1,
    "0 passed, 1 failed",
  ]);
});

test("failures are counted, and later steps still run", () => {
  const result = runSteps(
    step(undefined, "badly formatted", 1),
    { name: "missing", command: ["/no/such/command"] },
    step("countRust", rust(4, 2), 101),
    step("countNode", "ℹ pass 1", 1),
  );
  assert.deepEqual(result, [1, "5 passed, 5 failed"]);
});

test("the two queues run side by side, and a failure in the background counts", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "entrofolio-queues-"));
  t.after(() => rmSync(folder, { recursive: true }));
  // Each step gives up after half a minute unless the other has started.
  const meeting = (own, other, isBackground) => {
    const wait = `for i in $(seq 300); do [ -e ${other} ] && exit; sleep 0.1; done; exit 1`;
    const command = ["sh", "-c", `cd "$0"; touch ${own}; ${wait}`, folder];
    return { name: own, isBackground, command };
  };
  const failing = { ...step("countRust", rust(4, 2), 101), isBackground: true };
  const result = runSteps(meeting("a", "b", false), meeting("b", "a", true), failing);
  assert.deepEqual(result, [1, "4 passed, 2 failed"]);
});
