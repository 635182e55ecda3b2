import type { Properties, Tree } from "../../../formats/tree.js";
import { isInherited } from "../../../formats/tree.js";
import { declarationOn } from "../classes/declarations.js";
import type { Bytes, BytesLike } from "../coding/bytes.js";
import type { Options } from "../coding/pipeline.js";
import { interpreter } from "../features/interpreter.js";
import { defaultMaker } from "../interpret/defaults.js";
import type { Default } from "../plan/plan.js";
import { defaultedFields } from "../plan/planner.js";
import { checkedObjectOptions } from "../types/check-options.js";
import type { Fields } from "../types/descriptor.js";
import type { ClassOptions } from "../types/options.js";
import { fieldsOf } from "../types/shorthands.js";
import type { ClassOf, FieldTypes, Flat, InferFields, Marked, StandardProps } from "../types/type.js";
import { need } from "./builder.js";
import { addStandardSchema } from "./standard.js";

/** The methods of a model's instances. */
export interface ModelInstance<CallOptions = Options> {
  /** Turns this instance into bytes. */
  encode(options?: CallOptions): Bytes;
  /** Turns this instance into a plain tree. */
  serialize(options?: CallOptions): Tree;
}

/** The class that `Model` returns, whose constructor takes `Given` and whose instances have `Values`. */
export interface ModelClass<Values, Given, CallOptions = Options> {
  new (
    ...fields: Partial<Given> extends Given ? [fields?: Given] : [fields: Given]
  ): Values & ModelInstance<CallOptions>;
  readonly prototype: Values & ModelInstance<CallOptions>;
  /** The Standard Schema interface: a tree goes in, an instance comes out. */
  readonly "~standard": StandardProps<Values & ModelInstance<CallOptions>>;
  /** Turns bytes into an instance. */
  decode<T>(this: ClassOf<T>, bytes: BytesLike, options?: CallOptions): T;
  /** Turns a plain tree into an instance. */
  deserialize<T>(this: ClassOf<T>, tree: unknown, options?: CallOptions): T;
}

type Defaulted<F> = { [K in keyof F]: F[K] extends Marked<"defaulted"> ? K : never }[keyof F];
type GivenFields<F> = Flat<InferFields<Omit<F, Defaulted<F>>> & Partial<InferFields<Pick<F, Defaulted<F>>>>>;

type Defaults = (readonly [name: string, make: () => unknown])[];

/** Plans only the fields that have defaults: another may need a codec's converters to be a type at all. */
function defaultsOf(types: Fields, { converters }: ClassOptions): Defaults {
  return defaultedFields(types, { converters }).map((field) => [
    field.name,
    defaultMaker(field.default as Default, field.plan, interpreter),
  ]);
}

function gives(given: Properties, name: string): boolean {
  return given[name] !== undefined && (Object.hasOwn(given, name) || !isInherited(name));
}

function fill(instance: Properties, names: readonly string[], given: Properties | undefined, defaults: Defaults): void {
  if (given) for (const name of names) if (gives(given, name)) instance[name] = given[name];
  for (const [name, make] of defaults) if (!given || !gives(given, name)) instance[name] = make();
}

/** The type of an entry's `Model`. */
export type ModelFunction<CallOptions> = <F extends FieldTypes>(
  fields: F,
  options?: ClassOptions,
) => ModelClass<InferFields<F>, GivenFields<F>, CallOptions>;

/** The functions that a model's methods call. */
type Calls = Record<
  "encode" | "decode" | "serialize" | "deserialize",
  (input: never, type: never, options: never) => unknown
>;
type Call = (input: unknown, type: unknown, options: unknown) => never;

/** Each entry has a `Model` of its own, so that none brings in another's format. */
export function modelFunction<CallOptions>(calls: Calls): ModelFunction<CallOptions> {
  return (fields, options = {}) => modelOf(fields, options, calls as Record<keyof Calls, Call>) as never;
}

function modelOf(fields: FieldTypes, options: ClassOptions, calls: Record<keyof Calls, Call>): unknown {
  const { encode, decode, serialize, deserialize } = calls;
  const types = fieldsOf(fields);
  need(
    !types.has("encode") && !types.has("serialize"),
    'a model has methods "encode" and "serialize"; use alias() for such a field',
  );
  const names = [...types.keys()];
  // Found at the first construction, by when lazy types can be resolved.
  let defaults: Defaults | undefined;
  function findDefaults(): Defaults {
    // Planning a model that contains itself may construct one, which must not start planning again.
    defaults = [];
    try {
      return defaultsOf(types, options);
    } finally {
      defaults = undefined;
    }
  }

  class Base {
    constructor(given: Properties | undefined = undefined) {
      defaults ??= findDefaults();
      // Decoding gives nothing, and is spared the call where there is nothing to do.
      if (given || defaults.length > 0) fill(this as Properties, names, given, defaults);
    }

    static decode(this: ClassOf, bytes: BytesLike, callOptions?: unknown): unknown {
      // biome-ignore lint/complexity/noThisInStatic: the subclass is the type
      return decode(bytes, this, callOptions);
    }

    static deserialize(this: ClassOf, tree: unknown, callOptions?: unknown): unknown {
      // biome-ignore lint/complexity/noThisInStatic: the subclass is the type
      return deserialize(tree, this, callOptions);
    }

    encode(callOptions?: unknown): Bytes {
      return encode(this, this.constructor, callOptions);
    }

    serialize(callOptions?: unknown): Tree {
      return serialize(this, this.constructor, callOptions);
    }
  }

  const declaration = declarationOn(Base);
  declaration.isModel = true;
  declaration.options = checkedObjectOptions(options, "class");
  declaration.fields.push(...[...types].map(([name, type], order) => ({ name, type, order })));
  addStandardSchema(Base);
  return Base;
}
