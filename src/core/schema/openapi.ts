import { remembered } from "../support/remembered.js";
import type { JsonSchema } from "./keywords.js";

/** The keywords of draft 2020-12 that we write, and that OpenAPI 3.0 lacks or takes in another form. */
interface Draft extends JsonSchema {
  readonly $ref?: string;
  readonly $defs?: Record<string, Draft>;
  readonly type?: string | string[];
  readonly enum?: unknown[];
  readonly anyOf?: Draft[];
  readonly allOf?: Draft[];
  readonly items?: Draft | false;
  readonly prefixItems?: Draft[];
  readonly properties?: Record<string, Draft>;
  readonly propertyNames?: { readonly enum?: string[] };
  readonly additionalProperties?: Draft | false;
  readonly required?: string[];
}

const EXCLUSIVE_BOUNDS = [
  ["exclusiveMinimum", "minimum", 1],
  ["exclusiveMaximum", "maximum", -1],
] as const;

function converted(schema: Draft, nameOf: (ref: string) => string | number): JsonSchema {
  const convert = (part: Draft): JsonSchema => converted(part, nameOf);
  const { $schema, $defs, $ref, const: only, contentEncoding, prefixItems = [], propertyNames, ...kept } = schema;
  const { items, properties, additionalProperties: others, required, anyOf, allOf } = kept;
  const reference = $ref && { $ref: `#/definitions/${nameOf($ref)}` };
  if (reference && Object.keys(kept).length === 0) return reference;

  const values = kept.type === "null" ? [null] : only === undefined ? kept.enum : [only];
  const [kind = "object", otherKind] = new Set(values?.flatMap((value) => (value === null ? [] : typeof value)));
  const hasOneKind = values && !otherKind && !values.some(Array.isArray);
  const [type, orNull] = [hasOneKind ? kind : kept.type].flat();
  const result: JsonSchema = {
    ...kept,
    type,
    // This keyword counts only beside a type.
    nullable: (type && (orNull || values?.includes(null)) && true) || undefined,
    enum: values,
    anyOf: anyOf?.map(convert),
    // What stands beside a reference is ignored.
    allOf: reference ? [reference, ...(allOf ?? []).map(convert)] : allOf?.map(convert),
    required: required?.length ? required : undefined,
    properties: properties && Object.fromEntries(Object.entries(properties).map(([key, one]) => [key, convert(one)])),
    additionalProperties: others && convert(others),
  };
  if (contentEncoding) result.format = "byte";
  if (others && propertyNames?.enum) {
    result.properties = Object.fromEntries(propertyNames.enum.map((key) => [key, result.additionalProperties]));
    result.additionalProperties = false;
  }
  if (type === "array") {
    // There are no positions, so each item may be what any of them takes.
    const choices = items === undefined ? [] : [...prefixItems, ...(items ? [items] : [])].map(convert);
    result.items = choices.length > 1 ? { anyOf: choices } : (choices[0] ?? {});
    if (items === false) result.maxItems = Math.min(prefixItems.length, Number(kept.maxItems ?? Infinity));
  }
  for (const [exclusive, inclusive, sign] of EXCLUSIVE_BOUNDS) {
    const bound = kept[exclusive] as number | undefined;
    const counts = bound !== undefined && !(sign * (kept[inclusive] as number) > sign * bound);
    result[exclusive] = counts || undefined;
    if (counts) result[inclusive] = bound;
  }
  return result;
}

/** FNV-1a, with two multipliers for 64 bits. */
function hashOf(text: string): string {
  const lane = (multiplier: number): string => {
    let hash = 0x811c9dc5;
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), multiplier);
    return (hash >>> 0).toString(36);
  };
  return lane(0x1000193) + lane(0x5bd1e995);
}

/** The OpenAPI 3.0 form of one of our schemas. A document has one table for all definitions, so each is named by its content. */
export function asOpenApi(root: Draft): JsonSchema {
  const byRef = new Map(Object.entries(root.$defs ?? {}).map(([name, one]) => [`#/$defs/${name}`, one]));
  const names = new Map<string, string>();
  const nameOf = (ref: string): string =>
    remembered(names, ref, () => {
      // The content includes all that it refers to, numbered from here, so that the name is the same in any schema.
      const reached = [ref];
      const numberOf = (inner: string): number => reached.indexOf(inner) + 1 || reached.push(inner);
      let text = "";
      for (const one of reached) text += JSON.stringify(converted(byRef.get(one) as Draft, numberOf));
      return `type_${hashOf(text)}`;
    });
  const definitions = Object.fromEntries([...byRef].map(([ref, one]) => [nameOf(ref), converted(one, nameOf)]));
  return { ...converted(root, nameOf), ...(byRef.size > 0 && { definitions }) };
}
