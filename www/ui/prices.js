// The ways into the study of real prices, whose code is fetched only when one of them is taken.
import { importProblem } from "../engine/download.js";
import { byId } from "./dom.js";
import { onPress, warn } from "./notice.js";

function study() {
  return import("../prices/study.js").catch(async () => {
    throw await importProblem();
  });
}

/** @param {File[]} files the prices, and any files that came with them */
export async function openPrices(files) {
  try {
    (await study()).open(files);
  } catch (problem) {
    warn(problem);
  }
}

/**
 * @param {string} slot what the ids of the button and of its hidden input begin with
 * @param {(files: File[]) => void} take
 */
export function onPick(slot, take) {
  const picker = /** @type {HTMLInputElement} */ (byId(`${slot}-file`));
  onPress(`${slot}-pick`, () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) take([...picker.files]);
    // Otherwise the same file could not be picked twice.
    picker.value = "";
  });
}

export function mountPrices() {
  onPick("prices", openPrices);
  onPress("prices-example", async () => (await study()).openExample());

  const cells = /** @type {HTMLTextAreaElement} */ (byId("prices-cells"));
  /** @param {string} [text] */
  const take = (text) => text?.trim() && openPrices([new File([text], "Pasted cells")]);
  cells.addEventListener("paste", (event) => {
    // A century of rows would be slow to lay out in the box.
    event.preventDefault();
    take(event.clipboardData?.getData("text/plain"));
  });
  cells.addEventListener("change", () => take(cells.value));
}
