// Says beside Train which of the typed settings are refused, since their fields may be out of view.
import { draftOf } from "../state/draft.js";
import { followScenario, state, update } from "../state/store.js";
import { all, byId, setText } from "./dom.js";
import { inWords } from "./field-names.js";
import { onPress } from "./notice.js";

export function mountDraftNote() {
  followScenario(() => {
    const refused = refusedFields();
    byId("lab").classList.toggle("refused", refused !== "");
    const text = `Refused and not applied: ${refused}. Train and the link use what was last accepted.`;
    setText(byId("draft-note"), refused && text);
  });
  onPress("show-draft", () => {
    const field = all('#settings [aria-invalid="true"]').find(
      (each) => getComputedStyle(each.parentElement ?? each).display !== "none",
    );
    for (let fold = field?.closest("details"); fold; fold = fold.parentElement?.closest("details"))
      fold.open = true;
    field?.focus();
  });
  onPress("discard-draft", () => {
    update({ scenario: { ...state.scenario } });
    byId("train").focus();
  });
}

/** The labels of the lab's refused fields, or "" if there are none. */
export function refusedFields() {
  const keys = draftOf(state.scenario).map(({ key }) => key);
  return inWords(keys.join(", "));
}
