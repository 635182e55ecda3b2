import { toBase64 } from "../../../../formats/bytes/base64.js";
import { msgpackReaders } from "../../../../formats/msgpack/reader.js";
import { isBytes } from "../../../../formats/tree.js";
import { Extension, Float } from "../values.js";
import type { Syntax } from "./bytes.js";

const [FLOAT_32, FLOAT_64, BIN_8, EXT_8, EXT_32] = [0xca, 0xcb, 0xc4, 0xc7, 0xc9];

export const msgpackSyntax: Syntax = {
  readers: msgpackReaders,
  key(reader, depth) {
    const marker = reader.bytes[reader.pos] as number;
    return marker >= BIN_8 && marker < EXT_8 ? toBase64(reader.tree(0) as Uint8Array) : reader.anyKey(depth);
  },
  scalar(reader) {
    const start = reader.pos;
    const marker = reader.bytes[start] as number;
    const value = reader.tree(0);
    if (marker === FLOAT_32 || marker === FLOAT_64) return Float.of(value as number);
    if (typeof value !== "object" || value === null || isBytes(value)) return value;
    const bytes = reader.bytes.subarray(start, reader.pos);
    const typeAt = marker <= EXT_32 ? 1 + 2 ** (marker - EXT_8) : 1;
    return new Extension(reader.view.getInt8(start + typeAt), bytes.subarray(typeAt + 1), bytes);
  },
};
