// Building the page. Text only ever goes in as text nodes, so it cannot become markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} [attributes]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {Record<string, string>} [attributes]
 */
export function button(label, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", () => action());
  return made;
}

/**
 * An element that index.html is known to hold.
 * @param {string} id
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} selector
 * @param {ParentNode} [root]
 */
export function all(selector, root = document) {
  return /** @type {HTMLElement[]} */ ([...root.querySelectorAll(selector)]);
}

/**
 * Gives negative numbers a true minus sign.
 * @param {string} text
 */
export function signed(text) {
  return text.replace(/(^|[\s([])-(?=\d)/g, "$1−");
}

let lastId = 0;

export function newId() {
  return `part-${++lastId}`;
}

/**
 * Leaves equal text alone, which a screen reader would otherwise announce again.
 * @param {HTMLElement} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * Unlike `disabled`, this lets a button keep the keyboard's focus.
 * @param {HTMLElement} target
 * @param {boolean} enabled
 */
export function setEnabled(target, enabled) {
  target.setAttribute("aria-disabled", String(!enabled));
}

/** @type {(() => void)[]} */
const visibilityReports = [];
let allCountAsVisible = false;

/**
 * For print, which shows the whole page at once.
 * @param {boolean} on
 */
export function treatAllAsVisible(on) {
  allCountAsVisible = on;
  for (const report of visibilityReports) report();
}

/**
 * Reports whether `target` is on the screen or about to be.
 * @param {HTMLElement} target
 * @param {(visible: boolean) => void} onChange
 */
export function watchVisibility(target, onChange) {
  let visible = false;
  const report = () => onChange(visible || allCountAsVisible);
  visibilityReports.push(report);
  const observer = new IntersectionObserver(
    (entries) => ((visible = entries[entries.length - 1].isIntersecting), report()),
    { rootMargin: "120px 0px" },
  );
  observer.observe(target);
}

/**
 * @param {string} name
 * @param {Blob} contents
 */
export function download(name, contents) {
  const href = URL.createObjectURL(contents);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
