import { chunkView } from "./output.js";

/** These write constant bytes that are given as little-endian words, of which the last may overlap the first. */
function makeWriters(view: DataView) {
  return {
    Bytes(at: number, length: number, upToThree: number): number {
      view.setInt32(at, upToThree, true);
      return at + length;
    },
    Ints(at: number, length: number, first: number, last: number): number {
      view.setInt32(at, first, true);
      view.setInt32(at + length - 4, last, true);
      return at + length;
    },
    Doubles2(at: number, length: number, first: number, last: number): number {
      view.setFloat64(at, first, true);
      view.setFloat64(at + length - 8, last, true);
      return at + length;
    },
    Doubles4(at: number, length: number, first: number, second: number, third: number, last: number): number {
      view.setFloat64(at, first, true);
      view.setFloat64(at + 8, second, true);
      view.setFloat64(at + length - 16, third, true);
      view.setFloat64(at + length - 8, last, true);
      return at + length;
    },
  };
}

export const wordWriters: ReturnType<typeof makeWriters> = /* @__PURE__ */ makeWriters(chunkView);
