import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/lib/shell.js";
import { installed, priceFile, projectFromTarball, runIn, SHORT } from "./fixtures.js";

const AS_FIRST_RELEASED = `
  import { solve, train, type Run, type Scenario, type Solution } from "entrofolio";
  const scenario: Scenario = { market: { model: "heston", xi: 0.4 }, investor: { upper: null } };
  const w: number = (await solve(scenario)).w;
  const run: Run = await train(scenario);
  await train(run.scenario);
  const rates: number[] = [run.scenario.market.r, scenario.market?.r ?? 0.02];
  const runs: Run[] = await Promise.all([scenario].map(train));
  const solutions: Solution[] = await Promise.all([scenario].map(solve));
  const given: Parameters<typeof train>[0] = scenario;
  given.market?.model;
  // @ts-expect-error: there is no such learner
  await train({ training: { learner: "oracle" } });
  // @ts-expect-error: a run has no such field
  run.regret;`;

const IN_USE = `
  import * as api from "entrofolio";
  const { signal } = new AbortController();
  const run = await api.train("heston", { signal, onProgress: ({ share }) => share.toFixed(2) });
  const formulas = { excess: "a", volatility: "0.2", drift: "-y", diffusion: "1", r: "y" };
  await api.solve({ market: { model: "custom", ...formulas, domain: [0, 1], constants: { a: 1 } } });
  await api.sample(run, { at: [[0, 0.04]], count: 3 });
  await api.score((await api.load("heston")).scenario, (t, y) => [t + y, 0.1]);
  await api.score(run, { policy: new Uint8Array() });
  await api.score({ trading: { cost_bp: 5 } }, (t, y, held) => held, { tolerance: 0.1 });
  await api.score({ trading: {} }, { holding: 0.6, rebalance_every: 3, trade_to: "target" });
  await api.solve(await api.fit("", { model: "heston", scenario: run, factor: new ArrayBuffer(0) }));
  const assets = [{ name: "a", excess: 0.05, volatility: "0.2" }];
  const several = await api.train({ market: { model: "multi-asset", assets }, investor: { upper: [null], budget: 2 } });
  const means: number[] = (await api.sample(several, { at: [[0, 0]] }))[0].mean;
  const mean: number = (await api.sample(run, { at: [[0, 0]] }))[0].mean;
  await api.score("rotation", { holding: { gold: 0.2, growth: "y" } });
  const parsed: number = (await api.sample(JSON.parse("{}"), { at: [] }))[0].mean;
  await api.score(several, (t) => [t]);
  const held: number[][] = (await api.backtest("", { assets: ["a"], scenario: { investor: { budget: 2 } } })).strategies[0].holdings;
  const alone: number[] = (await api.backtest("", { window: 60, weights: "" })).strategies[0].holdings;
  await api.train(await api.fit("", { assets: "all" }));
  // @ts-expect-error: a table has its own spread
  await api.score({}, { policy: "", spread: 1 });
  // @ts-expect-error: the mode is missing
  await api.evaluate({}, { paths: 10 });
  // @ts-expect-error: only a backtest has costs
  await api.fit("", { cost_bp: 1 });`;

/** What the package really returns has the declared type, with no field left undeclared. */
async function results() {
  const api = await installed();
  const lines = ['import * as api from "entrofolio";'];
  async function record(name, ...given) {
    const result = await api[name](...given);
    const type = `Awaited<ReturnType<typeof api.${name}>>`;
    lines.push(`const result${lines.length}: ${type} = ${JSON.stringify(result)};`);
    return result;
  }
  for (const preset of ["table-1", "heston", "black-scholes", "mean-reverting", "vasicek"]) {
    const { scenario } = await record("load", preset);
    const run = await record("train", { ...scenario, ...SHORT });
    await record("sample", run, { at: [[0, 0.04]] });
  }
  await record("load", "table-2");
  for (const preset of ["rotation", "ten-stocks"]) {
    const { scenario } = await api.load(preset);
    const run = await api.train({ ...scenario, ...SHORT });
    const found = {
      PortfolioRun: run,
      "PortfolioSample[]": await api.sample(run, { at: [[0, 0]] }),
      "PortfolioPath[]": await api.simulate(preset),
    };
    for (const [type, result] of Object.entries(found)) {
      lines.push(`const result${lines.length}: api.${type} = ${JSON.stringify(result)};`);
    }
  }
  const [{ t, assets, prices }] = await api.simulate("rotation");
  const rows = t.map((time, row) => [0, time, ...prices.map((series) => series[row])]);
  const wide = [["path", "t", ...assets], ...rows].join("\n");
  const ofSeveral = { prices: "Summary", fit: "Fit", backtest: "Backtest" };
  for (const [name, type] of Object.entries(ofSeveral)) {
    const result = JSON.stringify(await api[name](wide, { assets }));
    lines.push(`const result${lines.length}: api.Portfolio${type} = ${result};`);
  }
  await record("evaluate", {}, { mode: "mean", paths: 1 });
  await record("score", {}, { holding: 0.5 });
  await record("sweep", {}, { parameter: "eta", from: 2, to: 3, points: 2 });
  for (const name of ["solve", "grid", "simulate"]) await record(name);
  for (const name of ["prices", "fit", "backtest"]) await record(name, priceFile());
  return lines.join("\n");
}

function assertCompiles(project, files) {
  for (const [name, source] of Object.entries(files)) writeFileSync(join(project, name), source);
  const tsc = [join(root, "node_modules/.bin/tsc"), "--noEmit", "--strict", "--target", "es2022"];
  runIn(project, [...tsc, "--module", "nodenext", ...Object.keys(files)], { stdio: "inherit" });
}

export function assertTypesHold(project) {
  assertCompiles(project, { "released.ts": AS_FIRST_RELEASED, "use.ts": IN_USE });
}

export async function assertResultsHaveTheirTypes() {
  assertCompiles(projectFromTarball(), { "results.ts": await results() });
}
