import { runModule } from "../support/helpers.js";

export const PRELUDE = `
  import { gzipSync } from "node:zlib";
  import { codec, encode, t } from "bytefold";
  import { cbor } from "bytefold/cbor";
  import { lossless } from "bytefold/lossless";
  const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
  const times = (count, unit) => Buffer.alloc(count * Buffer.from(unit).length, Buffer.from(unit));
  const hex = (text) => Buffer.from(text, "hex");
  const jsonList = (count, item, last = item) => join("[", times(count - 1, item + ","), last, "]");
  const header = (marker, count) => hex(marker + count.toString(16).padStart(8, "0"));
  const packedList = (count, item, last = item) => join(header("dd", count), times(count - 1, hex(item)), hex(last));
  const cborList = (count, item) => join(header("9a", count), times(count, hex(item)));
  const numbered = (count, item) =>
    join(...Array.from({ length: count / 1e4 }, (_, high) => Buffer.from(Array.from({ length: 1e4 }, (_, low) => item(high * 1e4 + low)).join(""))));
  const Wide = t.object(Object.fromEntries(Array.from({ length: 100 }, (_, at) => ["field" + at, t.array(t.int).default(() => [])])));`;

/** Decodes in a process with a small heap, and gives "ok" or the error's code. An abort throws. */
export function outcomeOf([coding, input, type = "t.any", options = {}], megabytes = 512) {
  const program = `${PRELUDE}
    const result = codec(${type}, { coding: ${coding === "cbor" ? "{ format: cbor }" : `"${coding}"`}, ...${JSON.stringify(options)} }).safeDecode(${input});
    console.log(result.ok ? "ok" : result.error.code);`;
  return runModule(program, [`--max-old-space-size=${megabytes}`], { timeout: 100_000 });
}
