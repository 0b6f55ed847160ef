// `npm run bench [-- --rows a,b --repeat N --episodes N]`: measures every build side by side.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { Failure, main, say } from "../scripts/lib/shell.js";
import { openHost } from "../scripts/setup/host.js";
import { openBrowser } from "./browser.js";
import { PAPER_EPISODES, defineMeasures } from "./measures.js";
import { openNative, openPython } from "./processes.js";
import { report } from "./report.js";
import { defineRows } from "./rows.js";

/** @import { Engine, Measure, Sample } from "./measures.js" */

const OPENERS = { native: openNative, python: openPython, browser: openBrowser };

/** @param {string} flag
 * @param {string} text */
function count(flag, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Failure(`--${flag} takes a whole number above 0`);
  return Number(text);
}

/** Takes each measure once a round, so that a slow spell of the machine falls on all alike.
 * @param {Measure[]} measures
 * @param {number} rounds */
async function collect(measures, rounds) {
  const host = openHost();
  /** @type {Record<string, Engine>} */
  const engines = {};
  /** @type {Map<Measure, Sample[]>} */
  const samples = new Map(measures.map((measure) => [measure, []]));
  try {
    for (const { engine } of measures) engines[engine] ??= await OPENERS[engine](host);
    for (let round = 1; round <= rounds; round++) {
      say(`round ${round} of ${rounds}`);
      for (const [measure, taken] of samples)
        taken.push(await engines[measure.engine].take(measure));
    }
  } finally {
    for (const engine of Object.values(engines)) await engine.close?.();
  }
  return { samples, versions: Object.values(engines).map((engine) => engine.version) };
}

await main(async () => {
  const { values } = parseArgs({
    options: {
      rows: { type: "string" },
      repeat: { type: "string", default: "5" },
      episodes: { type: "string", default: String(PAPER_EPISODES) },
    },
  });
  const [rounds, episodes] = [count("repeat", values.repeat), count("episodes", values.episodes)];
  const groups = defineRows(defineMeasures(episodes), episodes);
  const rows = (values.rows?.split(",") ?? [...groups.keys()]).flatMap((name) => {
    const group = groups.get(name);
    if (!group) throw new Failure(`--rows takes some of ${[...groups.keys()]}, not "${name}"`);
    return group;
  });

  const measures = new Set(rows.flatMap(({ of, over }) => (over ? [of, over] : [of])));
  const { samples, versions } = await collect([...measures], rounds);
  console.log(`\n${cpus()[0].model}, ${cpus().length} cores; ${versions.join("; ")}`);
  console.log(`Medians of ${rounds}, with ${episodes} episodes of 32 paths of 252 steps.`);
  if (episodes !== PAPER_EPISODES) {
    console.log(`The targets are for ${PAPER_EPISODES} episodes: these verdicts are only a guide.`);
  }
  console.log(`\n${report(rows, samples)}`);
});
