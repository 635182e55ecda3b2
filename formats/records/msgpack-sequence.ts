import { binarySequence, CountingSplitter, type Framing } from "./framing.js";

/** For the markers from 0xc4 on: the width of the size that follows, the other bytes, and what the size counts. */
type Layout = readonly [sizeWidth: number, fixedBytes: number, counts?: "bytes" | "items" | "entries"];

// biome-ignore format: one line for each family of markers
const LAYOUTS: readonly Layout[] = [
  [1, 0, "bytes"], [2, 0, "bytes"], [4, 0, "bytes"], // bin
  [1, 1, "bytes"], [2, 1, "bytes"], [4, 1, "bytes"], // ext
  [0, 4], [0, 8], // float
  [0, 1], [0, 2], [0, 4], [0, 8], [0, 1], [0, 2], [0, 4], [0, 8], // uint and int
  [0, 2], [0, 3], [0, 5], [0, 9], [0, 17], // fixext
  [1, 0, "bytes"], [2, 0, "bytes"], [4, 0, "bytes"], // str
  [2, 0, "items"], [4, 0, "items"], [2, 0, "entries"], [4, 0, "entries"], // array and map
];

class ValueSplitter extends CountingSplitter {
  protected stepOverHead(bytes: Uint8Array): boolean {
    const marker = bytes[this.pos] as number;
    if (marker < 0xc4 || marker >= 0xe0) {
      if (marker >= 0xa0 && marker < 0xc0) this.pos += marker & 0x1f;
      else if (marker >= 0x80 && marker < 0xa0) this.itemsLeft += (marker & 0x0f) * (marker < 0x90 ? 2 : 1);
      this.pos++;
      this.itemsLeft--;
      return true;
    }
    const [sizeWidth, fixedBytes, counts] = LAYOUTS[marker - 0xc4] as Layout;
    if (this.pos + sizeWidth >= bytes.length) return false;
    let size = 0;
    for (let index = 1; index <= sizeWidth; index++) size = size * 256 + (bytes[this.pos + index] as number);
    this.pos += 1 + sizeWidth + fixedBytes + (counts === "bytes" ? size : 0);
    this.itemsLeft += (counts === "entries" ? size * 2 : counts === "items" ? size : 0) - 1;
    return true;
  }
}

export const msgpackSequence: Framing = /* @__PURE__ */ binarySequence(() => new ValueSplitter());
