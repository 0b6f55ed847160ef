// The reader's own policy as a link holds it: up to four fields before the closing `&end`.

/**
 * `case` is set if it was scored on the section's named case, and not on the link's scenario.
 * @typedef {{ holding: string, spread: string, points: string, case: string }} Policy
 */

/** @type {Policy} a link leaves out each field that is as here */
export const FIRST_POLICY = { holding: "0.5", spread: "", points: "", case: "" };

const KEYS = /** @type {(keyof Policy)[]} */ (Object.keys(FIRST_POLICY));

/**
 * @param {string} link a scenario's
 * @param {Policy} policy
 */
export function withPolicy(link, policy) {
  const changed = KEYS.filter((key) => policy[key] !== FIRST_POLICY[key]);
  const fields = new URLSearchParams(changed.map((key) => [key, policy[key]])).toString();
  return fields ? link.replace(/&end$/, () => `&${fields}&end`) : link;
}

/**
 * @param {string} fragment
 * @returns {{ link: string, policy: Policy }}
 */
export function splitPolicy(fragment) {
  const fields = new URLSearchParams(fragment);
  const given = KEYS.filter((key) => fields.has(key));
  const twice = given.find((key) => fields.getAll(key).length > 1);
  if (twice) throw new Error(`${twice}: this field is given twice. Give it once.`);
  const policy = { ...FIRST_POLICY };
  for (const key of given) policy[key] = fields.get(key) ?? "";
  const others = fragment
    .split("&")
    .filter((field) => !given.some((key) => field.startsWith(`${key}=`)));
  return { link: others.join("&"), policy: given.length > 0 ? policy : FIRST_POLICY };
}
