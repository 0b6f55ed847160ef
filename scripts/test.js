// `npm test [-- STEP…]`: sets up, then runs every check and test, or the named steps or groups.
import { Failure, main } from "./lib/shell.js";
import { openHost } from "./setup/host.js";
import { ensurePackages } from "./setup/packages.js";
import { ensureWasmTarget } from "./setup/rust.js";
import { runSteps } from "./test/runner.js";
import { allSteps } from "./test/steps.js";

await main(async () => {
  const host = openHost();
  const wanted = process.argv.slice(2);
  const whole = wanted.length === 0;
  const steps = allSteps(host, whole);
  const known = new Set(steps.flatMap((step) => [step.group, step.name]));
  const unknown = wanted.find((name) => !known.has(name));
  if (unknown) throw new Failure(`no step is called "${unknown}". Try: ${[...known].join(", ")}.`);

  ensurePackages();
  await ensureWasmTarget(host);
  const chosen = steps.filter(({ name, group }) => wanted.includes(name) || wanted.includes(group));
  if (!(await runSteps(whole ? steps : chosen))) process.exitCode = 1;
});
