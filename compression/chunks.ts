import type { Compression } from "./compression.js";
import { concat, Gathered } from "./concat.js";

/** Bytes that arrive piece by piece. A chunk is valid only until the next one is asked for. */
export type Chunks = AsyncIterable<Uint8Array>;

/** Among the chunks for a compressor, this one asks for all the output of those before it. */
export const FLUSH: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** A compression of ours that also works piece by piece. The chunks that it yields stay valid. */
export interface Streaming extends Compression {
  compressChunks(chunks: Chunks, level: number): Chunks;
  /** Yields all that came before a fault, and never much at once. */
  inflateChunks(chunks: Chunks): Chunks;
}

export function* slicesOf(bytes: Uint8Array, size: number): Iterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** For chunks that stay valid. */
export async function joined(chunks: Chunks, output = new Gathered(Number.POSITIVE_INFINITY)): Promise<Uint8Array> {
  for await (const chunk of chunks) output.add(chunk);
  return output.whole();
}

/** Lets `choose` see the first bytes, once `isEnough` or the input ends, and yields what it makes of the whole input. */
export async function* byHead(
  input: Chunks,
  isEnough: (head: Uint8Array) => boolean,
  choose: (head: Uint8Array, chunks: Chunks) => Chunks,
): Chunks {
  const iterator = input[Symbol.asyncIterator]();
  let head: Uint8Array = new Uint8Array(0);
  let failure: { error: unknown } | undefined;
  async function* whole(): Chunks {
    yield head;
    if (failure) throw failure.error;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  try {
    while (!isEnough(head) && !failure) {
      // A failure waits its turn, behind the bytes that came before it.
      const next = await iterator.next().catch((error: unknown) => {
        failure = { error };
      });
      if (!next || next.done) break;
      head = concat([head, next.value]);
    }
    yield* choose(head, whole());
  } finally {
    await iterator.return?.();
  }
}
