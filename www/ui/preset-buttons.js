// The article's buttons that take a preset to the lab.
/** @import { Preset } from "../types.js" */
import { choose } from "../state/address.js";
import { goTo } from "./contents.js";
import { byId } from "./dom.js";
import { onPress } from "./notice.js";

/** @param {Preset[]} presets */
export function mountPresetButtons(presets) {
  for (const { id, scenario } of presets) {
    if (!document.getElementById(`open-${id}`)) continue;
    onPress(`open-${id}`, () => {
      choose(scenario);
      byId("settings").setAttribute("open", "");
      goTo(byId("lab"));
    });
  }
}
