import type { WireKeys } from "../../../../formats/wire-keys.js";
import type { AnyPlan, Plan } from "../../plan/plan.js";
import type { Literal } from "../../types/descriptor.js";
import type { Walk } from "../walk.js";

/** Takes the expression that writes a value, or is its tree, and generates the statement for it. */
export type Put = (expression: string) => void;

export interface Item {
  /** A map's key or a list's index: known now, or an expression. */
  readonly key: string | number | { readonly expression: string };
  readonly write: (put: Put) => void;
}

export interface Container {
  add(item: Item): void;
  close(put: Put): void;
}

/** Where generated code puts what it writes: a tree, or the bytes of a format. */
export interface Sink {
  readonly hasIntegerKeys?: true | undefined;
  /** The expression for a value that has been checked to be of this kind. */
  scalar(kind: "string" | "int" | "number" | "boolean" | "date" | "tree", value: string): string;
  literal(value: Literal): string;
  /** The expression that hands a value to the interpreter, where the sink needs no tree of it. */
  readonly interpreted?: (plan: Plan, value: string, depth: string) => string;
  /** The expression for an untyped value, where the sink needs no tree of it. */
  readonly plain?: ((plan: AnyPlan, value: string, depth: string) => string) | undefined;
  /** Starts a container of `count` items, of which the `leading` ones are always there. */
  open(kind: "list" | "map", count: string, leading: readonly Item[], wireKeys?: WireKeys): Container;
}

/** The walk for writing, as its parts for objects and unions see it. `value` is the name of a variable. */
export interface Writing extends Walk {
  readonly sink: Sink;
  write(plan: Plan, value: string, depth: number, put: Put): void;
  /** The expression for the tree that the interpreter makes of a value. */
  treeOf(plan: Plan, value: string, depth: number): string;
  writeEntries(container: Container, plan: Plan, object: string, keys: string, depth: number): void;
  writeByInterpreter(plan: Plan, value: string, depth: number, put: Put): void;
}
