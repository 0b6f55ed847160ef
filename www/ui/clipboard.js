import { tell, warn } from "./notice.js";

/**
 * @param {string} what
 * @param {string} text
 * @returns {Promise<boolean>} whether the browser allowed it
 */
export async function copy(what, text) {
  try {
    await navigator.clipboard.writeText(text);
    tell(`Copied the ${what}.`);
    return true;
  } catch {
    warn(text, { lead: `The browser did not allow copying. Here is the ${what}:` });
    return false;
  }
}
