import { cbor } from "bytefold/cbor";
import { json } from "bytefold/json";
import { msgpack } from "bytefold/msgpack";
import { yaml } from "bytefold/yaml";
import { Changes } from "../../src/cli/convert/changes.js";
import { readDocument } from "../../src/cli/convert/read/document.js";
import { Transcoder } from "../../src/cli/convert/transcode.js";
import { readOptionsOf } from "../../src/core/coding/options.js";

const BY_NAME = { json, msgpack, yaml, cbor };

/** One document through the command's converter, with the lines of its warnings. */
export function convert(bytes, from, to, { indent, ...options } = {}) {
  const target = { from: BY_NAME[from], to: BY_NAME[to], indent, changes: new Changes() };
  const document = readDocument(bytes, target.from, readOptionsOf(options), from === to);
  return {
    bytes: Buffer.concat([...new Transcoder(document, undefined, target).whole()]),
    lines: target.changes.lines(),
  };
}
