// Saving, opening and copying.
import { core } from "../engine/core.js";
import { choose, fullLink } from "../state/address.js";
import { followScenario, state } from "../state/store.js";
import { adopt } from "../state/training.js";
import { copy } from "./clipboard.js";
import { byId, download, setText } from "./dom.js";
import { refusedFields } from "./draft-note.js";
import { onPress, tell, warn } from "./notice.js";
import { openPrices } from "./prices.js";

const OPENING_BYTES = 4000;
const SCENARIO_KEY = /\b(scenario|market|investor|training|trading|model|eta|domain)["']?\s*:/;

export function mountSharing() {
  onShare("save-scenario", () => save("entrofolio-scenario.json", state.scenario));
  onPress("save-run", () => save("entrofolio-run.json", state.runs[0]));
  onShare("copy-link", () => copy("link", fullLink()));
  onShare("copy-command", () => copy("command", command(state.scenario)));
  followScenario((scenario) => setText(byId("command"), command(scenario)));

  const picker = /** @type {HTMLInputElement} */ (byId("file"));
  onPress("open", () => picker.click());
  picker.addEventListener("change", async () => {
    await open([...(picker.files ?? [])]);
    // Otherwise the same file could not be picked twice.
    picker.value = "";
  });
  acceptDrops();
}

/**
 * As `onPress`, for a button that hands out the scenario. Afterwards it says what that lacks.
 * @param {string} id
 * @param {() => unknown} share gives false if it failed, and has said so
 */
function onShare(id, share) {
  onPress(id, async () => {
    if ((await share()) === false || !refusedFields()) return;
    const lead = `${id.startsWith("copy") ? "Copied" : "Saved"} with the last accepted settings.`;
    warn(`Refused and not applied: ${refusedFields()}.`, { lead });
  });
}

/**
 * The shell command that trains a scenario.
 * @param {unknown} scenario
 */
function command(scenario) {
  const json = JSON.stringify(scenario).replaceAll("'", "'\\''");
  return `printf '%s' '${json}' | entrofolio train -`;
}

function acceptDrops() {
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") open([...event.dataTransfer.files]);
    });
  }
}

/**
 * Opens the first scenario or run among the files, and gives all tables to the study of prices.
 * @param {File[]} files
 */
async function open(files) {
  const [tables, refusals] = /** @type {[File[], [File, unknown][]]} */ ([[], []]);
  let opened = "";
  for (const file of files) {
    try {
      // One byte past the limit is enough for Rust to refuse a file of any size.
      const bytes = await file.slice(0, core.largestFile() + 1).arrayBuffer();
      const { scenario, run } = core.openFile(new Uint8Array(bytes));
      if (opened) throw new Error(`The lab holds one at a time. ${opened}`);
      if (run) adopt(run);
      else choose(scenario);
      opened = `Opened the ${run ? "run" : "scenario"} in ${file.name}.`;
    } catch (problem) {
      if (await mayHoldPrices(file)) tables.push(file);
      else refusals.push([file, problem]);
    }
  }
  if (tables.length > 0) await openPrices(tables);
  const names = refusals.map(([{ name }]) => name).join(" and ");
  const lead = `${names} ${refusals.length > 1 ? "were" : "was"} not opened.`;
  if (names) warn(refusals[0][1], { lead, aboutFile: true });
  else if (opened) tell(opened);
}

/**
 * Whether a file that is no scenario was not meant as one either. JSON was not if it has lists or
 * dates and none of a scenario's keys, as a provider's download does.
 * @param {File} file
 */
async function mayHoldPrices(file) {
  const opening = await file
    .slice(0, OPENING_BYTES)
    .text()
    .catch(() => "");
  const isJson = /\.json[5c]?$/i.test(file.name) || opening.trimStart().startsWith("{");
  return !isJson || (!SCENARIO_KEY.test(opening) && /\[|\d{4}-\d\d/.test(opening));
}

/**
 * @param {string} name
 * @param {unknown} value
 */
function save(name, value) {
  download(name, new Blob([JSON.stringify(value, null, 2), "\n"], { type: "application/json" }));
}
