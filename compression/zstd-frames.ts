import { CUT_SHORT, corrupt, TRAILING_BYTES } from "./fault.js";

// node:zlib may stop after the first frame, or take a cut one for whole, so the frames are found here.

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const RUN_BLOCK = 1;

type Step = readonly [action: "read" | "skip", size: number];

/** The layout of one frame. Each "read" is answered with the number that those bytes hold. */
function* layout(isFirst: boolean): Generator<Step, void, number> {
  const magic = yield ["read", 4];
  if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) {
    yield ["skip", yield ["read", 4]];
    return;
  }
  if (magic !== FRAME_MAGIC) throw corrupt("zstd", isFirst ? "incorrect header" : TRAILING_BYTES);
  const flags = yield ["read", 1];
  const isOneSegment = (flags >> 5) & 1;
  const sizeWidth = flags >> 6 ? 1 << (flags >> 6) : isOneSegment;
  yield ["skip", 1 - isOneSegment + ((1 << (flags & 3)) >> 1) + sizeWidth];
  for (let header = 0; (header & 1) === 0; ) {
    header = yield ["read", 3];
    yield ["skip", ((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3];
  }
  yield ["skip", flags & 4];
}

/** Cuts bytes that arrive piece by piece where their frames end. */
export class Frames {
  private steps = layout(true);
  private step = this.steps.next().value as Step;
  private taken = 0;
  private field = 0;
  private isBetween = false;

  *cut(chunk: Uint8Array): Iterable<{ readonly part: Uint8Array; readonly endsFrame: boolean }> {
    for (let start = 0, end = 0; start < chunk.length; start = end) {
      end = this.walk(chunk, start);
      yield { part: chunk.subarray(start, end), endsFrame: this.isBetween };
    }
  }

  end(): void {
    if (!this.isBetween) throw corrupt("zstd", CUT_SHORT);
  }

  /** Goes to the end of the frame or of the chunk, and returns that place. */
  private walk(chunk: Uint8Array, start: number): number {
    for (let at = start; ; ) {
      const [action, size] = this.step;
      const part = chunk.subarray(at, at + size - this.taken);
      if (action === "read") for (const byte of part) this.field += byte * 256 ** this.taken++;
      else this.taken += part.length;
      at += part.length;
      this.isBetween = false;
      if (this.taken < size) return at;

      const next = this.steps.next(this.field).value;
      this.isBetween = !next;
      if (!next) this.steps = layout(false);
      this.step = next ?? (this.steps.next().value as Step);
      this.taken = 0;
      this.field = 0;
      if (!next) return at;
    }
  }
}
