// What a trading cost changes on the first screen.
import { refusalAt, withText } from "../state/draft.js";
import { followScenario, hasAssets, state } from "../state/store.js";
import { all, byId } from "./dom.js";
import { onPress } from "./notice.js";
import { LAB_SETTINGS } from "./settings.js";

export function mountTrading() {
  const { classList } = byId("lab");
  followScenario((scenario) => {
    const isRefused = ["cost_bp", "held"].some((key) => refusalAt(scenario, `trading.${key}`));
    byId("one-stock").hidden = !(isRefused && hasAssets(scenario));
    if (classList.contains("costly") === (scenario.trading !== undefined)) return;
    classList.toggle("costly");
    // Sample now counts paths in place of draws, or the reverse.
    byId("clear-draws").click();
  });
  onPress("one-stock", () => {
    LAB_SETTINGS.edit(withText(state.scenario, "market.model", "black-scholes"), false);
    all('#settings [data-key="market.model"] select')[0].focus();
  });
}
