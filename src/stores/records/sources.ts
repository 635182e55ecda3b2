import type { Chunks } from "../../../compression/chunks.js";
import { joined } from "../../../compression/chunks.js";
import { Gathered } from "../../../compression/concat.js";
import { tooLarge } from "../../../formats/fault.js";

/** A web stream, also of a host or a set of types in which those are not async iterables. */
export interface WebStream<T> {
  getReader(): { read(): Promise<{ done: boolean; value?: T | undefined }>; cancel(): Promise<void> };
}

type AsyncSource<T> = AsyncIterable<T> | WebStream<T>;
export type Source<T = unknown> = Iterable<T> | AsyncSource<T>;

/** A source that is ours. It can be closed at any time, and any number of times. */
export type Owned<T> = (Iterable<T> | AsyncIterable<T>) & { close(): Promise<void> };

/** What a read of a source gives once its owner has closed it. */
export const CLOSED: Error = /* @__PURE__ */ new Error("the source has been closed");
const DONE = { done: true, value: undefined } as const;
const ignore = (): void => undefined;

const isAsync = <T>(source: Source<T>): source is AsyncSource<T> =>
  Symbol.asyncIterator in source || "getReader" in source;

export function isSource(source: unknown): source is Source {
  return typeof source === "object" && source !== null && (Symbol.iterator in source || isAsync(source as Source));
}

/** The iterators of streams close only after a waiting read, which may never end, so streams are closed directly. */
function open<T>(source: AsyncSource<T>): { next(): Promise<{ done?: boolean; value?: T }>; close(): unknown } {
  if ("getReader" in source) {
    const reader = source.getReader();
    const next = (): Promise<{ done: boolean; value?: T }> =>
      // As in `for await` over a list, an item may be a promise.
      reader.read().then(async ({ done, value }) => ({ done, value: await value }));
    return { next, close: () => reader.cancel() };
  }
  const iterator = source[Symbol.asyncIterator]();
  const node = source as Partial<
    Record<"pipe" | "on" | "destroy" | "question" | "close", (...args: unknown[]) => void>
  >;
  function close(): unknown {
    // readline's iterator leaves the interface open.
    if (node.question) node.close?.();
    if (!node.pipe || !node.destroy) return iterator.return?.();
    node.on?.("error", ignore);
    return node.destroy();
  }
  return { next: () => iterator.next(), close };
}

function ownAsync<T>(source: AsyncSource<T>, signal: AbortSignal | undefined): AsyncIterable<T> & Owned<T> {
  const { next, close } = open(source);
  let state: "idle" | "waiting" | "ended" = "idle";
  let stopped: { readonly reason: unknown; readonly closing: unknown } | undefined;
  let interrupt: (reason: unknown) => void = ignore;
  const onAbort = (): void => stop(signal?.reason);

  function end(): void {
    state = "ended";
    signal?.removeEventListener("abort", onAbort);
  }

  function stop(reason: unknown): void {
    if (state === "ended") return;
    const wasIdle = state === "idle";
    end();
    interrupt(reason);
    const closing = (async () => close())().catch(ignore);
    stopped = { reason, closing: wasIdle && closing };
  }

  const read = (): Promise<IteratorResult<T>> =>
    new Promise((resolve, reject) => {
      if (state === "ended") return stopped ? reject(stopped.reason) : resolve(DONE);
      state = "waiting";
      interrupt = reject;
      Promise.resolve(next()).then((step) => {
        if (step.done) end();
        else if (state === "waiting") state = "idle";
        resolve(step as IteratorResult<T>);
      }, stop);
    });

  async function finish(): Promise<void> {
    stop(CLOSED);
    await stopped?.closing;
  }

  if (signal?.aborted) onAbort();
  else signal?.addEventListener("abort", onAbort);
  // Until its first read, a Node stream or a generator around one hears neither of items nor of errors.
  let first = "getReader" in source ? undefined : read();
  first?.catch(ignore);
  const iterator: AsyncIterator<T> = {
    next() {
      const step = (!stopped && first) || read();
      first = undefined;
      return step;
    },
    return: () => finish().then(() => DONE),
  };
  return { [Symbol.asyncIterator]: () => iterator, close: finish };
}

function ownPlain<T>(source: Iterable<T>): Owned<T> {
  let iterator: Iterator<T> | undefined = source[Symbol.iterator]();
  const guarded = {
    next(): IteratorResult<T> {
      if (!iterator) throw CLOSED;
      const step = iterator.next();
      if (step.done) iterator = undefined;
      return step;
    },
    return(): IteratorResult<T> {
      const open = iterator;
      iterator = undefined;
      open?.return?.();
      return DONE;
    },
  };
  // Not at once, since a generator that aborts its own reader is still running.
  return { [Symbol.iterator]: () => guarded, close: () => Promise.resolve().then(guarded.return).then(ignore, ignore) };
}

/** Takes a source over now. An abort closes an async one, and also ends the wait for one that has stalled. */
export function own<T>(source: Source<T>, signal?: AbortSignal): Owned<T> {
  return isAsync(source) ? ownAsync(source, signal) : ownPlain(source);
}

/** What `prepare` gives. If it throws, the source is closed unread. */
export function closingOnFailure<R>(source: unknown, prepare: () => R): R {
  try {
    return prepare();
  } catch (error) {
    if (isSource(source))
      (async () => (isAsync(source) ? open(source).close() : ownPlain(source).close()))().catch(ignore);
    throw error;
  }
}

/** The items of a source that is taken over only once they are asked for. */
export async function* itemsOf<T>(source: AsyncSource<T>, signal?: AbortSignal): AsyncGenerator<T, void> {
  const items = ownAsync(source, signal);
  try {
    yield* items;
  } finally {
    await items.close();
  }
}

/** Reads to the end, but stops at `maxBytes` rather than fill the memory. The chunks must stay valid. */
export function readWhole(chunks: Chunks, maxBytes: number, what = "input"): Promise<Uint8Array> {
  return joined(chunks, new Gathered(maxBytes, (most) => tooLarge(what, most)));
}
