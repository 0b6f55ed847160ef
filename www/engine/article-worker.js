import init, {
  Figures,
  Trainer,
  ledgerCells,
  ledgerClaims,
  sweepPoint,
  sweepValues,
  yearTrials,
} from "../../pkg/article/entrofolio.js";
import { figureJobs, serve, trainingJobs } from "./jobs.js";

serve(init, {
  ...trainingJobs(Trainer),
  ...figureJobs(Figures),
  sweepValues: ({ scenario, path, from, to, count }) =>
    sweepValues(scenario, path, from, to, count),
  sweepPoint: ({ scenario, path, value }) => sweepPoint(scenario, path, value),
  yearTrials: ({ scenario, first, count }) => yearTrials(scenario, first, count),
  ledgerClaims: (_, report) => ledgerClaims(report),
  ledgerCells,
});
