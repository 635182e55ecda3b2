import * as z from "zod/v4/core";
import { asBuffer, nodeBuffer } from "../../../formats/bytes/buffer.js";
import { builtinTag } from "../../../formats/tree.js";
import { typeOfClass } from "../../core/classes/meaning.js";
import { isLiteral, scalars } from "../../core/declare/scalars.js";
import type { Path } from "../../core/errors/errors.js";
import { DefinitionError } from "../../core/errors/errors.js";
import { definitionError } from "../../core/errors/report.js";
import type { Class, Conversion, Descriptor, Literal } from "../../core/types/descriptor.js";
import { Mismatch } from "../../core/types/descriptor.js";
import { errorType } from "../../core/types/error.js";
import type { TypedArrayClass } from "../../core/types/numeric-arrays.js";
import { typedArrayOf } from "../../core/types/numeric-arrays.js";
import { descriptorOf, modified, SCALARS } from "../../core/types/shorthands.js";
import { regexp, url } from "../../core/types/texts.js";
import type { Schema } from "./parts.js";
import { checkBy } from "./parts.js";

export const NEVER: Descriptor = { kind: "enum", values: [] };

const BY_CLASS = new Map<unknown, Descriptor>([
  [RegExp, regexp],
  [Error, errorType],
]);

/** The class of a `z.instanceof`. A copy of it, as `describe` makes, has that only through its parent. */
export function classOf(schema: Schema | undefined): Class | undefined {
  return schema && ((schema._zod.bag.Class as Class | undefined) ?? classOf(schema._zod.parent));
}

/** The type of a `z.instanceof`, if its class is one that we know. */
export function instanceType(target: Class, path: Path): Descriptor {
  if (target === (globalThis.URL as unknown)) return url;
  if (target === (nodeBuffer as unknown)) {
    const is = (value: unknown): boolean => value instanceof target;
    return {
      kind: "custom",
      wire: SCALARS.bytes,
      conversion: { name: "Buffer", is, encode: (bytes) => bytes, decode: asBuffer },
    };
  }
  const type = BY_CLASS.get(target) ?? descriptorOf(target);
  if (type.kind !== "class") return type;
  if ("BYTES_PER_ELEMENT" in target) return typedArrayOf(target as unknown as TypedArrayClass);
  try {
    typeOfClass(type, path);
    return type;
  } catch (error) {
    if (!builtinTag(target.prototype).startsWith("Temporal.")) throw error;
    return descriptorOf(scalars.temporal(target as never));
  }
}

/** The type of a literal or enum. A bigint among its values is a bigint with a rule. */
export function literalType(schema: Schema, path: Path): Descriptor {
  const values = [...(schema._zod.values ?? [])];
  const defined = values.filter((value) => value !== undefined);
  const bigints = defined.filter((value) => typeof value === "bigint");
  const literals = defined.filter((value) => typeof value !== "bigint");
  if (!literals.every(isLiteral))
    throw definitionError("a literal must be well-formed text, a finite number, a boolean or null", path);
  const plain: Descriptor = { kind: "enum", values: literals as Literal[] };
  const anyOf = (): Descriptor[] =>
    bigints.map((value) => modified(modified(SCALARS.bigint, { min: value }), { max: value }));
  const big = modified(SCALARS.bigint, { check: checkBy(schema, undefined, { anyOf }) });
  const type: Descriptor =
    bigints.length === 0 ? plain : literals.length === 0 ? big : { kind: "union", members: [plain, big] };
  return defined.length < values.length ? modified(type, { optional: true }) : type;
}

function orMismatch<T>(result: z.util.SafeParseResult<T>): T {
  if (result.success) return result.data;
  throw new Mismatch(result.error.issues[0]?.message, { cause: result.error });
}

/** Runs one of a codec's two functions, which report issues on a payload. */
function transformed(transform: (value: never, payload: z.ParsePayload<never>) => unknown, value: unknown): unknown {
  const payload = { value: value as never, issues: [] as z.$ZodRawIssue[] };
  const result = transform(payload.value, payload);
  if (result instanceof Promise) throw new DefinitionError("a codec returned a promise, but decoding is synchronous");
  const [issue] = payload.issues;
  if (issue) throw new Mismatch(z.util.finalizeIssue(issue, undefined, z.config()).message);
  return result;
}

/** `wire` is the type of the codec's input. Only a union needs its values recognised, which costs a second check. */
export function codecType({ _zod: { def } }: z.$ZodCodec, wire: Descriptor, isInUnion: boolean): Descriptor {
  const conversion: Conversion = {
    encode: (value) => transformed(def.reverseTransform, orMismatch(z.safeEncode(def.out, value))),
    decode: (input) => orMismatch(z.safeParse(def.out, transformed(def.transform, input))),
    is: isInUnion ? (value) => z.safeEncode(def.out, value).success : undefined,
  };
  return { kind: "custom", wire, conversion };
}
