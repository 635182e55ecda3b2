import { BREAK } from "../cbor/scalars.js";
import { binarySequence, CountingSplitter, type Framing } from "./framing.js";

/** A record ends early at a marker that cannot be measured. */
class ItemSplitter extends CountingSplitter {
  constructor(private readonly maxDepth: number) {
    super();
  }

  protected stepOverHead(bytes: Uint8Array): boolean {
    const marker = bytes[this.pos] as number;
    const [major, info] = [marker >> 5, marker & 31];
    const width = info < 24 || info > 27 ? 0 : 1 << (info - 24);
    if (this.pos + width >= bytes.length) return false;
    let argument = width > 0 ? 0 : info;
    for (let index = 1; index <= width; index++) argument = argument * 256 + (bytes[this.pos + index] as number);
    this.pos += 1 + width;
    const left = Math.max(this.itemsLeft - 1, 0);
    if (info < 28) {
      if (major === 2 || major === 3) this.pos += argument;
      this.itemsLeft = left + (major === 4 ? argument : major === 5 ? argument * 2 : major === 6 ? 1 : 0);
    } else if (marker === BREAK && this.itemsLeft === 0) this.itemsLeft = this.outer.pop() as number;
    else {
      const opens = info === 31 && major >= 2 && major <= 5 && this.outer.length <= this.maxDepth + 1;
      if (opens) this.outer.push(left);
      else this.outer.length = 0;
      this.itemsLeft = 0;
    }
    return true;
  }
}

/** RFC 8742. */
export const cborSequence: Framing = /* @__PURE__ */ binarySequence(({ maxDepth }) => new ItemSplitter(maxDepth));
