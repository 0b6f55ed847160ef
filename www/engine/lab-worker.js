import init, { Figures, Trainer } from "../../pkg/lab/entrofolio.js";
import { figureJobs, serve, trainingJobs } from "./jobs.js";

serve(init, { ...trainingJobs(Trainer), ...figureJobs(Figures) });
