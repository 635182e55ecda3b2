import type { WireKeys } from "../../../../formats/wire-keys.js";
import type { Plan } from "../../plan/plan.js";
import type { Literal, ScalarName } from "../../types/descriptor.js";
import type { Walk } from "../walk.js";

/** Generates the reading of the value at `at`. Only a tree has names for its parts; bytes are read in order. */
export type Take = (at: string) => void;

export type Entry = (key: string, at: string) => void;

export interface KnownKey {
  readonly key: string;
  readonly take: Take;
}

/** Where generated code gets what it reads: a tree, or the bytes of a format. `depth` is an expression. */
export interface Source {
  /** An expression for the value if it plainly is this scalar, else undefined with nothing consumed. */
  scalar(name: ScalarName, at: string): string | undefined;
  /** The same, for one of some strings. */
  oneOf(values: readonly string[], at: string): string;
  tree(at: string, depth: string): string;
  /** The same where no list or map is of use. */
  readScalar(at: string, depth: string): string;
  skip(at: string, depth: string): void;
  /** An expression that hands the value to the interpreter. */
  interpreted(plan: Plan, at: string, depth: string): string;
  /** A condition that consumes a null, if that is next. */
  takeNull(at: string): string;
  /** A condition that consumes the undefined of msgpackr, if that is next. */
  takeUndefined(at: string): string;
  /** An expression for the wire kind that is next, where that is plain to see. */
  kind(at: string): string;
  /** What stands for `at` where a scalar's spelling is of no matter. */
  unwrapped(at: string): string;
  /** An expression for the scalar at a key or position of the next container, which consumes nothing. */
  peek(at: string, where: string | number, likely: readonly Literal[], depth: string): string;
  /** An expression for the index of one of these keys that the next map has, or -1, which consumes nothing. */
  peekKey(at: string, keys: readonly string[], depth: string): string;
  /** An expression for a short list of floats if that is next, else undefined with nothing consumed. */
  readonly floats?: string | undefined;
  /** Reads a list into a new array, and returns its name. `item` returns the name of each value. */
  list(at: string, item: (at: string) => string): string;
  /** Reads as many of a list's `first` items as there are, and each one after them with `rest`. */
  row(at: string, first: readonly Take[], rest: Take): void;
  /** Reads a map's known keys. Each other key goes to `others`, if that is given. */
  fields(
    at: string,
    knownKeys: readonly KnownKey[],
    others: Entry | undefined,
    depth: string,
    wireKeys?: WireKeys,
  ): void;
  /** Reads each entry of a map. */
  entries(at: string, entry: Entry): void;
}

/** The walk for reading, as its parts for objects and unions see it. The value at `at` goes into the variable `target`. */
export interface Reading extends Walk {
  readonly source: Source;
  read(plan: Plan, at: string, depth: number, target: string): void;
  ifCompiled(plan: Plan, at: string, depth: number, compiled: () => void, otherwise: () => void): void;
  readByInterpreter(plan: Plan, at: string, depth: number, target: string): void;
}
