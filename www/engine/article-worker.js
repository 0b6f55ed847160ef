import init, {
  Challenge,
  equalWeightContests,
  gridCsv,
  allFigures,
  Trainer,
  ledgerCells,
  ledgerClaims,
  objection,
  sweepPoint,
  sweepValues,
  yearTrials,
} from "../../pkg/article/entrofolio.js";
import { figureJobs, serve, trainingJobs } from "./jobs.js";

/** @type {{ contest: string, challenge: Challenge } | undefined} kept while a policy is being shaped */
let held;

serve(init, {
  ...trainingJobs(Trainer),
  ...figureJobs(allFigures),
  objection: ({ name, scenario }) => objection(name, scenario),
  gridCsv,
  attempt({ contest, scenario, runs = [], table, ...entry }) {
    if (!held || held.contest !== contest) {
      const challenge = new Challenge(scenario, runs);
      held?.challenge.free();
      held = { contest, challenge };
    }
    return held.challenge.attempt(entry, table);
  },
  sweepValues: ({ scenario, path, from, to, count }) =>
    sweepValues(scenario, path, from, to, count),
  sweepPoint: ({ scenario, path, value }) => sweepPoint(scenario, path, value),
  yearTrials: ({ scenario, first, count }) => yearTrials(scenario, first, count),
  equalWeightContests: ({ scenario, part }) => equalWeightContests(scenario, part),
  ledgerClaims: (_, report) => ledgerClaims(report),
  ledgerCells,
});
