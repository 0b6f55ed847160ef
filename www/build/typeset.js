// Turns the TeX in index.html into MathML at build time, so that the page loads no typesetter.
import temml from "temml";

/**
 * @param {string} tex
 * @returns {string}
 */
function mathml(tex) {
  const source = tex.replaceAll("&lt;", "<").replaceAll("&gt;", ">");
  const markup = temml.renderToString(source, { throwOnError: true, wrap: "none" });
  if (markup.includes(" style=")) {
    throw new Error(`The content security policy forbids the inline style needed by: ${tex}`);
  }
  return markup;
}

/**
 * Typesets `\( … \)` in the line and `\[ … \]` on its own. On a narrow screen a displayed formula
 * breaks at each `\\`.
 * @param {string} html
 * @returns {string}
 */
function typesetPage(html) {
  return html
    .replace(/\\\[(.+?)\\\]/gs, (_, /** @type {string} */ tex) =>
      tex
        .split("\\\\")
        .map((part) => mathml(`\\displaystyle ${part}`))
        .join(""),
    )
    .replace(/\\\((.+?)\\\)([,.;:]?)/gs, (_, tex, stop) =>
      // A browser would otherwise start a line with the punctuation that follows a formula.
      stop ? `<span class="unbroken">${mathml(tex)}${stop}</span>` : mathml(tex),
    );
}

/** @returns {import("vite").Plugin} */
export default function typeset() {
  return { name: "typeset", transformIndexHtml: { order: "pre", handler: typesetPage } };
}
