// What the reader has typed and the scenario could not take. It is tried again, whole, with each
// further change, so that a change may take several fields.
//
// A draft belongs to the scenario object that it was typed over. A preset, a link or a file brings
// another object, and so has none.
/** @import { Problem, Scenario } from "../types.js" */
import { core } from "../engine/core.js";
import { CONSTANT, hasField } from "../ui/field-names.js";

/**
 * What one control holds.
 * @typedef {object} Edit
 * @property {string} key the path of the control's field
 * @property {Record<string, unknown>} values by path: the table of assets sets several together
 */

/** @typedef {Edit & { problem: Problem }} Refusal */

/** @type {WeakMap<Scenario, Refusal[]>} */
const drafts = new WeakMap();

/** @param {Scenario} scenario */
export function draftOf(scenario) {
  return drafts.get(scenario) ?? [];
}

/**
 * @param {Scenario} scenario
 * @param {string} key
 */
export function refusalAt(scenario, key) {
  return draftOf(scenario).find((refusal) => refusal.key === key);
}

/**
 * A new scenario with all of the draft and this edit that it can take. The rest is its draft.
 * @param {Scenario} scenario
 * @param {string} key
 * @param {Edit["values"]} values
 * @returns {Scenario}
 */
export function revised(scenario, key, values) {
  let edits = [...earlierEdits(scenario, key, values), { key, values }];
  /** @type {Refusal[]} */
  const refused = [];
  let outcome;
  while ((outcome = attempt(scenario, edits)) instanceof Error) {
    const problem = /** @type {Problem} */ (outcome);
    const culprit =
      edits.find((edit) => holdsFault(edit, problem)) ??
      edits.find((edit) => !(attempt(scenario, without(edits, edit)) instanceof Error)) ??
      edits[0];
    // An edit that fails for want of one that was set aside shares that one's reason.
    const cause = refused.find((edit) => holdsFault(edit, problem));
    refused.push({ ...culprit, problem: cause?.problem ?? problem });
    edits = without(edits, culprit);
  }
  const accepted = outcome;
  /** @param {Edit} edit */
  const hasControl = ({ key }) =>
    key.startsWith(CONSTANT) ? core.fieldText(accepted, key) : hasField(accepted, key);
  drafts.set(accepted, refused.filter(hasControl));
  return accepted;
}

/**
 * The same for the text of one field.
 * @param {Scenario} scenario
 * @param {string} path
 * @param {string} text
 */
export function withText(scenario, path, text) {
  return revised(scenario, path, { [path]: text });
}

/**
 * The draft, less what a new edit replaces.
 * @param {Scenario} scenario
 * @param {string} replaced its key
 * @param {Edit["values"]} newer
 * @returns {Edit[]}
 */
function earlierEdits(scenario, replaced, newer) {
  return draftOf(scenario).flatMap(({ key, values }) => {
    const kept = Object.entries(values).filter(([path]) => !(path in newer));
    return key === replaced || kept.length === 0 ? [] : { key, values: Object.fromEntries(kept) };
  });
}

/**
 * @param {Scenario} scenario
 * @param {Edit[]} edits
 * @returns {Scenario | Error}
 */
function attempt(scenario, edits) {
  if (edits.length === 0) return { ...scenario };
  try {
    return core.setFields(scenario, Object.assign({}, ...edits.map(({ values }) => values)));
  } catch (problem) {
    return /** @type {Error} */ (problem);
  }
}

/**
 * Whether the edit sets the field that the problem names, or one that holds it.
 * @param {Edit} edit
 * @param {Problem} problem
 */
function holdsFault({ values }, { field = "" }) {
  return Object.keys(values).some((path) => `${field.replace("[", ".")}.`.startsWith(`${path}.`));
}

/** @type {(edits: Edit[], left: Edit) => Edit[]} */
const without = (edits, left) => edits.filter((edit) => edit !== left);
