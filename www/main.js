// Starts the page. Without WebAssembly the article can still be read and navigated.
/** @import { Parameter, Preset } from "./types.js" */
import { core, loadCore } from "./engine/core.js";
import { whenReloadIsNeeded } from "./engine/download.js";
import { LiveFigure } from "./figures/figure.js";
import { LAB_FIGURES } from "./figures/lab-figures.js";
import { followAddress } from "./state/address.js";
import { prepareTraining } from "./state/training.js";
import { mountArticleLoader } from "./ui/article-loader.js";
import { copy } from "./ui/clipboard.js";
import { mountContents } from "./ui/contents.js";
import { all, byId, setText } from "./ui/dom.js";
import { learnFieldNames } from "./ui/field-names.js";
import { mountLab } from "./ui/lab.js";
import { mountMathFont } from "./ui/math-font.js";
import { onPress, warn } from "./ui/notice.js";
import { mountSettings } from "./ui/settings.js";

/** @type {(() => Promise<unknown>) | undefined} */
let loadArticle;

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
  learnFieldNames(parameters);
  followAddress();
  for (const root of all("#lab [data-figure]"))
    new LiveFigure(root, LAB_FIGURES[root.dataset.figure ?? ""], parameters);
  prepareTraining();
  mountLab(presets);
  mountSettings("#lab", parameters);
  loadArticle = mountArticleLoader(parameters, presets);
}

mountContents(() => loadArticle?.());
onPress("copy-bibtex", () => copy("BibTeX entry", byId("bibtex").textContent ?? ""));
mountMathFont();
if (!byId("no-script").hasAttribute("data-old-browser")) {
  byId("no-script").remove();
  whenReloadIsNeeded(warn);
  start();
}
