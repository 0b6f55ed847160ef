import init, {
  Trainer,
  figure,
  ledgerCells,
  ledgerClaims,
  sweepPoint,
  sweepValues,
} from "../../pkg/entrofolio.js";
import { serve, trainingJobs } from "./jobs.js";

serve(init, {
  ...trainingJobs(Trainer),
  figure,
  sweepValues: ({ scenario, path, from, to, count }) =>
    sweepValues(scenario, path, from, to, count),
  sweepPoint: ({ scenario, path, value }) => sweepPoint(scenario, path, value),
  ledgerClaims: (_, report) => ledgerClaims(report),
  ledgerCells,
});
