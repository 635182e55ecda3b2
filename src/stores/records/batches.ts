import { type Chunks, FLUSH } from "../../../compression/chunks.js";
import { Pace } from "../../../compression/pace.js";
import { allocate } from "../../../formats/bytes/buffer.js";

const CHUNK_SIZE = 64 * 1024;

/** Copies small pieces into chunks that are worth a write. No byte is written twice, so the chunks stay valid. */
class Batch {
  /** The batch stands at its start. */
  private room: Uint8Array = allocate(0);
  private size = 0;
  private readonly pace = new Pace();
  private isPauseDue = false;

  /** Says whether it is time for `attend`. */
  add(pieces: readonly Uint8Array[]): boolean {
    const before = this.size;
    for (const piece of pieces) {
      if (piece.length === 0) continue;
      if (this.size + piece.length > this.room.length) this.makeRoom(piece.length);
      this.room.set(piece, this.size);
      this.size += piece.length;
    }
    this.isPauseDue = this.pace.isDue(this.size - before);
    return this.isPauseDue || this.size >= CHUNK_SIZE;
  }

  /** Lets the event loop run, and passes on a full batch. */
  async *attend(): Chunks {
    if (this.isPauseDue) await this.pace.pause();
    if (this.size >= CHUNK_SIZE) yield* this.take();
  }

  *take(): Iterable<Uint8Array> {
    const chunk = this.room.subarray(0, this.size);
    this.room = this.room.subarray(this.size);
    this.size = 0;
    if (chunk.length > 0) yield chunk;
  }

  private makeRoom(more: number): void {
    const batch = this.room.subarray(0, this.size);
    this.room = allocate(this.size + more + Math.max(this.size, CHUNK_SIZE));
    this.room.set(batch);
  }
}

type Items<T> = Iterable<T> | AsyncIterable<T>;
type PiecesOf<T> = (item: T) => readonly Uint8Array[];

/** Chunks for a file. Items are taken only as chunks are asked for. */
export async function* inChunks<T>(items: Items<T>, piecesOf: PiecesOf<T>, batch: Batch = new Batch()): Chunks {
  // Awaiting each item of a plain iterable would cost more than encoding it.
  if (Symbol.asyncIterator in items) {
    for await (const item of items) if (batch.add(piecesOf(item))) yield* batch.attend();
  } else for (const item of items) if (batch.add(piecesOf(item))) yield* batch.attend();
  yield* batch.take();
}

/** Tells when a wait has outlasted some milliseconds, or with none a turn of the event loop. One timer serves all the waits until then. */
class Lull {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private report: (isLull: boolean) => void = () => undefined;

  constructor(private readonly patience: number) {}

  outlasts(wait: Promise<unknown>): Promise<boolean> {
    this.timer ??= setTimeout(() => this.report(true), this.patience);
    return new Promise((resolve, reject) => {
      this.report = resolve;
      wait.then(() => resolve(false), reject);
    });
  }

  reset(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}

async function* flushedAtLulls<T>(
  items: AsyncIterable<T>,
  piecesOf: PiecesOf<T>,
  batch: Batch,
  end: Uint8Array,
  lull: Lull,
): Chunks {
  const iterator = items[Symbol.asyncIterator]();
  let isWaiting = false;
  try {
    for (let step = await iterator.next(); !step.done; ) {
      if (batch.add(piecesOf(step.value))) {
        lull.reset();
        yield* batch.attend();
      }
      const next = iterator.next();
      isWaiting = true;
      if (await lull.outlasts(next)) {
        lull.reset();
        batch.add([end]);
        yield* batch.take();
        yield FLUSH;
      }
      step = await next;
      isWaiting = false;
    }
    yield* batch.take();
  } finally {
    lull.reset();
    const closing = iterator.return?.().catch(() => undefined);
    if (!isWaiting) await closing;
  }
}

/**
 * Chunks for a reader who is waiting. Whenever the items take longer than `patience` to come, and before an error, all that
 * has been made is passed on, followed by `end`.
 */
export async function* inLiveChunks<T>(items: Items<T>, piecesOf: PiecesOf<T>, end: Uint8Array, patience = 0): Chunks {
  const batch = new Batch();
  let isStarted = false;
  const noting: PiecesOf<T> = (item) => {
    const pieces = piecesOf(item);
    isStarted = true;
    return pieces;
  };
  try {
    yield* Symbol.asyncIterator in items && Number.isFinite(patience)
      ? flushedAtLulls(items, noting, batch, end, new Lull(patience))
      : inChunks(items, noting, batch);
  } catch (error) {
    if (isStarted) yield* [...batch.take(), ...(end.length > 0 ? [end] : []), FLUSH];
    throw error;
  }
}
