import * as z from "zod/v4/core";
import { builtinTag, isDate } from "../../../formats/tree.js";
import { patternCheck, patternKeywords } from "../../core/types/checks.js";
import type { Bound, Check, CheckDetails, Descriptor, Keywords, Modifier } from "../../core/types/descriptor.js";
import { modified } from "../../core/types/shorthands.js";
import type { Schema } from "./parts.js";
import { checkBy, defOf, isCodec, isZod4 } from "./parts.js";

type ZodCheck = z.$ZodCheck<never>;

/** The members of all the checks' definitions that are looked at. */
interface CheckDef {
  readonly check: string;
  readonly error?: unknown;
  readonly fn?: unknown;
  readonly when?: unknown;
  readonly format?: string;
  readonly pattern?: RegExp;
  readonly inclusive?: boolean;
  readonly value?: Bound;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly length?: number;
  readonly size?: number;
  readonly tx?: (value: unknown) => unknown;
}

const checkDef = (check: ZodCheck): CheckDef => check._zod.def as CheckDef;

/** A format such as `z.uuid()` is its own first check. */
export function checksOf(schema: Schema): ZodCheck[] {
  const own = schema._zod.traits.has("$ZodCheck") ? [schema as unknown as ZodCheck] : [];
  return [...own, ...(schema._zod.def.checks ?? [])].filter(
    (check) => !["describe", "meta"].includes(checkDef(check).check),
  );
}

export function isInteger(schema: Schema): boolean {
  return lastingChecks(checksOf(schema)).some((check) => /^(?:safeint|u?int32)$/.test(checkDef(check).format ?? ""));
}

const LEAVES = ["string", "number", "bigint", "date", "boolean", "enum", "literal", "template_literal"];

/** Whether the schema gives the very value that it takes. A cast does that only for a value that it has given. */
export function changesNothing(schema: Schema, refusesCasts = false): boolean {
  if (!isZod4(schema) || checksOf(schema).some((check) => checkDef(check).check === "overwrite")) return false;
  const def = defOf(schema);
  const inner = (part: Schema): boolean => changesNothing(part, refusesCasts);
  if (def.type === "array") return inner(def.element);
  if (def.type === "union") return def.options.every(inner);
  if (def.type === "optional" || def.type === "nullable") return inner(def.innerType);
  if (def.type === "pipe") return !isCodec(schema) && inner(def.in) && changesNothing(def.out, true);
  if ((refusesCasts && "coerce" in def && def.coerce) || ("format" in def && def.format === "url" && refusesCasts))
    return false;
  return LEAVES.includes(def.type);
}

const TIDYING = /^\(?(\w+)\)?\s*=>\s*\1\.(trim|toLowerCase|toUpperCase)\(\)$/;
const tidyingOf = (check: ZodCheck): string | undefined => TIDYING.exec(String(checkDef(check).tx))?.[2];

function survives({ check, format = "" }: CheckDef, tidying: string | undefined): boolean {
  if (!tidying) return false;
  if (check === "string_format") return ["email", "uuid", "guid", "url", "hostname"].includes(format);
  return tidying === "trim"
    ? check === "max_length"
    : check === "min_length" || (check === "max_length" && tidying === "toLowerCase");
}

/** The checks that still hold of the output: those after the last transform, and those that trimming or a change of case cannot break. */
function lastingChecks(checks: readonly ZodCheck[]): ZodCheck[] {
  const isTransform = (check: ZodCheck): boolean => checkDef(check).check === "overwrite";
  return checks.filter((check, at) => {
    const later = checks.slice(at + 1).filter(isTransform);
    return isTransform(check)
      ? later.length === 0 && tidyingOf(check)
      : later.every((transform) => survives(checkDef(check), tidyingOf(transform)));
  });
}

const FORMATS: Readonly<Record<string, string>> = {
  email: "email",
  uuid: "uuid",
  guid: "uuid",
  date: "date",
  ipv4: "ipv4",
  ipv6: "ipv6",
};

const RANGES: Readonly<Record<string, Keywords>> = {
  int32: { minimum: -(2 ** 31), maximum: 2 ** 31 - 1 },
  uint32: { minimum: 0, maximum: 2 ** 32 - 1 },
};

/** A built-in rule in the words of a shape, where its keywords are not to be used for that. */
function meaningOf(def: CheckDef, keywords: Keywords | undefined): Check["meaning"] {
  const { check, format, value, inclusive, minimum, maximum, size } = def;
  if (check === "number_format" && keywords) return { min: keywords.minimum, max: keywords.maximum };
  if (keywords) return undefined;
  if (format) return { format };
  if (check.includes("size")) return { min: minimum ?? size, max: maximum ?? size };
  const isLower = check === "greater_than";
  if (!isLower && check !== "less_than") return undefined;
  const step = inclusive ? 0 : isLower ? 1 : -1;
  if (typeof value === "bigint") return { [isLower ? "min" : "max"]: String(value + BigInt(step)) };
  return isDate(value) ? { [isLower ? "earliest" : "latest"]: value.getTime() + step } : undefined;
}

