// Takes the indentation out of the built page, which saves most of a kilobyte of the first screen.

/** @returns {import("vite").Plugin} */
export default function unindent() {
  /** @param {string} html */
  const handler = (html) =>
    html.replace(/<(pre|textarea)\b.*?<\/\1>|\s*\n\s*/gs, (found, tag) => (tag ? found : " "));
  return { name: "unindent", apply: "build", transformIndexHtml: { order: "post", handler } };
}
