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

/** The six bits of a continuation byte. Any other byte gives a negative number, which spoils what it is joined to. */
function sixBits(bytes: Uint8Array, at: number): number {
  const bits = (bytes[at] as number) ^ 0x80;
  return bits < 0x40 ? bits : -1;
}

/** Needs Node's Buffer. Returns undefined for invalid UTF-8: a stray byte, an overlong form or a surrogate. */
export function decodeShortText(bytes: Uint8Array, start: number, end: number): string | undefined {
  const out = units;
  let size = 0;
  for (let at = start; at < end; size += 2) {
    let code = bytes[at] as number;
    if (code < 0x80) at += 1;
    else if (code >> 4 === 0b1110 && at + 3 <= end) {
      code = ((code & 0x0f) << 12) | (sixBits(bytes, at + 1) << 6) | sixBits(bytes, at + 2);
      if (code < 0x800 || code >> 11 === 0x1b) return undefined;
      at += 3;
    } else if (code >> 5 === 0b110 && at + 2 <= end) {
      code = ((code & 0x1f) << 6) | sixBits(bytes, at + 1);
      if (code < 0x80) return undefined;
      at += 2;
    } else if (code >> 3 === 0b11110 && at + 4 <= end) {
      code =
        ((code & 7) << 18) | (sixBits(bytes, at + 1) << 12) | (sixBits(bytes, at + 2) << 6) | sixBits(bytes, at + 3);
      if (code < 0x10000 || code > 0x10ffff) return undefined;
      out.setUint16(size, 0xd7c0 + (code >> 10), true);
      size += 2;
      code = 0xdc00 | (code & 0x3ff);
      at += 4;
    } else return undefined;
    out.setUint16(size, code, true);
  }
  return utf16.ucs2Slice(0, size);
}
