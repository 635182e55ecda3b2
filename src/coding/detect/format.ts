import type { Format } from "../../../formats/format.js";
import { json } from "../../../formats/json/index.js";
import { msgpack } from "../../../formats/msgpack/index.js";
import { CONTROL_CHARACTER, decodeText } from "../../../formats/text.js";
import { isPlainObject } from "../../../formats/tree.js";
import { yaml } from "../../../formats/yaml/index.js";
import { type BytefoldError, DecodeError } from "../../errors/errors.js";
import type { Limits } from "../options.js";
import { fromFault } from "../stages/faults.js";

/** YAML would read much damaged JSON as something else, so text that starts like JSON has to be JSON. */
const STARTS_LIKE_JSON = /^\s*(?:\[|\{\s*(?![\w\s])|\/[/*].*?(?:\n|\*\/ ?)[[{])/s;
/** JSON and YAML agree on these, and only YAML is written with the newline. */
const EMPTY_YAML = /^(?:\[\]|\{\})\n$/;

function textOf(bytes: Uint8Array): string | undefined {
  try {
    const text = decodeText(bytes, "text");
    return CONTROL_CHARACTER.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

export function undetectable(reason: string): DecodeError {
  return new DecodeError(`cannot tell the coding: ${reason}; pass it as the coding option`, { code: "coding" });
}

/** The one format that reads these bytes whole, or the error that best says why there is none. */
export function detectFormat(bytes: Uint8Array, limits: Limits): Format | BytefoldError {
  if (bytes.length === 0) return undetectable("the input is empty");
  const text = textOf(bytes);
  const textFormat = text && STARTS_LIKE_JSON.test(text) && !EMPTY_YAML.test(text) ? json : yaml;
  const format = text === undefined ? msgpack : textFormat;
  try {
    const tree = format.decode(bytes, limits);
    if (format === msgpack || Array.isArray(tree) || isPlainObject(tree)) return format;
    return undetectable("a bare scalar could be in more than one format");
  } catch (error) {
    const fault = fromFault(DecodeError, error, "syntax", `invalid ${format.name}`);
    if (format !== msgpack || fault.code === "limit" || startsContainer(bytes)) return fault;
    return undetectable("the bytes are not MessagePack, UTF-8 or UTF-16 text, gzip, zlib or deflate");
  }
}

export function startsContainer([first = 0]: Uint8Array): boolean {
  return (first >= 0x80 && first < 0xa0) || (first >= 0xdc && first < 0xe0);
}
