import init, {
  PriceStudy,
  inPageWords,
  largestPriceFile,
  simulatedPrices,
  allFormats,
} from "../../pkg/workbooks/entrofolio.js";
import { serve } from "../engine/jobs.js";
import { priceJobs } from "./jobs.js";

serve(init, priceJobs({ PriceStudy, inPageWords, largestPriceFile, simulatedPrices }, allFormats));
