import { isWellFormed } from "../../../formats/bytes/utf8.js";
import { isPlainObject, type Properties } from "../../../formats/tree.js";
import { VERSION_KEY } from "../plan/plan.js";
import { checkAtDeclaration } from "../plan/planner.js";
import { ANYTHING, checkOptions, oneOf, TEXT } from "../types/check-options.js";
import type { Conversion, Descriptor, UnionDescriptor } from "../types/descriptor.js";
import { ANY, descriptorOf } from "../types/shorthands.js";
import type { FieldTypes, Flat, Infer, Type, TypeLike } from "../types/type.js";
import { need, typeFrom } from "./builder.js";

/** An instance is known by its class; a plain object has to carry its tag. */
type WithTag<Value, Key extends string, Name> =
  Value extends Record<string, unknown> ? Flat<{ [K in Key]: Name extends number ? `${Name}` : Name } & Value> : Value;

type InferTagged<Members, Key extends string> = {
  [Name in keyof Members]: WithTag<Infer<Members[Name]>, Key, Name>;
}[keyof Members];

type InferOthers<Key extends string, Name> = Name extends string ? WithTag<{ raw: unknown }, Key, Name> : never;

/** Nothing is inferred through this. The built-in `NoInfer` would need TypeScript 5.4. */
type Fixed<T> = [T][T extends unknown ? 0 : never];

/** The member for the tags that no other has. It holds the whole of what was read. */
function othersMember(key: string, name: string): Descriptor {
  const conversion: Conversion = {
    name: "object",
    takesOthersAt: key,
    is: (value) => (value as Properties | undefined)?.[key] === name,
    encode: (value) => (value as Properties).raw,
    decode: (raw) => ({ [key]: name, raw }),
  };
  return { kind: "custom", wire: ANY, conversion };
}

function union<const Members extends readonly TypeLike[], Fallback extends TypeLike = never>(
  members: Members,
  options?: { readonly fallback?: Fallback; readonly match?: "first" },
): Type<Infer<Members[number]> | Infer<Fallback>>;
function union<
  Members extends FieldTypes,
  Key extends string = "type",
  Fallback extends TypeLike = never,
  Others extends string = never,
>(
  members: Members,
  options?: { readonly tag?: Key; readonly fallback?: Fallback; readonly others?: Others },
): Type<InferTagged<Members, Key> | Infer<Fallback> | InferOthers<Key, Fixed<Others>>>;
function union(
  members: object,
  options: { tag?: string; fallback?: TypeLike; match?: "first"; others?: string } = {},
): Type<unknown> {
  const isNamed = isPlainObject(members);
  need(isNamed || Array.isArray(members), "t.union takes a list of types, or an object of them by tag");
  checkOptions(options, { tag: TEXT, fallback: ANYTHING, match: oneOf("first"), others: TEXT });
  const { tag: key = "type", fallback, match, others } = options;
  need(
    isNamed || (options.tag ?? others) === undefined,
    'a union with a tag or "others" names its members: t.union({ cat: Cat }, { tag })',
  );
  const names = Object.keys(members);
  need(names.length > 0, "t.union needs at least one member");
  need(key !== "__proto__" && key !== VERSION_KEY, `"${key}" cannot be a union's tag`);
  need([key, ...names].every(isWellFormed), "a union's tags must be well-formed strings");

  const types = Object.values(members).map((member, index) =>
    descriptorOf(member, `member ${names[index]} of t.union`),
  );
  if (others !== undefined) {
    need(
      !names.includes(others) && key !== "raw",
      'option "others" takes a name that no member has, and a tag other than "raw"',
    );
    types.push(othersMember(key, others));
  }
  const descriptor: UnionDescriptor = {
    kind: "union",
    members: types,
    tag: isNamed ? { key, values: names } : undefined,
    fallback: fallback && descriptorOf(fallback, "the fallback of t.union"),
    match,
  };
  checkAtDeclaration(descriptor);
  return typeFrom(descriptor);
}

export const unions = { union };
