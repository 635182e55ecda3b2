import { fromBase64 } from "../../../../formats/bytes/base64.js";
import { parseDate } from "../../../../formats/dates.js";
import { NON_FINITE_TEXT } from "../../../../formats/text.js";
import { isBytes, isValidDate, narrowInteger, Spelled, TaggedScalar } from "../../../../formats/tree.js";
import type { EnumPlan, ScalarPlan } from "../../plan/plan.js";
import { compareDecimals, DECIMAL } from "../../types/decimal.js";
import type { ScalarName } from "../../types/descriptor.js";
import { booleanOf, numberOf } from "./from-text.js";

/** Returns undefined for a tree that does not fit. Dates and bytes are copied unless the tree is owned. */
export type ScalarReader = (tree: unknown, isOwned?: boolean) => unknown;

const INTEGER = /^-?\d+$/;

function exactNumber(integer: bigint): number | undefined {
  const number = Number(integer);
  if (!Number.isFinite(number)) return undefined;
  return BigInt(number) === integer ? number : numberOf(String(integer));
}

const STRICT: Readonly<Record<ScalarName, ScalarReader>> = {
  string: (tree) => (typeof tree === "string" ? tree : undefined),
  boolean: (tree) => (typeof tree === "boolean" ? tree : undefined),
  int(tree) {
    const value = typeof tree === "bigint" ? narrowInteger(tree) : tree;
    return Number.isSafeInteger(value) ? (value as number) + 0 : undefined;
  },
  number(tree) {
    if (typeof tree === "number") return tree;
    if (typeof tree === "bigint") return exactNumber(tree);
    return typeof tree === "string" && NON_FINITE_TEXT.test(tree) ? Number(tree) : undefined;
  },
  bigint(tree) {
    if (typeof tree === "bigint") return tree;
    const fits = typeof tree === "string" ? INTEGER.test(tree) : Number.isSafeInteger(tree);
    return fits ? BigInt(tree as string | number) : undefined;
  },
  bytes(tree, isOwned) {
    if (typeof tree === "string") return fromBase64(tree);
    return isBytes(tree) ? (isOwned ? tree : new Uint8Array(tree)) : undefined;
  },
  date(tree, isOwned) {
    if (typeof tree === "string") return parseDate(tree);
    return isValidDate(tree) ? (isOwned ? tree : new Date(tree.getTime())) : undefined;
  },
};

/** Asks for the text only where it matters, since finding it after a migration takes work. */
function readSpelled(plan: ScalarPlan, scalar: Spelled, read: ScalarReader): unknown {
  if (scalar instanceof TaggedScalar) return undefined;
  const isNumeric = plan.name !== "string" && plan.name !== "bytes";
  const value = (isNumeric ? scalar.asNumber : undefined) ?? scalar.value;
  if (plan.takesNoSpelling) return read(value);
  if (plan.name === "string") return plan.readsNumbers || scalar.mayBeString ? scalar.text : undefined;
  if (plan.name === "boolean" && typeof value === "string") return booleanOf(value);
  // The double of a long fraction may be whole.
  const fraction = plan.name === "bigint" && Number.isInteger(value) ? (scalar.text ?? "") : "";
  if (/[.eE]/.test(fraction) && DECIMAL.test(fraction) && compareDecimals(fraction, String(value)) !== 0)
    return undefined;
  const takesText = plan.name === "bigint" || (plan.name === "bytes" && scalar.mayBeString);
  return read(value) ?? (takesText ? read(scalar.text) : undefined);
}

/** `otherwise` is asked about a tree that the scalar does not take. */
export function scalarReader(plan: ScalarPlan, otherwise?: (tree: unknown) => unknown): ScalarReader {
  const strict = STRICT[plan.name];
  const read: ScalarReader = (tree, isOwned) => strict(tree, isOwned) ?? lenient(tree);
  function lenient(tree: unknown): unknown {
    if (tree instanceof Spelled) return readSpelled(plan, tree, read);
    const isNumber = typeof tree === "number" || typeof tree === "bigint";
    if (plan.readsNumbers && isNumber && DECIMAL.test(String(tree))) return String(tree);
    return plan.fromNative?.(tree) ?? otherwise?.(tree);
  }
  return read;
}

/** The literal that a tree stands for, if it is among the known ones. */
export function matchLiteral(known: { has(value: never): boolean }, tree: unknown): unknown {
  if (known.has(tree as never)) return tree === 0 ? 0 : tree;
  if (typeof tree === "bigint") return known.has(narrowInteger(tree) as never) ? Number(tree) : undefined;
  if (!(tree instanceof Spelled) || tree instanceof TaggedScalar) return undefined;
  const { value } = tree;
  const isOpen = !known.has(value as never) && tree.mayBeString;
  const readings = isOpen
    ? [tree.text, typeof value === "string" ? (booleanOf(value) ?? tree.asNumber) : undefined]
    : [value];
  return matchLiteral(
    known,
    readings.find((reading) => known.has(reading as never)),
  );
}

export function enumReader(plan: EnumPlan): ScalarReader {
  const values = new Set<unknown>(plan.values);
  return (tree) => matchLiteral(values, tree);
}
