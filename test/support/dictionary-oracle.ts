import { deepStrictEqual } from "node:assert";
import { inflateRawSync } from "node:zlib";
import { Cursor } from "../../compression/cursor.js";
import { zlibWithAll } from "../../compression/zlib/node.js";
import { Inflation } from "../../src/extras/dictionary/inflate.js";
import { zlibWith } from "../../src/extras/dictionary/zlib-with.js";

const maxBytes = 1e5;
const HEADER_SIZE = 6;

function outcomeOf(read) {
  try {
    return Buffer.from(read());
  } catch (error) {
    return error.message;
  }
}

/** Returns a check that any bytes are read or refused as node:zlib does it, which says whether they were read. */
export function dictionaryCheck(dictionary) {
  const compressions = [zlibWith(dictionary), zlibWithAll([dictionary])];
  const tail = dictionary.subarray(-32_768);
  const window = Buffer.concat([tail], tail.length + maxBytes);

  function oursRaw(stream) {
    const inflation = new Inflation(new Cursor("zlib", stream), window, tail.length, maxBytes);
    return inflation.advance() ? undefined : window.subarray(tail.length, tail.length + inflation.size);
  }
  function theirsRaw(stream) {
    const outcome = outcomeOf(() => inflateRawSync(stream, { dictionary, maxOutputLength: maxBytes }));
    return typeof outcome === "string" ? undefined : outcome;
  }
  return (bytes) => {
    // The checksum would hide a stream that is inflated wrongly, so the bare stream is compared too.
    deepStrictEqual(oursRaw(bytes.subarray(HEADER_SIZE)), theirsRaw(bytes.subarray(HEADER_SIZE)));
    const [ours, theirs] = compressions.map(({ decompress }) => outcomeOf(() => decompress(bytes, { maxBytes })));
    deepStrictEqual(ours, theirs);
    return typeof ours !== "string";
  };
}
