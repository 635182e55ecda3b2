import { EXT_TIMESTAMP, encode, encodeTimeSpecToTimestamp } from "@msgpack/msgpack";
import { toBase64 } from "../../../../formats/bytes/base64.js";
import { type CborReader, cborTreeReaders } from "../../../../formats/cbor/reader.js";
import { invalidCbor } from "../../../../formats/cbor/scalars.js";
import * as tags from "../../../../formats/cbor/tags.js";
import { tooDeep } from "../../../../formats/fault.js";
import { extensionOf } from "../../../../formats/msgpack/extensions.js";
import { isBytes, isDate, nanosecondsOf } from "../../../../formats/tree.js";
import { Extension, Float, type Scalar, Simple } from "../values.js";
import type { Syntax } from "./bytes.js";

function timestampOf(date: Date): Extension {
  const sec = Math.floor(date.getTime() / 1000);
  const data = encodeTimeSpecToTimestamp({ sec, nsec: (date.getTime() - sec * 1000) * 1e6 + nanosecondsOf(date) });
  return new Extension(EXT_TIMESTAMP, data, encode(extensionOf(EXT_TIMESTAMP, data)));
}

function refuse(reason: string, offset: number): never {
  throw invalidCbor(reason, offset);
}

/** Whether the tag and its content become one scalar. Within CBOR, all but big integers stay as they are. */
function makesScalar(reader: CborReader, tag: number | bigint, staysInFormat: boolean): boolean {
  if (tag === tags.BIG_POSITIVE || tag === tags.BIG_NEGATIVE) return true;
  if (staysInFormat || tag > tags.DATE_SECONDS) return false;
  // A timestamp would lose an offset, a leap second, and the finest digits.
  const { pos } = reader;
  const time = reader.string() ?? reader.number() ?? "";
  reader.pos = pos;
  return typeof time === "number" ? Number(time.toFixed(6)) === time : /:[0-5]\d(?:\.\d{1,9})?Z$/.test(time);
}

/** Where the text that a known tag stands for reads better than its content, this gives that text. */
function readable(tag: number | bigint, value: unknown): Scalar | undefined {
  if (typeof value !== "string") return undefined;
  return tag === tags.DECIMAL_FRACTION ? new Float(/[.e]/.test(value) ? value : `${value}.0`) : value;
}

export function cborSyntax(staysInFormat: boolean): Syntax {
  function tag(reader: CborReader): [name: string | undefined, content?: Scalar] {
    const names: string[] = [];
    const { options } = reader;
    let content: Scalar | undefined;
    while (content === undefined) {
      const start = reader.pos;
      const tag = reader.tag();
      if (tag === undefined || makesScalar(reader, tag, staysInFormat)) {
        reader.pos = start;
        break;
      }
      const { pos } = reader;
      const value = reader.known(tag, start);
      if (!staysInFormat) content = readable(tag, value);
      if (content === undefined) reader.pos = pos;
      if (value === undefined && !tags.isWrapper(tag))
        reader.admit(String(tag), start, staysInFormat ? undefined : tags.pointerProblem(tag));
      const isIdle = options.tags === "ignore" || tag === tags.SELF_DESCRIBED || tag === tags.MAP;
      if ((staysInFormat || !isIdle) && names.push(String(tag)) > options.maxDepth) throw tooDeep(options.maxDepth);
    }
    return [names.length > 0 ? `!${names.join(".")}` : undefined, content];
  }

  function scalar(reader: CborReader): Scalar {
    const start = reader.pos;
    const marker = reader.bytes[start] as number;
    const kind = reader.kind();
    if (kind === "array" || kind === "object") refuse("a list or map as a key can only be copied", start);
    if (reader.isAtSimple()) return new Simple(reader.simpleNumber());
    const tag = reader.tag();
    if (tag !== undefined && !makesScalar(reader, tag, staysInFormat))
      refuse("a key with a tag can only be copied", start);
    const value = tag === undefined ? reader.tree(0) : reader.known(tag, start);
    if (isDate(value)) return timestampOf(value);
    return marker >= 0xf9 ? Float.of(value as number) : (value as Scalar);
  }

  function key(reader: CborReader): string {
    const start = reader.pos;
    const value = reader.key() ?? scalar(reader);
    if (value instanceof Float) return String(Number(value.text));
    if (isBytes(value)) return toBase64(value);
    const isSimple = typeof value !== "object" || value === null;
    return isSimple
      ? String(value)
      : refuse("outside CBOR, a map key must be a string, bytes, a number, a boolean or null", start);
  }

  return { readers: cborTreeReaders, tag, scalar, key: staysInFormat ? undefined : key } as Syntax;
}
