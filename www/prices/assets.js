import { button, element } from "../ui/dom.js";

/** Tick boxes for the assets of a file that has several. */
export class AssetBoxes {
  /** @type {HTMLInputElement[]} */
  #boxes = [];
  #list = element("div");
  #root;
  #onChoose;

  /**
   * @param {HTMLElement} root
   * @param {(chosen: "all" | string[] | undefined) => void} onChoose
   */
  constructor(root, onChoose) {
    this.#root = root;
    this.#onChoose = onChoose;
    root.append(this.#list);
    this.#list.addEventListener("change", () => {
      const ticked = this.#boxes.filter((box) => box.checked).map((box) => box.value);
      onChoose(ticked.length ? ticked : undefined);
    });
  }

  /**
   * The boxes stay in place while the names do, and so keep the focus.
   * @param {string[]} names
   * @param {string | string[] | undefined} chosen
   */
  show(names, chosen) {
    this.#root.hidden = names.length < 2;
    if (JSON.stringify(names) !== JSON.stringify(this.#boxes.map((box) => box.value))) {
      this.#boxes = names.map((value) => element("input", { type: "checkbox", value }));
      this.#list.replaceChildren(
        button("Tick all", () => this.#onChoose("all"), { class: "link" }),
        button("Untick all", () => this.#onChoose(undefined), { class: "link" }),
        ...this.#boxes.map((box) => element("label", {}, box, box.value)),
      );
    }
    for (const box of this.#boxes)
      box.checked = chosen === "all" || [chosen].flat().includes(box.value);
  }
}
