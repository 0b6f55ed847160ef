// The ways into the study of real prices, whose code is fetched only when one of them is taken.
/** @import { Slot } from "../prices/types.js" */
import { importProblem } from "../engine/download.js";
import { byId } from "./dom.js";
import { onPress, warn } from "./notice.js";

function study() {
  return import("../prices/study.js").catch(async () => {
    throw await importProblem();
  });
}

/**
 * @param {File} file
 * @param {Slot} [slot]
 */
export async function openPrices(file, slot = "prices") {
  try {
    (await study()).open(slot, file);
    if (slot === "prices") byId("prices-read").scrollIntoView();
  } catch (problem) {
    warn(problem);
  }
}

export function mountPrices() {
  for (const slot of /** @type {const} */ (["prices", "factor", "rate"])) {
    const picker = /** @type {HTMLInputElement} */ (byId(`${slot}-file`));
    onPress(`${slot}-pick`, () => picker.click());
    picker.addEventListener("change", () => {
      if (picker.files?.[0]) openPrices(picker.files[0], slot);
      // Otherwise the same file could not be picked twice.
      picker.value = "";
    });
  }
  onPress("prices-example", async () => (await study()).openExample());

  const cells = /** @type {HTMLTextAreaElement} */ (byId("prices-cells"));
  /** @param {string} [text] */
  const take = (text) => text?.trim() && openPrices(new File([text], "Pasted cells"));
  cells.addEventListener("paste", (event) => {
    // A century of rows would be slow to lay out in the box.
    event.preventDefault();
    take(event.clipboardData?.getData("text/plain"));
  });
  cells.addEventListener("change", () => take(cells.value));
}
