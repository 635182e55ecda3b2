import type { Path } from "../../core/errors/errors.js";
import type { Literal } from "../../core/types/descriptor.js";
import type { Form, Parts } from "./forms.js";
import type { Part, Rules } from "./shape.js";

/** Why what one type writes could fail, or change its meaning, when another reads it. */
export interface BreakingChange {
  /** The wire names that lead there. `"*"` stands for every item of a collection. */
  readonly path: (string | number)[];
  /** What would happen, and what to do about it. */
  readonly message: string;
}

/** The literals that a union has found in what is written, by their key or position. */
export type Pins = ReadonlyMap<string | number, Literal>;

export const NO_PINS: Pins = new Map();

/** A comparison of two shapes, as its parts for unions and containers see it. */
export interface Comparison {
  readonly writer: Parts;
  readonly reader: Parts;
  report(path: Path, problem: string, remedy: string): void;
  parts(written: Part, read: Part, path: Path): void;
  /** `rules` stand around the part that reads. */
  form(written: Form, read: Part, rules: readonly Rules[], path: Path, pins: Pins): void;
  /** Whether `form` would report nothing. With `keepsKeys`, a key that is dropped counts against it. */
  passes(written: Form, read: Part, rules: readonly Rules[], pins: Pins, keepsKeys: boolean): boolean;
  /** Whether a key that the reader ignores is a fault. */
  readonly keepsKeys: boolean;
}

export const MIGRATE = "raise the version and add a migration";
