// What the README says is needed.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { output, root } from "../../scripts/lib/shell.js";

const read = (file) => readFileSync(join(root, file), "utf8");

test("no dependency needs a later Rust than the README asks for", () => {
  const claimed = Number(/Rust 1\.(\d+) or later/.exec(read("README.md"))[1]);
  const metadata = output(["cargo", "metadata", "--quiet", "--locked", "--format-version", "1"]);
  const { packages } = JSON.parse(metadata);
  const later = packages.filter(({ rust_version }) => rust_version?.split(".")[1] > claimed);
  assert.deepEqual(
    later.map(({ name }) => name),
    [],
  );
});

test("no style uses the text-decoration shorthand, which Safari before 26.2 drops", () => {
  for (const name of readdirSync(join(root, "www/style")).filter((name) => name.endsWith(".css"))) {
    assert.equal(
      /text-decoration:\s*[^;\s]+\s+[^;]+/.exec(read(`www/style/${name}`))?.[0],
      undefined,
    );
  }
});

// Checked against MDN's compatibility data. Check a new word there before you add it.
const IN_THE_OLDEST_BROWSERS = `
  ::after ::before ::marker ::placeholder :active :empty :first-child :first-of-type :focus
  :focus-visible :hover :is :last-child :not :nth-child :root @font-face @import @keyframes @media
  @page accent-color align-content align-items align-self animation appearance attr( background border
  border-bottom border-collapse border-color border-inline border-left border-radius border-top
  box-shadow box-sizing break-inside brightness( calc( ch clamp( clip-path color color-scheme
  column-gap columns contain content cursor display em filter flex flex-basis flex-direction flex-wrap
  font font-display font-family font-size font-style font-variant-numeric font-weight
  forced-colors format( fr gap grid-area grid-auto-columns grid-auto-flow
  grid-column grid-row grid-template grid-template-columns
  height inset inset( justify-content letter-spacing line-height linear-gradient( list-style
  margin margin-bottom margin-inline margin-left margin-right margin-top max( max-height max-width
  min( min-height min-width minmax( mm n opacity order outline outline-offset overflow
  overflow-wrap overflow-y padding padding-block padding-bottom padding-inline padding-left
  padding-top place-items pointer pointer-events position prefers-color-scheme pt px rem repeat(
  resize right s scroll-padding-top src svh table-layout text-align text-decoration
  text-decoration-color text-decoration-line text-decoration-skip-ink text-decoration-thickness
  text-overflow text-transform text-underline-offset top touch-action translate url( var(
  vertical-align vh visibility white-space width z-index`;
// A browser that lacks one of these skips it alone, and the page is whole without it.
const REFINEMENTS = `
  text-wrap scrollbar-color user-select forced-color-adjust text-size-adjust
  -webkit-text-size-adjust break-after orphans widows scripting ::-moz-progress-bar
  ::-moz-range-thumb ::-moz-range-track ::-webkit-progress-bar ::-webkit-progress-value
  ::-webkit-slider-runnable-track ::-webkit-slider-thumb`;

/** The properties, media features, pseudo-selectors, at-rules, functions, units and nesting in `css`. */
function featuresOf(css) {
  const bare = css.replace(/\/\*.*?\*\/|"[^"]*"|#[0-9a-f]{6,8}\b|--[\w-]+/gs, "");
  const feature =
    /(?<=^ +|\()[a-z-]+(?=:\s| [<>]=? \d)|::?[a-z-]+|@[a-z-]+|(?<![:\w-])[a-z-]+\(|(?<=\d)[a-z]+|&/gm;
  return [...new Set(bare.match(feature))];
}

const pageFiles = (ending) =>
  readdirSync(join(root, "www"), { recursive: true })
    .filter((name) => name.endsWith(ending) && !name.startsWith("build"))
    .map((name) => `www/${name}`);

test("the README, the page and the bundler name the same oldest browsers", () => {
  for (const file of ["README.md", "www/old-browser.js"]) {
    assert.match(read(file), /Chrome 109, Firefox 114, Safari 16\.4 or later/, file);
  }
  assert.match(read("vite.config.js"), /\["chrome109", "firefox114", "safari16\.4"\]/);
});

test("the style sheets need nothing that those browsers lack", () => {
  const known = `${IN_THE_OLDEST_BROWSERS} ${REFINEMENTS}`.split(/\s+/);
  const unknown = (css) => featuresOf(css).filter((feature) => !known.includes(feature));
  const later =
    "a:has(b) {\n  height: 2lh;\n  field-sizing: content;\n  color: light-dark(a, b);\n}";
  assert.deepEqual(unknown(later), [":has", "lh", "field-sizing", "light-dark("]);
  for (const file of pageFiles(".css")) assert.deepEqual(unknown(read(file)), [], file);
});

test("the scripts call nothing that those browsers lack, which the bundler would not supply", () => {
  const later = [
    /\.(toSorted|toReversed|toSpliced|isWellFormed|checkVisibility|showPopover|bytes)\(/,
    /\.(union|intersection|difference|isSubsetOf|toBase64|startViewTransition)\(/,
    /\b(Object|Map)\.groupBy|Promise\.(withResolvers|try)|Array\.fromAsync|RegExp\.escape/,
    /AbortSignal\.any|URL\.(canParse|parse)|\bIterator\.|requestIdleCallback|:has\(/,
    /\.(keys|values|entries)\(\)\s*\.(map|filter|find|some|every|forEach|reduce|toArray)\(/,
    // ARIA as properties, and not attributes.
    /\.aria[A-Z]/,
  ];
  for (const file of pageFiles(".js")) {
    for (const call of later) assert.doesNotMatch(read(file), call, file);
  }
});
