import { asBuffer, bytesOf } from "../../../formats/bytes/buffer.js";
import { memory } from "../../../formats/memory/guard.js";
import { builtinTag } from "../../../formats/tree.js";
import { memoizeUntilRedeclared } from "../../core/classes/declarations.js";
import { hostGlobal } from "../../core/errors/errors.js";
import { scalarReader } from "../../core/interpret/read/scalar.js";
import type { CustomDescriptor, Descriptor, ScalarName } from "../../core/types/descriptor.js";
import { type TypedArrayClass, typedArrayOf } from "../../core/types/numeric-arrays.js";
import { temporalOf } from "../../core/types/temporal.js";
import { regexp, url } from "../../core/types/texts.js";
import { expectThat, type Kind } from "./kinds.js";

// The marks that hold one scalar. It has the form that the scalar's own type gives it, as in a union's marks.

export interface Leaf extends Kind {
  /** The type of the scalar that `content` gives, unless that is null or plain text. */
  readonly scalar?: ScalarName;
  /** For a view of a buffer: the bytes that one element takes. */
  width?(): number;
}

function leaf(name: string, scalar: ScalarName, content: Kind["content"], make: (scalar: never) => unknown): Leaf {
  const fromTree = scalarReader({ kind: "scalar", name: scalar, isoDates: false });
  return {
    name,
    scalar,
    content,
    read(tree) {
      const value = fromTree(tree, true);
      expectThat(value !== undefined, name);
      return make(value as never);
    },
  };
}

const itself = <T>(value: T): T => value;

/** The host is asked for a class only when a value needs it. */
function converted(name: string, scalar: ScalarName, typeOf: () => Descriptor): Leaf {
  const conversion = memoizeUntilRedeclared(() => (typeOf() as CustomDescriptor).conversion);
  const encode = (value: unknown): unknown => conversion().encode(value);
  return leaf(name, scalar, encode, (tree) => conversion().decode(tree));
}

export const UNDEFINED: Leaf = { name: "undefined", content: () => null, read: () => undefined };
export const BIGINT: Leaf = leaf("BigInt", "bigint", itself, itself);

export const NUMBER: Leaf = {
  name: "Number",
  content: (value: number) => (Object.is(value, -0) ? "-0" : String(value)),
  read(text) {
    expectThat(typeof text === "string" && /^(?:-0|NaN|-?Infinity)$/.test(text), "Number");
    return Number(text);
  },
};

/** A string with a lone surrogate, for a format that has none, as its code units. */
export const TEXT: Leaf = {
  name: "String",
  content: (text: string) => Array.from({ length: text.length }, (_, at) => text.charCodeAt(at)),
  read(units) {
    expectThat(
      Array.isArray(units) && units.every((unit) => typeof unit === "number" && unit === (unit & 0xffff)),
      "String",
    );
    let text = "";
    for (let at = 0; at < units.length; at += 4096) text += String.fromCharCode(...units.slice(at, at + 4096));
    memory.count(text.length * 2);
    return text;
  },
};

const VALID_DATE = leaf("Date", "date", (date: Date) => (Number.isNaN(date.getTime()) ? null : date), itself);
const DATE: Leaf = {
  ...VALID_DATE,
  read: (tree, none) => (tree === null ? new Date(Number.NaN) : VALID_DATE.read(tree, none)),
};

type ViewClass = new (buffer: ArrayBuffer, offset?: number, length?: number) => ArrayBufferView;

/** A view holds its own bytes, or else a buffer with its offset and length. */
function view(name: string): Leaf {
  const classOf = (): TypedArrayClass & ViewClass => hostGlobal(name as "Uint8Array") as never;
  const own =
    name === "DataView"
      ? leaf(name, "bytes", bytesOf, (bytes: Uint8Array) => new DataView(new Uint8Array(bytes).buffer))
      : converted(name, "bytes", () => typedArrayOf(classOf()));
  return {
    ...own,
    width: () => classOf().BYTES_PER_ELEMENT ?? 1,
    read(content, none) {
      if (!Array.isArray(content)) return own.read(content, none);
      const [buffer, offset, length] = content;
      expectThat(builtinTag(buffer) === "ArrayBuffer" && Number.isInteger(offset) && Number.isInteger(length), name);
      return new (classOf() as ViewClass)(buffer, offset, length);
    },
  };
}

const VIEWS = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64".split(" ");
const TEMPORAL = "Instant ZonedDateTime PlainDate PlainTime PlainDateTime PlainYearMonth PlainMonthDay Duration".split(
  " ",
);

export const hostTemporal = (): Record<string, never> | undefined => (globalThis as { Temporal?: never }).Temporal;

export const LEAVES: readonly Leaf[] = [
  ...[UNDEFINED, BIGINT, NUMBER, TEXT, DATE],
  converted("RegExp", "string", () => regexp),
  converted("URL", "string", () => url),
  leaf("Buffer", "bytes", bytesOf, asBuffer),
  leaf(
    "ArrayBuffer",
    "bytes",
    (buffer: ArrayBuffer) => new Uint8Array(buffer),
    (bytes: Uint8Array) => new Uint8Array(bytes).buffer,
  ),
  ...[...VIEWS.map((name) => `${name}Array`), "DataView"].map(view),
  ...TEMPORAL.map((name) =>
    converted(`Temporal.${name}`, "string", () =>
      temporalOf((hostGlobal("Temporal" as never) as Record<string, never>)[name] as never),
    ),
  ),
];
