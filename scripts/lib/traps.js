// `traps.js FROM TO` makes each panic in a module trap at once. With no console in reach that is all
// that a panic does, and wasm-opt can then drop the code that describes it. The places in the
// source that the panics would have named are blanked. FROM must have its functions' names.
import { readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

const PANICS =
  /^(core|alloc)\[\w+\]::(panicking::|\w+::(unwrap|expect)_failed|(slice|str|cell)::.*(_fail$|panic_)|raw_vec::(handle_error|capacity_overflow))/;

/** Only a panic would print an error or a range in this way. */
const PANICS_DETAILS =
  /^<(serde_json(\[\w+\])?::error::Error|core(\[\w+\])?::ops::range::Range<usize>) as core(\[\w+\])?::fmt::Debug>::fmt/;

/** @type {binaryen.Module["Function"]} binaryen's types put this on each module, where it is not. */
const functions = Reflect.get(binaryen, "Function");

/** A panic's place is four words: its file name's address and length, a line and a column.
 * @param {Buffer} data a segment of memory, which is changed
 * @param {number} base the segment's address */
function blankPlaces(data, base) {
  /** @type {[number, number][]} */
  const spans = [];
  for (let at = (4 - (base % 4)) % 4; at + 16 <= data.length; at += 4) {
    const start = data.readUInt32LE(at) - base;
    const end = start + data.readUInt32LE(at + 4);
    const isName = start >= 0 && end < data.length && end - start < 300 && data[end] === 0;
    if (isName && /^[\w/.+-]+\.rs$/.test(data.toString("latin1", start, end))) {
      spans.push([start, end], [at, at + 16]);
    }
  }
  for (const [start, end] of spans) data.fill(0, start, end);
}

const [from, to] = process.argv.slice(2);
const module = binaryen.readBinary(readFileSync(from));
for (let index = 0; index < module.getNumFunctions(); index++) {
  const each = module.getFunctionByIndex(index);
  const { name } = binaryen.getFunctionInfo(each);
  if (PANICS.test(name) || PANICS_DETAILS.test(name)) {
    functions.setBody(each, module.unreachable());
  }
}
/** Binaryen's types still have the former names of these two.
 * @type {{ getNumDataSegments(): number, getDataSegmentInfo(segment: number): { offset: number, data: ArrayBuffer } }} */
const segments = /** @type {any} */ (module);
// The names stay, so that wasm-opt can order the functions by them.
binaryen.setDebugInfo(true);
const binary = Buffer.from(module.emitBinary());
// The linker puts the constants in the first segment.
if (segments.getNumDataSegments() > 0) {
  const { offset, data } = segments.getDataSegmentInfo(module.getDataSegmentByIndex(0));
  const start = binary.indexOf(Buffer.from(data));
  blankPlaces(binary.subarray(start, start + data.byteLength), offset);
}
writeFileSync(to, binary);
