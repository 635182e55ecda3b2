import { isMsgpackrUndefined, MSGPACKR_RECORDS, startsMsgpackrRecord } from "../../../formats/msgpack/msgpackr.js";
import { builtinTag, isDate, isPlainObject, Spelled, TaggedScalar, unwrapSpelling } from "../../../formats/tree.js";
import { describe, kindOfTree, leastLength } from "../plan/kinds.js";
import type { Plan, TuplePlan } from "../plan/plan.js";

// These messages name kinds and never quote the data, which may be secret.

export const LONE_SURROGATE = "a string with a lone surrogate cannot be written in this format";

export function kindName(value: unknown): string {
  if (value instanceof Spelled) return kindName(value.value);
  if (typeof value !== "object") return typeof value;
  if (isDate(value) && Number.isNaN(value.getTime())) return "invalid date";
  if (value === null || isPlainObject(value)) return kindOfTree(value) as string;
  return kindOfTree(value) ?? (value.constructor?.name || builtinTag(value));
}

export function expected(wanted: string, value: unknown, classNames: readonly string[] = []): string {
  const found = kindName(value);
  const isInstance = typeof value === "object" && kindOfTree(unwrapSpelling(value)) === undefined;
  const isNamesake = isInstance && [...wanted.split(" "), ...classNames].includes(found);
  return `expected ${wanted}, got ${isNamesake ? `another class named ${found}, as when its module is loaded twice or reloaded` : found}`;
}

/** Why a value or tree does not fit a plan. Where the kind is right, it says what else is wrong. */
export function mismatch(plan: Plan, given: unknown, direction: "reading" | "writing"): string {
  const value = unwrapSpelling(given);
  const wanted = describe(plan);
  if (given instanceof TaggedScalar) {
    return `expected ${wanted}, got a scalar with the unknown tag ${given.tag}; pass tags: "ignore", or a function that resolves it`;
  }
  if (startsMsgpackrRecord(given)) return MSGPACKR_RECORDS;
  if (isMsgpackrUndefined(given)) return `expected ${wanted}, got the undefined of msgpackr`;
  if (given instanceof Spelled && given.text === undefined) {
    return `expected ${wanted}, got a value that a migration moved, whose spelling is one of several and cannot be known`;
  }
  if (plan.kind === "enum" && plan.values.some((literal) => literal !== null && typeof literal === typeof value)) {
    return `expected ${wanted}, got another ${typeof value}`;
  }
  const detail = plan.kind === "scalar" ? scalarDetail(plan.name, value, direction === "reading") : undefined;
  return detail ? `expected ${wanted}${detail}` : expected(wanted, value, classNamesIn(plan));
}

function classNamesIn(plan: Plan): string[] {
  return plan.kind === "union" ? plan.dispatch.choices.flatMap((choice) => choice.class?.name ?? []) : [];
}

function scalarDetail(name: string, value: unknown, isReading: boolean): string | undefined {
  const isLarge = (typeof value === "bigint" && isReading) || (Number.isInteger(value) && name !== "bigint");
  if (name === "int" && isLarge) return ", got an integer past 2^53; use t.bigint";
  if (name === "int" && typeof value === "number") return ", got a number that is not whole";
  if (name === "number" && isLarge) return ", got an integer that a number would round; use t.bigint";
  if (!isReading || typeof value !== "string") return undefined;
  if (name === "date") return " in ISO 8601 form, such as 2024-02-29T13:04:05Z, got another string";
  if (name === "bytes") return " in base64, got another string";
  return name === "bigint" ? " in decimal digits, got another string" : undefined;
}

export function wrongLength(plan: TuplePlan, length: number): string | undefined {
  const least = leastLength(plan);
  const most = plan.items.length;
  if (length >= least && (plan.rest || length <= most)) return undefined;
  const wanted = plan.rest ? `at least ${least}` : least === most ? least : `${least} to ${most}`;
  return `expected array of length ${wanted}, got length ${length}`;
}

export const loosely = (key: string): string => key.toLowerCase().replace(/[\s_\-\u200b]/g, "");

export function missing(key: string, unknownKeys: readonly string[] = []): string {
  const wanted = loosely(key);
  const near = unknownKeys.find((other) => other !== key && loosely(other) === wanted);
  return `missing required field${near ? ` (found ${JSON.stringify(near)}, which differs only in case or spacing)` : ""}`;
}