/** These say nothing of which values a rule takes. */
const NOT_IN_SIGNATURE = ["check", "type", "abort", "coerce"];

/** What tells a built-in rule from all others, where its keywords and its meaning do not. */
function detailsOf(def: CheckDef, keywords: Keywords | undefined, meaning: Check["meaning"]): CheckDetails | undefined {
  if (def.format === "regex") return { regexp: def.pattern };
  const stated = meaning ?? keywords;
  if (def.check === "custom" || (stated && !stated.format)) return undefined;
  const settings = Object.entries(def)
    .filter(([name]) => !NOT_IN_SIGNATURE.includes(name))
    .filter(([, value]) => value != null && (Object(value) !== value || builtinTag(value) === "RegExp"))
    .map(([name, value]) => `${name} ${value}`);
  return { signature: [def.check, ...settings.sort()].join(", ") };
}

function keywordsOf(
  { check, format = "", pattern, value, inclusive, minimum, maximum, length }: CheckDef,
  type: string,
): Keywords | undefined {
  const unit = type === "string" ? "Length" : "Items";
  if (check === "min_length") return { [`min${unit}`]: minimum };
  if (check === "max_length") return { [`max${unit}`]: maximum };
  if (check === "length_equals") return { [`min${unit}`]: length, [`max${unit}`]: length };
  if (check === "string_format")
    return FORMATS[format]
      ? { format: FORMATS[format] }
      : pattern && format !== "url"
        ? patternKeywords(pattern)
        : undefined;
  if (check === "number_format") return RANGES[format];
  if (typeof value !== "number" || !Number.isFinite(value)) return undefined;
  if (check === "greater_than") return { [inclusive ? "minimum" : "exclusiveMinimum"]: value };
  if (check === "less_than") return { [inclusive ? "maximum" : "exclusiveMaximum"]: value };
  return check === "multiple_of" && Number.isInteger(value) ? { multipleOf: value } : undefined;
}

/** Our own modifiers, where they mean exactly the same. */
function ownModifiers(def: CheckDef, { _zod: { def: owner, version } }: Schema): Modifier[] | undefined {
  const { check, format, inclusive, value, pattern } = def;
  if (check === "number_format" && format === "safeint") return [];
  // Up to 4.4, Zod counts a string's UTF-16 units.
  const isMeasured =
    ["number", "bigint", "date", "array", "set", "map"].includes(owner.type) ||
    (owner.type === "string" && (version.minor as number) >= 5);
  if (def.error || owner.error) return undefined;
  if (check === "string_format" && format === "regex" && pattern && owner.type === "string")
    return [{ check: patternCheck(pattern) }];
  if (!isMeasured) return undefined;
  const bound = owner.type === "date" && value !== undefined ? new Date(value as number) : value;
  if (inclusive && check === "greater_than") return [{ min: bound }];
  if (inclusive && check === "less_than") return [{ max: bound }];
  if (check === "min_length" || check === "min_size") return [{ min: def.minimum }];
  if (check === "max_length" || check === "max_size") return [{ max: def.maximum }];
  const exact = def.length ?? def.size;
  return check === "length_equals" || check === "size_equals" ? [{ min: exact }, { max: exact }] : undefined;
}

/** The same test without the cost of a parse, for the usual rules whose message is Zod's. */
function directTest(def: CheckDef, type: string): Check["predicate"] | undefined {
  const { check, format = "", pattern, value: bound, inclusive } = def;
  if (def.fn || def.when) return undefined;
  if (type === "string" && check === "string_format" && pattern && ["email", "uuid", "guid", "regex"].includes(format))
    return patternCheck(pattern).predicate;
  if (type !== "number" || typeof bound !== "number" || inclusive) return undefined;
  if (check === "greater_than") return (value) => (value as number) > bound;
  return check === "less_than" ? (value) => (value as number) < bound : undefined;
}

function modifiersOf(check: ZodCheck, schema: Schema): Modifier[] {
  const def = checkDef(check);
  const { type, error } = schema._zod.def;
  if (def.check === "overwrite") {
    return [
      {
        check: {
          predicate: (value) => def.tx?.(value) === value,
          message: `expected a string that ${tidyingOf(check)}() leaves as it is`,
          details: { signature: `${tidyingOf(check)}()` },
        },
      },
    ];
  }
  const own = ownModifiers(def, schema);
  if (own) return own;
  const asked = checkBy(new z.$ZodUnknown({ type: "unknown", checks: [check], error }), keywordsOf(def, type));
  const meaning = meaningOf(def, asked.keywords);
  const details = detailsOf(def, asked.keywords, meaning);
  return [{ check: { ...asked, predicate: directTest(def, type) ?? asked.predicate, meaning, details } }];
}

/** Puts a schema's own rules on its type. No transform is among them, since the value has been through those. */
export function withChecks(
  type: Descriptor,
  schema: Schema,
  checks: readonly ZodCheck[] = checksOf(schema),
): Descriptor {
  return lastingChecks(checks)
    .flatMap((check) => modifiersOf(check, schema))
    .reduce(modified, type);
}
