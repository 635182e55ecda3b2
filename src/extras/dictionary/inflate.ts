import type { Cursor } from "../../../compression/cursor.js";
import { Survey } from "../../../compression/zlib/survey.js";

/** From this length, a call of `copyWithin` is quicker than a loop. */
const LONG_COPY = 32;

/** Inflates a deflate stream into a window, behind the dictionary that fills it up to `start`. */
export class Inflation extends Survey {
  constructor(
    input: Cursor,
    private readonly window: Uint8Array,
    private readonly start: number,
    maxBytes: number,
  ) {
    super(input, start, Math.min(maxBytes, window.length - start));
  }

  protected override add(length: number, distance?: number, literal?: number): void {
    const { input, window } = this;
    const to = this.start + this.size;
    super.add(length);
    if (literal !== undefined) window[to] = literal;
    else if (distance === undefined) window.set(input.bytes.subarray(input.pos - length, input.pos), to);
    else if (length >= LONG_COPY && length <= distance) window.copyWithin(to, to - distance, to - distance + length);
    else for (let at = to; at < to + length; at++) window[at] = window[at - distance] as number;
  }
}
