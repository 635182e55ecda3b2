/** The form of some JSON data, from which each library's own schema is made. */
export type Shape = { readonly isNullable: boolean } & (
  | { readonly kind: "null" | "string" | "int" | "number" | "boolean" | "any" | "date" }
  | { readonly kind: "array" | "record"; readonly item: Shape }
  | { readonly kind: "object"; readonly fields: readonly Field[] }
);

export interface Field {
  readonly name: string;
  readonly shape: Shape;
  readonly isOptional: boolean;
}

type Plain = Record<string, unknown>;

/** Objects are records where their keys are data: numbers, or too many to be names. */
const MOST_FIELDS = 100;

const kindOf = (value: unknown): string => (Array.isArray(value) ? "array" : typeof value);

/** The narrowest shape that all the values have. */
export function inferShape(all: readonly unknown[]): Shape {
  const values = all.filter((value) => value !== null);
  const isNullable = values.length < all.length;
  if (values.length === 0) return { kind: "null", isNullable: false };
  const kind = kindOf(values[0]);
  if (values.every((value) => value instanceof Date)) return { kind: "date", isNullable };
  if (values.some((value) => kindOf(value) !== kind)) return { kind: "any", isNullable: false };
  if (kind === "number") return { kind: values.every(Number.isSafeInteger) ? "int" : "number", isNullable };
  if (kind === "array") return { kind, item: inferShape(values.flat()), isNullable };
  if (kind !== "object") return { kind: kind as "string" | "boolean", isNullable };

  const objects = values as Plain[];
  const names = namesInOrder(objects);
  if (names.length > MOST_FIELDS || names.some((name) => /^\d+$/.test(name))) {
    return { kind: "record", item: inferShape(objects.flatMap(Object.values)), isNullable };
  }
  const fields = names.map((name) => {
    const present = objects.filter((object) => Object.hasOwn(object, name));
    return {
      name,
      shape: inferShape(present.map((object) => object[name])),
      isOptional: present.length < objects.length,
    };
  });
  return { kind, fields, isNullable };
}

/** A name that only some objects have goes after the one that it follows there. */
function namesInOrder(objects: readonly Plain[]): string[] {
  const names: string[] = [];
  const seen = new Set<string>();
  for (const object of objects) {
    Object.keys(object).forEach((name, index, keys) => {
      if (!seen.has(name)) names.splice(names.indexOf(keys[index - 1] as string) + 1, 0, name);
      seen.add(name);
    });
  }
  return names;
}

/** How one library says each part of a shape. */
export interface Vocabulary<Schema> {
  readonly scalars: Readonly<Record<"null" | "string" | "int" | "number" | "boolean" | "any", Schema>> & {
    readonly date?: Schema;
  };
  array(item: Schema): Schema;
  record(item: Schema): Schema;
  object(fields: Record<string, Schema>): Schema;
  nullable(schema: Schema): Schema;
  optional(schema: Schema): Schema;
}

export function schemaOf<Schema>(shape: Shape, words: Vocabulary<Schema>): Schema {
  if (shape.isNullable) return words.nullable(schemaOf({ ...shape, isNullable: false }, words));
  if ("item" in shape) return words[shape.kind](schemaOf(shape.item, words));
  if (shape.kind !== "object") return words.scalars[shape.kind] as Schema;
  const fields = shape.fields.map(({ name, shape: inner, isOptional }) => {
    const schema = schemaOf(inner, words);
    return [name, isOptional ? words.optional(schema) : schema];
  });
  return words.object(Object.fromEntries(fields));
}
