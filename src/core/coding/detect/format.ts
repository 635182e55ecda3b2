import { readUtf8, startOfCharacter } from "../../../../formats/bytes/utf8.js";
import type { Format, ReadOptions } from "../../../../formats/format.js";
import { json } from "../../../../formats/json/index.js";
import { msgpack } from "../../../../formats/msgpack/index.js";
import { isSpace, utf8Of } from "../../../../formats/text.js";
import { isPlainObject } from "../../../../formats/tree.js";
import { yaml } from "../../../../formats/yaml/index.js";
import { type BytefoldError, DecodeError } from "../../errors/errors.js";
import { reported } from "../../errors/report.js";
import { fromFault } from "../stages/faults.js";

/** YAML would read much damaged JSON as something else, so text that starts like JSON has to be JSON. */
const STARTS_LIKE_JSON = /^\s*(?:\[|\{\s*(?![\w\s])|\/[/*].*?(?:\n|\*\/ ?)[[{])/s;
/** JSON and YAML agree on these, and only YAML is written with the newline. */
const EMPTY_YAML = /^(?:\[\]|\{\})\n$/;

/** Enough of a text to tell its format. */
const HEAD_SIZE = 1024 * 1024;

/** The start of the text, if all of the bytes are text. */
function textOf(bytes: Uint8Array): string | undefined {
  try {
    const utf8 = utf8Of(bytes, "text");
    for (let at = 0; at < utf8.length; at++) {
      const byte = utf8[at] as number;
      if (byte < 0x20 && !isSpace(byte)) return undefined;
    }
    return readUtf8(utf8, 0, startOfCharacter(utf8, Math.min(utf8.length, HEAD_SIZE)));
  } catch {
    return undefined;
  }
}

export function undetectable(reason: string): DecodeError {
  const remedy = { text: "pass it as the coding option", option: "coding", verb: "pass" } as const;
  return reported(DecodeError, { reason: `cannot tell the coding: ${reason}`, remedy }, { code: "coding" });
}

/** The only format that could read bytes which start so. */
export function likelyFormat(bytes: Uint8Array): Format {
  const text = textOf(bytes);
  if (text === undefined) return msgpack;
  return STARTS_LIKE_JSON.test(text) && !EMPTY_YAML.test(text) ? json : yaml;
}

/** Undefined where the format is the one that reads these bytes whole; or else the error that best says why not. */
export function faultAs(format: Format, bytes: Uint8Array, limits: ReadOptions): BytefoldError | undefined {
  if (bytes.length === 0) return undetectable("the input is empty");
  try {
    // Tags have no bearing on the coding, and the user's function for them should run once.
    const tree = format.decode(bytes, {
      ...limits,
      tags: "ignore",
      rawText: !limits.plainKeys && startsContainer(bytes),
    });
    if (format === msgpack || Array.isArray(tree) || isPlainObject(tree)) return undefined;
    return undetectable("a bare scalar could be in more than one format");
  } catch (error) {
    const fault = fromFault(DecodeError, error, "syntax", `invalid ${format.name}`);
    if (format !== msgpack || fault.code === "limit" || startsContainer(bytes)) return fault;
    return undetectable(
      "the bytes are not MessagePack, UTF-8 or UTF-16 text, gzip, zlib or deflate (text in a legacy code page must be saved as UTF-8)",
    );
  }
}

export function startsContainer([first = 0]: Uint8Array): boolean {
  return (first >= 0x80 && first < 0xa0) || (first >= 0xdc && first < 0xe0);
}
