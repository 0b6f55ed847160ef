// One message at a time, floating over the page so that nothing moves.
import { NeedsReload } from "../engine/download.js";
import { withPolicy } from "../state/policy.js";
import { state } from "../state/store.js";
import { button, byId, element } from "./dom.js";
import { inWords } from "./field-names.js";

const CONFIRMATION_MS = 3000;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

export function dismiss() {
  clearTimeout(timer);
  byId("notice").replaceChildren();
}

/**
 * A confirmation, which goes by itself.
 * @param {string} text
 */
export function tell(text) {
  dismiss();
  byId("notice").append(element("div", {}, element("p", {}, text)));
  timer = setTimeout(dismiss, CONFIRMATION_MS);
}

/**
 * A problem, which stays until it is dealt with.
 * @param {unknown} problem
 * @param {{ lead?: string, retry?: () => unknown, aboutFile?: boolean }} [extras]
 */
export function warn(problem, { lead, retry, aboutFile } = {}) {
  dismiss();
  const message = explain(problem, aboutFile);
  const text = element("p", {}, lead ? element("strong", {}, `${lead} `) : "", message);
  const box = element("div", { class: "warning" }, text);
  if (retry || problem instanceof NeedsReload) {
    const [, label, action] = offer(problem, () => (dismiss(), retry?.()));
    box.append(button(label, action));
  }
  box.append(button("Close", dismiss));
  byId("notice").append(box);
}

/**
 * A problem's message, and the label and action of the button that may get past it.
 * @param {unknown} problem
 * @param {() => void} retry
 * @returns {[text: string, label: string, action: () => void]}
 */
export function offer(problem, retry) {
  if (problem instanceof NeedsReload) return [problem.message, "Reload", reload];
  return [explain(problem), "Try again", retry];
}

/** The address may name a section, or lag behind a slider, so the settings are put there first. */
function reload() {
  if (state.link !== undefined)
    history.replaceState(null, "", `#${withPolicy(state.link, state.policy)}`);
  location.reload();
}

/**
 * @param {unknown} problem
 * @param {boolean} [aboutFile] as for `inWords`
 */
export function explain(problem, aboutFile) {
  return problem instanceof Error ? inWords(problem.message, aboutFile) : String(problem);
}

/**
 * Makes a button of index.html do `action` while it is enabled, and shows what that throws.
 * @param {string} id
 * @param {() => unknown} action
 */
export function onPress(id, action) {
  const target = byId(id);
  target.setAttribute("aria-disabled", "false");
  target.addEventListener("click", async () => {
    try {
      if (target.getAttribute("aria-disabled") !== "true") await action();
    } catch (problem) {
      warn(problem);
    }
  });
}
