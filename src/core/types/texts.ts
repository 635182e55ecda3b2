import { startOfDay } from "../../../formats/dates.js";
import { uuidText } from "../../../formats/text.js";
import { builtinTag } from "../../../formats/tree.js";
import { DefinitionError, hostGlobal } from "../errors/errors.js";
import { DECIMAL } from "./decimal.js";
import {
  type Conversion,
  type CustomDescriptor,
  type Descriptor,
  Mismatch,
  type ScalarDescriptor,
} from "./descriptor.js";

// The types whose wire form is a string. They have their own string descriptor, so that a converter
// for t.string leaves them alone.
export const TEXT_WIRE: ScalarDescriptor = { kind: "scalar", name: "string" };

function checkedText(
  name: string,
  example: string,
  isValid: (text: string) => boolean,
  details: Pick<Conversion, "schema" | "measure">,
  wire: ScalarDescriptor = TEXT_WIRE,
): Descriptor {
  const check = (text: string): string => {
    if (!isValid(text)) throw new Mismatch(`expected ${name} such as ${example}, got another string`);
    return text;
  };
  const is = (value: unknown): boolean => typeof value === "string";
  return { kind: "custom", wire, conversion: { name, is, encode: check, decode: check, ...details } };
}

function matching(name: string, example: string, pattern: RegExp): Descriptor {
  return checkedText(name, example, (text) => pattern.test(text), { schema: { pattern: pattern.source } });
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const ISO_DATE = /^\d{4}-\d\d-\d\d$/;
const ISO_TIME = /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)?(?:Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?$/;
const amounts = (units: string): string => [...units].map((unit) => `(?:\\d+(?:[.,]\\d+)?${unit})?`).join("");
const ISO_DURATION = new RegExp(`^[+-]?P(?!$)${amounts("YMWD")}(?:T(?!$)${amounts("HMS")})?$`);

function isIsoDate(text: string): boolean {
  const [year = 0, month = 0, day = 0] = ISO_DATE.test(text) ? text.split("-").map(Number) : [];
  return !Number.isNaN(startOfDay(year, month, day));
}

export const isoDate: Descriptor = checkedText("ISO date", "2024-02-29", isIsoDate, { schema: { format: "date" } });
export const isoTime: Descriptor = matching("ISO time", "13:04:05", ISO_TIME);
export const isoDuration: Descriptor = matching("ISO duration", "P1DT2H30M", ISO_DURATION);
export const uuid: Descriptor = checkedText(
  "UUID",
  "123e4567-e89b-12d3-a456-426614174000",
  (text) => UUID.test(text),
  {
    schema: { format: "uuid" },
  },
  { ...TEXT_WIRE, fromBytes: uuidText },
);
/** An ASCII address with no quotes or comments, and a dot in its domain. */
const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/i;
const LONGEST_EMAIL = 254;

export const email: Descriptor = checkedText(
  "email address",
  "ada@example.com",
  (text) => text.length <= LONGEST_EMAIL && EMAIL.test(text),
  {
    schema: { format: "email" },
  },
);
export const decimal: Descriptor = checkedText(
  "decimal",
  "12.50",
  (text) => DECIMAL.test(text),
  { schema: { pattern: DECIMAL.source }, measure: "decimal" },
  { ...TEXT_WIRE, readsNumbers: true },
);

/** A class whose instances are written by `toString` and read by `parse`, which throws on bad text. */
export function printable(
  name: string,
  is: (value: unknown) => boolean,
  parse: (text: string) => unknown,
): CustomDescriptor {
  const decode = (text: string): unknown => {
    try {
      return parse(text);
    } catch (cause) {
      if (cause instanceof DefinitionError) throw cause;
      // The parser's own message may quote the data.
      throw new Mismatch(`expected ${name}, got a string that is not one`, { cause });
    }
  };
  return { kind: "custom", wire: TEXT_WIRE, conversion: { name, is, encode: String, decode, measure: "nothing" } };
}

function parseRegExp(text: string): RegExp {
  const end = text.lastIndexOf("/");
  if (!text.startsWith("/") || end < 1) throw new SyntaxError("the form is /source/flags");
  return new RegExp(text.slice(1, end), text.slice(end + 1));
}

export const isUrl = (value: unknown): value is URL => typeof URL === "function" && value instanceof URL;

export const url: Descriptor = printable("URL", isUrl, (text) => new (hostGlobal("URL"))(text));
export const regexp: Descriptor = printable("RegExp", (value) => builtinTag(value) === "RegExp", parseRegExp);
