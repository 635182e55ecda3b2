import { builtinTag, isValidDate, nanosecondsOf } from "../../../formats/tree.js";
import type { Descriptor } from "./descriptor.js";
import { printable, TEXT_WIRE } from "./texts.js";

interface TemporalClass {
  readonly prototype: unknown;
  from(text: string): unknown;
  compare?(one: unknown, other: unknown): number;
}

/** The text of a timestamp, with the digits that a Date does not hold. */
function textOf(date: unknown): string | undefined {
  if (!isValidDate(date)) return undefined;
  return date.toISOString().replace("Z", `${String(nanosecondsOf(date)).padStart(6, "0")}Z`);
}

export function temporalOf(Class: TemporalClass): Descriptor {
  // The tag is the same for native classes and for each polyfill's, and survives minifying.
  const tag = builtinTag(Class.prototype);
  const is = (value: unknown): boolean =>
    tag === "Object"
      ? Object.prototype.isPrototypeOf.call(Class.prototype, value as object)
      : builtinTag(value) === tag;
  const { conversion } = printable(tag, is, (text) => Class.from(text));
  return {
    kind: "custom",
    wire: tag === "Temporal.Instant" ? { ...TEXT_WIRE, fromNative: textOf } : TEXT_WIRE,
    conversion: { ...conversion, compare: Class.compare?.bind(Class) },
  };
}
