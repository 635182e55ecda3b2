import { isWellFormed } from "../../../../formats/bytes/utf8.js";
import type { CountedWriter } from "../../../../formats/counted/writer.js";
import type { Tree } from "../../../../formats/tree.js";
import { LONE_SURROGATE } from "../../../core/interpret/wording.js";
import { compareDecimals } from "../../../core/types/decimal.js";
import type { Float, Opening, Scalar } from "../values.js";
import { Writer } from "./writer.js";

/** What the binary formats share. */
export abstract class CountedTarget extends Writer {
  protected abstract readonly writer: CountedWriter;

  open(at: number, { isMap, length }: Opening): number {
    return isMap ? this.writer.openMap(at, length) : this.writer.openList(at, length);
  }

  item(at: number): number {
    return at;
  }

  key(at: number, key: Scalar): number {
    return this.scalar(at, key);
  }

  close(at: number): number {
    return at;
  }

  protected plain(at: number, value: Tree): number {
    if (typeof value === "string" && !isWellFormed(value)) this.reporter.refuse(LONE_SURROGATE);
    return this.writer.tree(at, value);
  }

  protected doubleOf({ text }: Float): number {
    const value = Number(text);
    if (String(value) !== text) {
      if (!Number.isFinite(value)) this.reporter.refuse("a number is too large for a double");
      if (compareDecimals(text, String(value)) !== 0) this.reporter.note("digits");
      // 1.10 may be a version, or a price.
      else if (/\.\d+0(?!\d)/.test(text)) this.reporter.note("trailingZero");
    }
    return value;
  }
}
