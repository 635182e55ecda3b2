import { numberText } from "../../../formats/text.js";
import type { Change } from "./changes.js";

// A tree cannot tell 1.0 from 1, and reorders keys such as "404". These values say all that any format does.

/** A number that is no integer by its type, spelled as in JSON, or as `NaN`, `Infinity` or `-Infinity`. */
export class Float {
  constructor(readonly text: string) {}

  static of(value: number): Float {
    const text = Object.is(value, -0) ? "-0" : Number.isFinite(value) ? numberText(value) : String(value);
    return new Float(/^-?\d+$/.test(text) ? `${text}.0` : text);
  }
}

/** An extension of MessagePack, or a timestamp of any format. `bytes` are all of it, as MessagePack has it. */
export class Extension {
  constructor(
    readonly type: number,
    readonly data: Uint8Array,
    readonly bytes: Uint8Array,
  ) {}
}

/** A scalar that only YAML holds as it is spelled. Elsewhere it becomes `value`, which is a change. */
export class Verbatim {
  constructor(
    readonly text: string,
    readonly value: Scalar,
    readonly change: Change,
  ) {}
}

/** A simple value of CBOR other than false, true and null. */
export class Simple {
  constructor(readonly number: number) {}
}

/** A number here is an integer. */
export type Scalar = null | boolean | number | bigint | string | Uint8Array | Float | Extension | Verbatim | Simple;

/** The start of a list or map, whose items come next. */
export class Opening {
  constructor(
    readonly isMap: boolean,
    readonly length: number,
  ) {}
}

export class Tagged {
  constructor(
    readonly tag: string,
    readonly value: Scalar | Opening,
  ) {}
}

/** Where a cursor or a writer says what it could not keep. */
export interface Reporter {
  note(change: Change): void;
  refuse(reason: string): never;
}

/** Goes through one document, in the order in which it is written. */
export interface Cursor {
  key(): Scalar;
  value(): Scalar | Opening | Tagged;
  /** To be called after each item of a list or map. */
  afterItem(container: Opening, isLast: boolean): void;
  close(): void;
}

/** One value of a file, whose syntax has been checked. */
export interface Document {
  readonly kind: "list" | "map" | "scalar";
  cursor(reporter: Reporter): Cursor;
}

export const SAME_AS_TEXT = "two keys of a map are the same as strings";
