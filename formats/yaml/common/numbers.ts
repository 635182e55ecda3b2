// Numbers whose text can be made again, so that it need not be kept for the few types that ask for it.
import { Spelled } from "../../tree.js";

/** An integer that is written in the usual way. */
export class Integer extends Spelled {
  constructor(readonly value: number) {
    super();
  }

  get mayBeString(): boolean {
    return true;
  }

  get text(): string {
    return String(this.value);
  }
}

/** A number with a point. Of its `count` digits, `head` holds the first nine, and `whole` stand before the point. */
export class Fraction extends Spelled {
  constructor(
    readonly value: number,
    private readonly head: number,
    private readonly tail: number,
    private readonly count: number,
    private readonly whole: number,
  ) {
    super();
  }

  get mayBeString(): boolean {
    return true;
  }

  get text(): string {
    const { value, head, tail, count, whole } = this;
    const digits =
      String(head).padStart(Math.min(count, 9), "0") + (count > 9 ? String(tail).padStart(count - 9, "0") : "");
    return `${value < 0 || Object.is(value, -0) ? "-" : ""}${digits.slice(0, whole)}.${digits.slice(whole)}`;
  }
}
