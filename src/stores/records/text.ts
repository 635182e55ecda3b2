import type { Chunks } from "../../../compression/chunks.js";
import { byHead } from "../../../compression/chunks.js";
import { encodeUtf8 } from "../../../formats/bytes/utf8.js";
import { FormatFault } from "../../../formats/fault.js";
import { hasMarkAt, utf16Of } from "../../../formats/text.js";

async function* fromUtf16(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const convert = (chunk?: Uint8Array): Uint8Array => {
    try {
      return encodeUtf8(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new FormatFault("syntax", { reason: "invalid UTF-16 in this record or shortly after it" });
    }
  };
  for await (const chunk of chunks) yield convert(chunk);
  yield convert();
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
