import type { Chunks } from "../../compression/chunks.js";
import { concat } from "../../compression/concat.js";
import { tooLarge } from "../../formats/fault.js";

/** A web stream, also of a host or a set of types in which those are not async iterables. */
export interface WebStream<T> {
  getReader(): { read(): Promise<{ done: boolean; value?: T | undefined }>; cancel(): Promise<void> };
}

export type AsyncSource<T> = AsyncIterable<T> | WebStream<T>;
export type Source<T = unknown> = Iterable<T> | AsyncSource<T>;

export function isAsyncSource<T>(source: Source<T>): source is AsyncSource<T> {
  return Symbol.asyncIterator in source || "getReader" in source;
}

export function isSource(source: unknown): source is Source {
  return (
    typeof source === "object" && source !== null && (Symbol.iterator in source || isAsyncSource(source as Source))
  );
}

/** The iterators of streams close only after a waiting read, which may never end, so streams are closed directly. */
function open<T>(source: AsyncSource<T>): { next(): Promise<{ done?: boolean; value?: T }>; close(): unknown } {
  if ("getReader" in source) {
    const reader = source.getReader();
    return { next: () => reader.read(), close: () => reader.cancel() };
  }
  const iterator = source[Symbol.asyncIterator]();
  const stream = source as { pipe?: unknown; destroy?(): void };
  return {
    next: () => iterator.next(),
    close: () => (stream.pipe && stream.destroy ? stream.destroy() : iterator.return?.()),
  };
}

export async function closeUnread(source: Source): Promise<void> {
  await (isAsyncSource(source) ? open(source).close() : source[Symbol.iterator]().return?.());
}

/** The items of a source, which is closed if reading stops early. An abort also ends the wait for a stalled source. */
export async function* itemsOf<T>(source: AsyncSource<T>, signal?: AbortSignal): AsyncGenerator<T, void> {
  const { next, close } = open(source);
  let interrupt: (reason: unknown) => void = () => undefined;
  const onAbort = (): void => interrupt(signal?.reason);
  let state: "waiting" | "idle" | "ended" = "idle";
  signal?.addEventListener("abort", onAbort);
  try {
    for (;;) {
      signal?.throwIfAborted();
      state = "waiting";
      const { done, value } = await new Promise<Awaited<ReturnType<typeof next>>>((resolve, reject) => {
        interrupt = reject;
        Promise.resolve(next()).then(resolve, reject);
      });
      state = done ? "ended" : "idle";
      if (done) return;
      yield value as T;
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
    const closing = state === "ended" ? undefined : Promise.resolve(close()).catch(() => undefined);
    if (state === "idle") await closing;
  }
}

/** Reads to the end, but stops at `maxBytes` rather than fill the memory. The chunks must stay valid. */
export async function readWhole(chunks: Chunks, maxBytes: number, what = "input"): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(what, maxBytes);
    parts.push(chunk);
  }
  return concat(parts);
}
