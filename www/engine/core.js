// The WebAssembly module: fetched and compiled once, then shared by the page and its workers.
import init, * as core from "../../pkg/entrofolio.js";
import moduleAddress from "../../pkg/entrofolio_bg.wasm?url";

export { core };

/** @type {WebAssembly.Module | undefined} */
export let compiled;

const UNSUPPORTED =
  "This browser cannot run WebAssembly, which computes every figure here. The text can still be " +
  "read. For the figures, open this address in a current Chrome, Firefox or Safari: it holds " +
  "your settings.";

const NOT_DOWNLOADED =
  "The solver could not be downloaded. Check your connection and try again: your settings are kept.";

/** Throws an error whose message is meant for the reader. */
export async function loadCore() {
  if (typeof WebAssembly !== "object") throw new Error(UNSUPPORTED);
  // Bytes rather than a stream, which would need the host to send the right MIME type.
  const bytes = await fetch(moduleAddress)
    .then((response) => (response.ok ? response.arrayBuffer() : null))
    .catch(() => null);
  if (!bytes || new TextDecoder().decode(bytes.slice(0, 4)) !== "\0asm") {
    throw new Error(NOT_DOWNLOADED);
  }
  try {
    compiled = await WebAssembly.compile(bytes);
    await init({ module_or_path: compiled });
  } catch (cause) {
    throw new Error(UNSUPPORTED, { cause });
  }
}
