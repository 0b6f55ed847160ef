import init, { Trainer, figure } from "../../pkg/lab/entrofolio.js";
import { serve, trainingJobs } from "./jobs.js";

serve(init, { ...trainingJobs(Trainer), figure });
