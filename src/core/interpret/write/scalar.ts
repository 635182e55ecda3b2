import { toBase64 } from "../../../../formats/bytes/base64.js";
import { isWellFormed } from "../../../../formats/bytes/utf8.js";
import { formatDate } from "../../../../formats/dates.js";
import type { Native } from "../../../../formats/format.js";
import { fitsInt64, isBytes, isValidDate, type Tree } from "../../../../formats/tree.js";
import type { ScalarPlan } from "../../plan/plan.js";
import { refuseText, type Write } from "../nodes.js";

/** Returns undefined for a value that does not fit. */
type ScalarWriter = (value: unknown) => Tree | undefined;

export function writesDatesNatively(plan: Pick<ScalarPlan, "isoDates">, native: Native): boolean {
  return native.dates === true && !plan.isoDates;
}

// Adding zero turns -0 into 0.
export function scalarWriter(plan: Pick<ScalarPlan, "name" | "isoDates">, native: Native): ScalarWriter {
  switch (plan.name) {
    case "string":
      return (value) =>
        typeof value === "string" && (native.loneSurrogates || isWellFormed(value)) ? value : undefined;
    case "int":
      return (value) => (Number.isSafeInteger(value) ? (value as number) + 0 : undefined);
    case "number":
      return (value) => {
        if (typeof value !== "number") return undefined;
        return native.nonFinite || Number.isFinite(value) ? value + 0 : String(value);
      };
    case "boolean":
      return (value) => (typeof value === "boolean" ? value : undefined);
    case "bigint":
      return (value) => {
        if (typeof value !== "bigint") return undefined;
        return native.bigints || (native.int64 && fitsInt64(value)) ? value : String(value);
      };
    case "bytes":
      return (value) => (isBytes(value) ? (native.bytes ? value : toBase64(value)) : undefined);
    case "date":
      if (writesDatesNatively(plan, native)) return (value) => (isValidDate(value) ? value : undefined);
      return (value) => (isValidDate(value) ? formatDate(value) : undefined);
  }
}

export const writeText: Write = (at, value, writer, run, depth) => {
  try {
    return writer.string(at, value as string);
  } catch (error) {
    return refuseText(error, at, value as string, run, depth);
  }
};

/** Takes a string, a finite number, a boolean or null. */
export const writeLiteral: Write = (at, value, writer, run, depth) => {
  if (typeof value === "string") return writeText(at, value, writer, run, depth);
  if (typeof value === "number") return writer.number(at, value);
  return value === null ? writer.null(at) : writer.boolean(at, value as boolean);
};

export function leafWriter(plan: ScalarPlan, native: Native): Write {
  const convert = scalarWriter(plan, native);
  const { name } = plan;
  return (at, value, writer, run, depth) => {
    if (name === "string" && typeof value === "string") return writeText(at, value, writer, run, depth);
    if (name === "bigint") run.limitDigits(value, depth);
    const tree = convert(value);
    if (tree === undefined) return run.mismatch(plan, value, depth) ?? at;
    if (name === "bytes") run.watch?.(value as Uint8Array);
    return Number.isFinite(tree) ? writer.number(at, tree as number) : writer.tree(at, tree);
  };
}
