import { declarationOn, METADATA } from "../classes/declarations.js";
import { checkedObjectOptions } from "../types/check-options.js";
import type { ClassOptions } from "../types/options.js";
import { descriptorOf, isTypeLike } from "../types/shorthands.js";
import type { ClassOf, Infer, Marked, TypeLike } from "../types/type.js";
import { need } from "./builder.js";
import { addStandardSchema } from "./standard.js";

// A standard field decorator reaches its class only through `context.metadata`, which compilers
// provide only if this symbol exists. No runtime has it yet.
(Symbol as { metadata?: symbol }).metadata ??= METADATA;

/** Values that a type encodes, which is a little more than it decodes to. */
type Encodable<S, T = Infer<S>> =
  | (S extends Marked<"defaulted"> ? undefined : never)
  | (T extends readonly unknown[] | Set<unknown> | Map<unknown, unknown> ? ReadonlyOf<T> : T);

type ReadonlyOf<T> =
  T extends Map<infer K, infer V> ? ReadonlyMap<K, V> : T extends Set<infer V> ? ReadonlySet<V> : Readonly<T>;

type Agreeing<S, Annotation> =
  unknown extends Infer<S>
    ? unknown
    : [Infer<S>, Annotation] extends [Annotation, Encodable<S>]
      ? unknown
      : { "the annotation must match the @field type, which is": Infer<S> };

/** What the standard decorator contexts of a field, accessor, getter and setter have in common. */
type MemberContext<Value> = {
  readonly kind: string;
  readonly access: { get?(object: never): Value; set?(object: never, value: Value): void };
};

/** The context is a standard decorator's; with `experimentalDecorators` the member's name stands there. */
type FieldDecorator<S> = <Annotation>(
  target: unknown,
  context: string | (MemberContext<Annotation> & Agreeing<S, Annotation>),
  descriptor?: unknown,
) => void;

interface Context {
  readonly kind: string;
  readonly name: string | symbol;
  readonly static?: boolean;
  readonly private?: boolean;
  readonly metadata?: object;
}

function metadataOf({ metadata }: Context): object {
  need(metadata, "standard decorators need decorator metadata: use TypeScript 5.2 or newer");
  return metadata as object;
}

let fieldsSoFar = 0;

/** Declares a field of a class, and its type. The field's initializer, if it has one, is its default. */
export function field<S extends TypeLike>(type: S): FieldDecorator<S> {
  const order = fieldsSoFar++;
  return (target, nameOrContext) => {
    const context = typeof nameOrContext === "object" ? (nameOrContext as unknown as Context) : undefined;
    const name = context?.name ?? nameOrContext;
    const isStatic = context ? context.static : typeof target === "function";
    const isUsable = typeof name === "string" && !isStatic && !context?.private && context?.kind !== "method";
    need(
      isUsable,
      `@field cannot declare ${String(name)}: it takes public instance fields and accessors with string names`,
    );
    const holder = context ? metadataOf(context) : (target as object).constructor;
    declarationOn(holder).fields.push({
      name: name as string,
      type: descriptorOf(type, `field "${name as string}"`),
      order,
    });
  };
}

/** Declares a class, with options for it and the types within it. */
export function serializable(options: ClassOptions = {}): (target: ClassOf, context?: unknown) => void {
  need(!isTypeLike(options), "@serializable needs its parentheses: write @serializable()");
  const checked = checkedObjectOptions(options, "class");
  return (target, context) => {
    declarationOn(context ? metadataOf(context as Context) : target).options = checked;
    addStandardSchema(target);
  };
}
