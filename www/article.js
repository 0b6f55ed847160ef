// All of the page that is below the first screen or folded away in it. It is fetched when it is wanted.
/** @import { Parameter, Preset } from "./types.js" */
import "./style/challenge.css";
import { mountChallenge } from "./challenge/section.js";
import { FIGURES } from "./figures/catalogue.js";
import { Chooser, chooserOf } from "./figures/chooser.js";
import { trainEach } from "./figures/evidence.js";
import { LiveFigure } from "./figures/figure.js";
import { all, element } from "./ui/dom.js";
import { mountLedger } from "./ui/ledger.js";
import { mountPresetButtons } from "./ui/preset-buttons.js";
import { mountPrices } from "./ui/prices.js";
import { mountSettings } from "./ui/settings.js";
import { mountSharing } from "./ui/sharing.js";
import { mountSymbols } from "./ui/symbols.js";

export { printAll } from "./ui/print.js";

/**
 * @param {Parameter[]} parameters
 * @param {Preset[]} presets
 */
export function mountArticle(parameters, presets) {
  for (const root of all("article [data-figure]")) {
    const entry = FIGURES[root.dataset.figure ?? ""];
    const { size, settings, options, cases } = entry;
    const controls = element("div", { class: "controls" });
    if (settings) controls.dataset.settings = settings;
    if (options) controls.dataset.options = Object.keys(options).join(" ");
    all("figcaption", root)[0].after(controls);
    new LiveFigure(root, { ...size, ...entry }, parameters, {
      options,
      chooser: cases && ((onChange) => new Chooser(root, entry, presets, onChange)),
      trainEach,
    });
  }
  mountSharing();
  mountSettings("article", parameters, chooserOf);
  mountSymbols(parameters);
  mountPresetButtons(presets);
  mountChallenge(presets);
  mountLedger();
  mountPrices();
}
