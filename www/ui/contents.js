// Moving about the article. The address's fragment holds the scenario, so links must leave it be.
import { all, byId } from "./dom.js";

/** Where the reader was when she jumped, by a key that her entry in the history holds.
 * @type {Map<number, { from: HTMLElement, top: number }>} */
const departures = new Map();

/** @param {() => Promise<unknown> | undefined} loadArticle */
export function mountContents(loadArticle) {
  for (const link of all('a[href^="#"]')) {
    link.addEventListener("click", async (event) => {
      event.preventDefault();
      // The list of contents stays in view as the page scrolls, so it marks no place.
      if (!link.closest("nav")) markDeparture(link);
      // An entry with the same address lets Back return to where the reader was.
      history.pushState(null, "", location.href);
      const target = targetOf(link);
      goTo(target);
      // The figures take their space when the article's script arrives, which moves the target.
      await loadArticle();
      if (document.activeElement === target) target.scrollIntoView();
    });
  }
  // The browser restores its own position first.
  addEventListener("popstate", ({ state }) => requestAnimationFrame(() => returnTo(state?.left)));
  const observer = new IntersectionObserver(markCurrent, { rootMargin: "-30% 0px -69% 0px" });
  for (const link of all("nav a")) observer.observe(targetOf(link));
}

/**
 * Has Back return to `from`. The browser's own position is in pixels, and is wrong once a fold
 * above has opened or a figure has changed its height.
 * @param {HTMLElement} from
 */
export function markDeparture(from) {
  const left = Date.now();
  departures.set(left, { from, top: from.getBoundingClientRect().top });
  history.replaceState({ ...history.state, left }, "");
}

/** @param {number} left */
function returnTo(left) {
  const departure = departures.get(left);
  if (!departure) return;
  departures.delete(left);
  scrollBy(0, departure.from.getBoundingClientRect().top - departure.top);
  departure.from.focus({ preventScroll: true });
}

/**
 * Unfolds `target`, scrolls to it and gives it the keyboard's focus.
 * @param {HTMLElement} target
 */
export function goTo(target) {
  target.closest("details")?.setAttribute("open", "");
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
  target.scrollIntoView();
}

/** @param {HTMLElement} link */
function targetOf(link) {
  return byId((link.getAttribute("href") ?? "").slice(1));
}

/** @param {IntersectionObserverEntry[]} entries */
function markCurrent(entries) {
  const current = entries.find((entry) => entry.isIntersecting)?.target;
  if (!current) return;
  for (const link of all("nav a")) {
    link.setAttribute("aria-current", String(targetOf(link) === current));
  }
}
