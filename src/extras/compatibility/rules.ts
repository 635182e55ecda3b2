import { parseDate } from "../../../formats/dates.js";
import { compareAmounts } from "../../core/plan/rules.js";
import type { Form, Measured } from "./forms.js";
import { literalIn } from "./forms.js";
import type { Amount, Rules } from "./shape.js";

const UNITS = { value: "", length: "a length of ", converted: "a size of " };

/** The inclusive bounds that exclusive ones imply. */
function closed({ above, below }: Rules, isWhole: boolean): Measured {
  const min = above !== undefined && isWhole ? Math.floor(above) + 1 : above;
  const max = below !== undefined && isWhole ? Math.ceil(below) - 1 : below;
  return { measure: "value", min, max };
}

/** The rules that a form keeps by what it is, besides those that it has been given. */
function keptBy(form: Form): readonly Measured[] {
  const value = literalIn(form);
  const { core } = form;
  if (typeof value === "number") return [{ measure: "value", min: value, max: value, multipleOf: value }];
  if (typeof value === "string") return [{ measure: "length", min: [...value].length, max: [...value].length }];
  const rules = [...form.rules, ...form.rules.map((rule) => closed(rule, core.kind === "int"))];
  if (core.kind === "int")
    return [...rules, { measure: "value", min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER, multipleOf: 1 }];
  if (core.kind === "tuple")
    return [...rules, { measure: "length", min: core.least, max: core.rest ? undefined : core.items.length }];
  return [...rules, { measure: "length", min: 0 }];
}

export function staysFinite({ core, rules }: Form): boolean {
  const has = (side: "min" | "max"): boolean => rules.some((rule) => Number.isFinite(Number(rule[side])));
  return core.kind !== "number" || rules.some(({ finite }) => finite) || (has("min") && has("max"));
}

function matches(pattern: string, text: string): boolean {
  const end = pattern.lastIndexOf("/");
  return new RegExp(pattern.slice(1, end), pattern.slice(end + 1)).test(text);
}

/** Bounds that are no dates or instants cannot be put in order without Temporal, and so have to be the same. */
function isWithin(own: string | undefined, wanted: string | undefined, sign: number): boolean {
  return own === wanted || sign * (Number(parseDate(own ?? "")) - Number(parseDate(wanted ?? ""))) > 0;
}

/** What the reader's rules ask for that the writer does not promise. */
export function unmetRules(written: Form, read: Form): string[] {
  const kept = keptBy(written);
  const text = literalIn(written);
  const isKept = (side: "min" | "max" | "earliest" | "latest", rule: Measured): boolean => {
    const sign = side === "min" || side === "earliest" ? 1 : -1;
    const bound = rule[side];
    const isTighter = (own: Measured): boolean =>
      own.measure === rule.measure && own[side] !== undefined && sign * compareAmounts(own[side], bound as Amount) >= 0;
    return bound === undefined || kept.some(isTighter);
  };
  const isBeyond = (open: "above" | "below", bound: number): boolean => {
    const [side, sign] = open === "above" ? (["min", 1] as const) : (["max", -1] as const);
    const isPast = (own: Measured): boolean => own[side] !== undefined && sign * compareAmounts(own[side], bound) > 0;
    return kept.some((own) => own.measure === "value" && (own[open] === bound || isPast(own)));
  };
  const isText = read.core.kind === "string" || read.core.kind === "custom" || typeof literalIn(read) === "string";
  return read.rules.flatMap((rule) => {
    const { measure, min, max, above, below, multipleOf, format, earliest = 0, latest = 0, pattern, finite } = rule;
    const isMatched =
      !pattern ||
      !isText ||
      (typeof text === "string" ? matches(pattern, text) : kept.some((own) => own.pattern === pattern));
    const wants = [
      rule.from && !kept.some(({ from }) => isWithin(from, rule.from, 1)) && `a value of at least ${rule.from}`,
      rule.until && !kept.some(({ until }) => isWithin(until, rule.until, -1)) && `a value of at most ${rule.until}`,
      measure && !isKept("min", rule) && `${UNITS[measure]}at least ${min}`,
      measure && !isKept("max", rule) && `${UNITS[measure]}at most ${max}`,
      read.core.kind === "date" &&
        !isKept("earliest", rule) &&
        `a date no earlier than ${new Date(earliest).toISOString()}`,
      read.core.kind === "date" && !isKept("latest", rule) && `a date no later than ${new Date(latest).toISOString()}`,
      above !== undefined && !isBeyond("above", above) && `more than ${above}`,
      below !== undefined && !isBeyond("below", below) && `less than ${below}`,
      multipleOf && !kept.some((own) => (own.multipleOf as number) % multipleOf === 0) && `a multiple of ${multipleOf}`,
      format && !kept.some((own) => own.format === format) && `a string of the format ${format}`,
      !isMatched && `a string that matches ${pattern}`,
      finite && !staysFinite(written) && "a finite number",
    ];
    return wants.filter((want) => typeof want === "string");
  });
}
