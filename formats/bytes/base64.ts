import { asBuffer, type NodeBuffer, nodeBuffer } from "./buffer.js";
import { readUtf8 } from "./utf8.js";

const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;
const PADDING = 0x3d;

// Not every host has btoa and atob.
const codeOf = (bits: number): number =>
  bits + (bits < 26 ? 65 : bits < 52 ? 71 : bits < 62 ? -4 : bits < 63 ? -19 : -16);
const bitsOf = (code: number): number =>
  code - (code > 96 ? 71 : code > 64 ? 65 : code > 47 ? -4 : code > 43 ? -16 : -19);

export function toBase64(bytes: Uint8Array): string {
  if (nodeBuffer) return (asBuffer(bytes) as NodeBuffer).toString("base64");
  const codes = new Uint8Array(Math.ceil(bytes.length / 3) * 4).fill(PADDING);
  for (let index = 0, bit = 0; bit < bytes.length * 8; index++, bit += 6) {
    const at = Math.floor(bit / 8);
    codes[index] = codeOf(((((bytes[at] as number) << 8) | (bytes[at + 1] ?? 0)) >> (10 - (bit % 8))) & 63);
  }
  return readUtf8(codes, 0, codes.length) as string;
}

/** Reads padded standard base64, on one line or several. Returns undefined for anything else. */
export function fromBase64(text: string): Uint8Array | undefined {
  const compact = text.replace(/[\r\n]/g, "");
  if (compact.length % 4 !== 0 || !BASE64.test(compact)) return undefined;
  if (nodeBuffer) return new Uint8Array(nodeBuffer.from(compact, "base64"));
  const bytes = new Uint8Array((compact.length / 4) * 3 - (compact.endsWith("==") ? 2 : Number(compact.endsWith("="))));
  for (let at = 0; at < bytes.length; at++) {
    const index = at + Math.floor(at / 3);
    bytes[at] =
      ((bitsOf(compact.charCodeAt(index)) << 6) | bitsOf(compact.charCodeAt(index + 1))) >> (4 - (at % 3) * 2);
  }
  return bytes;
}
