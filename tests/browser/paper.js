/**
 * Runs in the page: turns its print styles on, and names each heading that ends a page. A script
 * cannot measure printed pages, so it measures columns, which break by the same rules.
 */
export function strandedHeadings() {
  for (const sheet of document.styleSheets)
    for (const rule of sheet.cssRules)
      if (rule.media?.mediaText === "print") rule.media.mediaText = "all";
  const article = document.querySelector("article");
  for (const fold of article.querySelectorAll("details")) fold.open = true;
  // Firefox breaks a table across pages but not across columns, so its heading cannot be judged here.
  const headings = [
    ...article.querySelectorAll(":is(h2, .kicker, .check > summary):not(:has(+ table))"),
  ];
  if (headings.length < 20) throw new Error("The article's headings were not found.");
  const width = 680;
  Object.assign(article.style, { width: `${width}px`, columns: `${width}px`, columnFill: "auto" });
  const left = (part) => part.getClientRects()[0].left;
  const stranded = new Set();
  for (let height = 800; height <= 1040; height += 30) {
    article.style.height = `${height}px`;
    for (const heading of headings) {
      const following = document.createRange();
      following.selectNodeContents(heading.nextElementSibling);
      if (left(following) > left(heading) + width) stranded.add(heading.textContent);
    }
  }
  return [...stranded];
}
