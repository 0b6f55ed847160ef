// Keeps the scenario in the address, so that links, Back and reload work.
/** @import { Scenario } from "../types.js" */
import { core } from "../engine/core.js";
import { warn } from "../ui/notice.js";
import { OPENING, state, update } from "./store.js";

/** The link of the history entry that the reader is on. */
let recorded = "";

export function followAddress() {
  update({ scenario: addressedScenario() ?? core.complete(OPENING) });
  recorded = state.link;
  addEventListener("popstate", () => {
    // A jump to a section, typed by hand, says nothing about the settings.
    const scenario = namesSection() ? undefined : addressedScenario();
    if (scenario) update({ scenario });
    else history.replaceState(null, "", `#${state.link}`);
    recorded = state.link;
  });
}

/**
 * Sets the scenario, as a step that Back undoes.
 * @param {Scenario} scenario
 */
export function choose(scenario) {
  update({ scenario });
  record();
}

/** Adds the present scenario to the history. */
export function record() {
  if (state.link === recorded) return;
  recorded = state.link;
  history.pushState(null, "", `#${state.link}`);
}

export function fullLink() {
  return new URL(`#${state.link}`, location.href).href;
}

function namesSection() {
  return document.getElementById(location.hash.slice(1)) !== null;
}

/** @returns {Scenario | undefined} nothing if the link cannot be read, which the reader is told */
function addressedScenario() {
  const fragment = location.hash.slice(1);
  try {
    return fragment === "" || namesSection() ? core.complete(OPENING) : core.fromLink(fragment);
  } catch (problem) {
    warn(problem, { lead: "The link was not opened." });
    return undefined;
  }
}
