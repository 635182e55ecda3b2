import type { ByteReader } from "../../../../formats/bytes/reader.js";
import { readUtf8 } from "../../../../formats/bytes/utf8.js";
import { JSON_NUMBER, jsonReaders } from "../../../../formats/json/reader.js";
import type { Scalar } from "../values.js";
import { Float } from "../values.js";
import type { Syntax } from "./bytes.js";

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

/** Reads a number that has a point or an exponent, or is minus zero, if that is next. */
function float(reader: ByteReader): Float | undefined {
  const { bytes, pos } = reader;
  let end = pos;
  let isFloat = bytes[pos] === 0x2d && bytes[pos + 1] === 0x30;
  for (; end < reader.end; end++) {
    const byte = bytes[end] as number;
    if (byte === 0x2e || (byte | 0x20) === 0x65) isFloat = true;
    else if (!isDigit(byte) && byte !== 0x2d && byte !== 0x2b) break;
  }
  const text = isFloat ? readUtf8(bytes, pos, end) : undefined;
  if (text === undefined || !JSON_NUMBER.test(text)) return undefined;
  reader.pos = end;
  return new Float(text);
}

export const jsonSyntax: Syntax = {
  readers: jsonReaders,
  scalar(reader) {
    const value = (reader.kind() === "number" && float(reader)) || (reader.tree(0) as Scalar);
    return typeof value === "number" && !Number.isFinite(value) ? Float.of(value) : value;
  },
};
