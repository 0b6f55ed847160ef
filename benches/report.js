// Turns the samples into two Markdown tables: the medians, and the rows against their targets.

/** @import { Measure, Sample } from "./measures.js" */
/** @import { Row } from "./rows.js" */

/** @param {Sample[]} samples
 * @param {keyof Sample} quantity */
const sorted = (samples, quantity) =>
  samples.flatMap((sample) => sample[quantity] ?? []).sort((a, b) => a - b);

/** @param {number[]} values in order */
const median = (values) => (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;

/** @param {number} value */
const round = (value) => String(Number(value.toPrecision(3)));

/** @param {string[][]} lines the first is the heading */
function table([heading, ...body]) {
  const widths = heading.map((_, i) =>
    Math.max(...[heading, ...body].map((line) => line[i].length)),
  );
  return [heading, widths.map((width) => "-".repeat(width)), ...body]
    .map((line) => `| ${line.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`)
    .join("\n");
}

/** @param {Row} row
 * @param {number} value
 * @returns {string[]} the target and the verdict */
function judge({ atLeast, atMost }, value) {
  if (atLeast !== undefined) return [`at least ${atLeast}`, value >= atLeast ? "met" : "missed"];
  if (atMost !== undefined) return [`at most ${atMost}`, value <= atMost ? "met" : "missed"];
  return ["", ""];
}

/** @param {Row[]} rows
 * @param {Map<Measure, Sample[]>} samples */
export function report(rows, samples) {
  const medians = [...samples].map(([{ label }, taken]) => {
    const [seconds, bytes] = [sorted(taken, "seconds"), sorted(taken, "bytes")];
    const range = () => `${round(Math.min(...seconds))} to ${round(Math.max(...seconds))}`;
    const time = seconds.length > 0 ? [round(median(seconds)), range()] : ["", ""];
    return [label, ...time, bytes.length > 0 ? round(median(bytes) / 1e6) : ""];
  });
  const verdicts = rows.map((row) => {
    /** @param {Measure} measure */
    const middle = (measure) =>
      median(sorted(samples.get(measure) ?? [], row.quantity ?? "seconds"));
    const value = ((row.factor ?? 1) * middle(row.of)) / (row.over ? middle(row.over) : 1);
    return [row.label, round(value), ...judge(row, value)];
  });
  return [
    table([["measure", "seconds", "range", "MB"], ...medians]),
    table([["row", "result", "target", "verdict"], ...verdicts]),
  ].join("\n\n");
}
