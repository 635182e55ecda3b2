import type { Chunks } from "../../../compression/zlib/streams.js";
import { FormatFault } from "../../../formats/fault.js";
import { utf16Of } from "../../../formats/text.js";

/** Enough for any magic number or byte-order mark. */
const HEAD_SIZE = 4;

/** Lets `choose` see the first bytes, and yields what it makes of the whole input. */
export async function* byHead(input: Chunks, choose: (head: Uint8Array, chunks: Chunks) => Chunks): Chunks {
  const iterator = input[Symbol.asyncIterator]();
  let head: Uint8Array = Buffer.alloc(0);
  let failure: { error: unknown } | undefined;
  async function* whole(): Chunks {
    yield head;
    if (failure) throw failure.error;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  try {
    while (head.length < HEAD_SIZE && !failure) {
      // A failure waits its turn, behind the bytes that came before it.
      const next = await iterator.next().catch((error: unknown) => {
        failure = { error };
      });
      if (!next || next.done) break;
      head = Buffer.concat([head, next.value]);
    }
    yield* choose(head, whole());
  } finally {
    await iterator.return?.();
  }
}

async function* fromUtf16(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const convert = (chunk?: Uint8Array): Uint8Array => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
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
  return byHead(input, (head, chunks) => {
    const utf16 = utf16Of(head);
    if (utf16) return fromUtf16(chunks, utf16);
    return head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? withoutFirst(3, chunks) : chunks;
  });
}
