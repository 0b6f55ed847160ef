import init, {
  PriceStudy,
  inPageWords,
  largestPriceFile,
  simulatedPrices,
  needsDecoder,
  textOnly,
} from "../../pkg/prices/entrofolio.js";
import { serve } from "../engine/jobs.js";
import { priceJobs } from "./jobs.js";

serve(
  init,
  priceJobs({ PriceStudy, inPageWords, largestPriceFile, simulatedPrices }, (files) =>
    files.some(needsDecoder) ? undefined : textOnly(),
  ),
);
