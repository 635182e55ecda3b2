import type { NodeBuffer } from "./buffer.js";
import { allocate, asBuffer, HAS_QUICK_TEXT, nodeBuffer } from "./buffer.js";
import { Spare } from "./spare.js";
import { encodeUtf8, isWellFormed, readUtf8, writeUtf8 } from "./utf8.js";

// Converting between a whole document and its bytes, for those who want text.

type Transcode = (bytes: Uint8Array, from: string, to: string) => NodeBuffer;
type Host = {
  process?: { getBuiltinModule?(name: "buffer"): { isAscii?(bytes: Uint8Array): boolean; transcode?: Transcode } };
};

/** Below this, the extra calls cost more than they save. */
const LONG_TEXT = 4096;
const LARGEST_KEPT = 4 * 1024 * 1024;
const REPLACEMENT = Uint8Array.of(0xef, 0xbf, 0xbd);

/** Takes valid UTF-8. */
export function wholeText(bytes: Uint8Array): string {
  if (!nodeBuffer) return readUtf8(bytes, 0, bytes.length) as string;
  // Older Nodes decode UTF-8 byte by byte, but transcode it twice as fast.
  const { isAscii, transcode } =
    (!HAS_QUICK_TEXT && bytes.length >= LONG_TEXT && (globalThis as Host).process?.getBuiltinModule?.("buffer")) || {};
  if (!transcode || isAscii?.(bytes)) return (asBuffer(bytes) as NodeBuffer).utf8Slice(0, bytes.length);
  const units = transcode(bytes, "utf8", "utf16le");
  return units.ucs2Slice(0, units.length);
}

const buffers = /* @__PURE__ */ new Spare(() => ({ bytes: allocate(LONG_TEXT) }));

/** Gives `use` the text's UTF-8, which is good only until it returns, or undefined if it holds a lone surrogate. */
export function withUtf8<T>(text: string, use: (bytes: Uint8Array | undefined) => T): T {
  const most = text.length * 3;
  if (!nodeBuffer || most > LARGEST_KEPT) return use(isWellFormed(text) ? encodeUtf8(text) : undefined);
  const buffer = buffers.take();
  try {
    if (buffer.bytes.length < most) buffer.bytes = allocate(most);
    const bytes = buffer.bytes.subarray(0, writeUtf8(text, buffer.bytes, 0));
    // A lone surrogate is written as U+FFFD, which is quicker to look for.
    const isSure =
      bytes.length === text.length ||
      (text.length >= LONG_TEXT && !(bytes as NodeBuffer).includes(REPLACEMENT as never));
    return use(isSure || isWellFormed(text) ? bytes : undefined);
  } finally {
    buffers.giveBack(buffer);
  }
}
