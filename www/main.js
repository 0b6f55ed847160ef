// Starts the page. Without WebAssembly the article can still be read and navigated.
/** @import { Parameter, Preset } from "./types.js" */
import { mountChallenge } from "./challenge/section.js";
import { core, loadCore } from "./engine/core.js";
import { whenReloadIsNeeded } from "./engine/download.js";
import { chooserOf } from "./figures/chooser.js";
import { mountFigures } from "./figures/figure.js";
import { followAddress } from "./state/address.js";
import { prepareTraining } from "./state/training.js";
import { mountContents } from "./ui/contents.js";
import { byId, setText } from "./ui/dom.js";
import { mountLab } from "./ui/lab.js";
import { mountLedger } from "./ui/ledger.js";
import { mountMathFont } from "./ui/math-font.js";
import { warn } from "./ui/notice.js";
import { mountPrinting } from "./ui/print.js";
import { mountPrices } from "./ui/prices.js";
import { mountSettings } from "./ui/settings.js";
import { mountCitation, mountSharing } from "./ui/sharing.js";
import { mountSymbols } from "./ui/symbols.js";

async function start() {
  try {
    setText(byId("status"), "Loading…");
    await loadCore();
  } catch (problem) {
    setText(byId("status"), "Not loaded");
    return warn(problem, { retry: start });
  }
  /** @type {{ parameters: Parameter[], presets: Preset[] }} */
  const { parameters, presets } = core.describe();
  followAddress();
  mountFigures(parameters, presets);
  prepareTraining();
  mountSharing();
  mountPrinting();
  mountLab(presets);
  mountSettings(parameters, chooserOf);
  mountSymbols(parameters);
  mountChallenge(presets);
  mountLedger();
  mountPrices();
}

mountContents();
mountCitation();
mountMathFont();
if (!byId("no-script").hasAttribute("data-old-browser")) {
  byId("no-script").remove();
  whenReloadIsNeeded(warn);
  start();
}
