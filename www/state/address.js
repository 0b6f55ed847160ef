// Keeps the scenario and the reader's policy in the address, so that links, Back and reload work.
/** @import { Scenario } from "../types.js" */
/** @import { Policy } from "./policy.js" */
import { core } from "../engine/core.js";
import { warn } from "../ui/notice.js";
import { FIRST_POLICY, splitPolicy, withPolicy } from "./policy.js";
import { OPENING, state, update } from "./store.js";

/** The link of the history entry that the reader is on. */
let recorded = "";

export function followAddress() {
  update(addressed() ?? opening());
  recorded = fragment();
  addEventListener("popstate", () => {
    // A jump to a section, typed by hand, says nothing about the settings.
    const settings = namesSection() ? undefined : addressed();
    if (!settings) history.replaceState(null, "", `#${fragment()}`);
    // The same scenario keeps its draft.
    else if (core.toLink(settings.scenario) === state.link) update({ policy: settings.policy });
    else update(settings);
    recorded = fragment();
  });
}

/**
 * Sets the scenario, as a step that Back undoes. As a copy, it comes without a draft.
 * @param {Scenario} scenario
 */
export function choose(scenario) {
  update({ scenario: { ...scenario } });
  record();
}

/** Adds the present scenario to the history. */
export function record() {
  if (fragment() === recorded) return;
  recorded = fragment();
  history.pushState(null, "", `#${fragment()}`);
}

export function fullLink() {
  return new URL(`#${fragment()}`, location.href).href;
}

function opening() {
  return { scenario: core.complete(OPENING), policy: FIRST_POLICY };
}

function fragment() {
  return withPolicy(state.link, state.policy);
}

function namesSection() {
  return document.getElementById(location.hash.slice(1)) !== null;
}

/** @returns {{ scenario: Scenario, policy: Policy } | undefined} nothing if the link is refused */
function addressed() {
  const given = location.hash.slice(1);
  try {
    if (given === "" || namesSection()) return opening();
    const { link, policy } = splitPolicy(given);
    return { scenario: core.fromLink(link), policy };
  } catch (problem) {
    warn(problem, { lead: "The link was not opened." });
    return undefined;
  }
}
