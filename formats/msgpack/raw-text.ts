import { FormatFault } from "../fault.js";
import { Spelled } from "../tree.js";

/** Stands in a tree for what holds a string that is no UTF-8. A type may drop it, but to look at it is an error. */
export class RawText extends Spelled {
  readonly text = undefined;
  readonly mayBeString = false;

  constructor(
    private readonly reason: string,
    private readonly offset: number,
  ) {
    super();
  }

  get value(): never {
    throw new FormatFault("syntax", { format: "MessagePack", reason: this.reason, offset: this.offset });
  }
}
