// The first screen has no mathematics, so the font waits until the reader sets off for the article.
import { all } from "./dom.js";

const FONT = '1em "Entrofolio Math"';

export function mountMathFont() {
  addEventListener("scroll", loadMathFont, { once: true });
  const observer = new IntersectionObserver((entries) => {
    if (entries.some(({ isIntersecting }) => isIntersecting)) loadMathFont();
  });
  for (const article of all("article")) observer.observe(article);
}

/** If it cannot be had, the system's math font stays. */
export async function loadMathFont() {
  await document.fonts.load(FONT).then(
    () => document.documentElement.classList.add("math-font"),
    () => {},
  );
}
