import { typeFrom } from "../../core/declare/builder.js";
import { t } from "../../core/declare/t.js";
import { remembered } from "../../core/support/remembered.js";
import { descriptorOf } from "../../core/types/shorthands.js";
import type { TypeLike } from "../../core/types/type.js";

// The code that is generated, as data. It is printed for the file, and evaluated to learn whether it is a sound type.

/** One TypeScript type's expression, which is declared as a constant if it has a name or several uses. */
export interface Shape {
  expression: Expression;
  /** The name of the TypeScript type in the generated file, once it has one. */
  text: string;
  /** For a type that is not exported: how it is reached from one that is. */
  readonly origin?: (() => string) | undefined;
  /** What its constant would be called, without the suffix. */
  readonly hint: string;
  /** Whether it is exported, or is an object or union that has a name of its own. */
  isNamed: boolean;
  isExported: boolean;
  uses: number;
}

/** Whether its members have to be tried in turn is known only once every type has been read. */
export interface Union {
  readonly kind: "union";
  readonly items: Expression[];
  isTried: boolean;
}

export type Expression =
  | Union
  | { readonly kind: "shape"; readonly shape: Shape }
  /** Source text, and a value that does for it when evaluating. */
  | { readonly kind: "code"; readonly text: string; readonly value: unknown }
  | { readonly kind: "call"; readonly on: Expression; readonly method: string; readonly args: readonly Expression[] }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | {
      readonly kind: "fields";
      readonly entries: readonly (readonly [string, Expression])[];
      readonly satisfies?: () => string;
    }
  /** A rule's function, which evaluating need not run. */
  | { readonly kind: "predicate"; readonly parameter: string; readonly body: Expression }
  /** For a TypeScript type that says more than any of ours infers, such as a brand. */
  | { readonly kind: "cast"; readonly inner: Expression; readonly to: () => string };

export const code = (text: string, value: unknown): Expression => ({ kind: "code", text, value });
export const data = (value: unknown): Expression => code(JSON.stringify(value), value);
export const list = (items: readonly Expression[]): Expression => ({ kind: "list", items });
export const cast = (inner: Expression, to: () => string): Expression => ({ kind: "cast", inner, to });
export const method = (on: Expression, name: string, ...args: Expression[]): Expression => ({
  kind: "call",
  on,
  method: name,
  args,
});

/** A member of `t`, or a call of one. */
export const builtIn = (name: keyof typeof t): Expression => code(`t.${name}`, t[name]);
export const made = (name: keyof typeof t, ...args: Expression[]): Expression => method(code("t", t), name, ...args);

const types = new WeakMap<Shape, unknown>();

export function evaluate(expression: Expression): unknown {
  switch (expression.kind) {
    case "shape": {
      const { shape } = expression;
      return remembered(types, shape, () => t.lazy(() => evaluate(shape.expression) as TypeLike));
    }
    case "code":
      return expression.value;
    case "call":
      return (evaluate(expression.on) as Record<string, CallableFunction>)[expression.method]?.(
        ...expression.args.map(evaluate),
      );
    case "list":
      return expression.items.map(evaluate);
    case "union":
      return typeFrom({
        kind: "union",
        members: expression.items.map((item) => descriptorOf(evaluate(item))),
        match: "needed",
      });
    case "fields":
      return Object.fromEntries(expression.entries.map(([name, field]) => [name, evaluate(field)]));
    case "predicate":
      return () => true;
    case "cast":
      return evaluate(expression.inner);
  }
}
