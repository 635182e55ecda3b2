import type { Chunks } from "../../../compression/chunks.js";
import { byHead } from "../../../compression/chunks.js";
import { concat } from "../../../compression/concat.js";
import { encodeUtf8, isWellFormed } from "../../../formats/bytes/utf8.js";
import { FormatFault } from "../../../formats/fault.js";
import { hasMarkAt, utf16Of, utf16Units } from "../../../formats/text.js";

async function* fromUtf16(chunks: Chunks, encoding: "utf-16le" | "utf-16be"): Chunks {
  const invalid = (): Error =>
    new FormatFault("syntax", { reason: "invalid UTF-16 in this record or shortly after it" });
  let rest: Uint8Array = new Uint8Array(0);
  let isFirst = true;
  for await (const chunk of chunks) {
    const bytes = concat([rest, chunk]);
    // A chunk may end within a character.
    const text = utf16Units(bytes, encoding).replace(/[\ud800-\udbff]$/, "");
    if (!isWellFormed(text)) throw invalid();
    rest = bytes.subarray(text.length * 2);
    yield encodeUtf8(isFirst ? text.replace(/^\ufeff/, "") : text);
    isFirst &&= text === "";
  }
  if (rest.length > 0) throw invalid();
}

async function* withoutFirst(count: number, chunks: Chunks): Chunks {
  let skip = count;
  for await (const chunk of chunks) {
    yield chunk.subarray(skip);
    skip = 0;
  }
}

/** Text as UTF-8 without a byte-order mark, whichever way it was saved. */
export function asUtf8(input: Chunks): Chunks {
  const isEnough = (head: Uint8Array): boolean => head.length >= (head[0] === 0xef ? 3 : 2);
  return byHead(input, isEnough, (head, chunks) => {
    const utf16 = utf16Of(head);
    if (utf16) return fromUtf16(chunks, utf16);
    return hasMarkAt(head, 0) ? withoutFirst(3, chunks) : chunks;
  });
}
