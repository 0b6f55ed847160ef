import init, { Trainer, figure, ledger, sweepPoint, sweepValues } from "../../pkg/entrofolio.js";
import { serve, trainingJobs } from "./jobs.js";

serve(init, {
  ...trainingJobs(Trainer),
  figure,
  sweepValues: ({ scenario, path, from, to, count }) =>
    sweepValues(scenario, path, from, to, count),
  sweepPoint: ({ scenario, path, value }) => sweepPoint(scenario, path, value),
  ledger(_, report) {
    /** @type {(row: unknown, done: number, total: number) => void} */
    const onRow = (row, done, total) => report(done / total, row);
    ledger(onRow);
  },
});
