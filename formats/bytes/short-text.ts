import { allocate, type NodeBuffer } from "./buffer.js";

/** Up to this many bytes, decoding UTF-8 here beats the native decoder, which is slow outside ASCII. */
export const LONGEST_SHORT_TEXT = 2048;

const utf16 = /* @__PURE__ */ allocate(LONGEST_SHORT_TEXT * 2) as NodeBuffer;
const units = /* @__PURE__ */ new DataView(utf16.buffer, utf16.byteOffset);

export function isAscii(view: DataView, start: number, end: number): boolean {
  let seen = 0;
  if (end - start < 4) for (let at = start; at < end; at++) seen |= view.getUint8(at);
  else {
    for (let at = start; at < end - 4; at += 4) seen |= view.getInt32(at, true);
    seen |= view.getInt32(end - 4, true);
  }
  return (seen & 0x80808080) === 0;
}

/** The smallest code point that needs each count of continuation bytes. Less is an overlong form. */
const SMALLEST = [0, 0x80, 0x800, 0x10000];

/** Needs Node's Buffer. Returns undefined for invalid UTF-8. */
export function decodeShortText(bytes: Uint8Array, start: number, end: number): string | undefined {
  let size = 0;
  for (let at = start; at < end; size += 2) {
    let code = bytes[at++] as number;
    if (code >= 0x80) {
      const more = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
      if (code < 0xc0 || code > 0xf4 || at + more > end) return undefined;
      code &= 0x3f >> more;
      for (const last = at + more; at < last; at++) {
        const byte = (bytes[at] as number) ^ 0x80;
        if (byte > 0x3f) return undefined;
        code = (code << 6) | byte;
      }
      if (code < (SMALLEST[more] as number) || code > 0x10ffff || code >> 11 === 0x1b) return undefined;
      if (code > 0xffff) {
        units.setUint16(size, 0xd7c0 + (code >> 10), true);
        size += 2;
        code = 0xdc00 | (code & 0x3ff);
      }
    }
    units.setUint16(size, code, true);
  }
  return utf16.ucs2Slice(0, size);
}
