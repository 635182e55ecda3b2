import { builtinTag, isPlainObject } from "../../../formats/tree.js";
import type { Descriptor } from "./descriptor.js";
import { Mismatch } from "./descriptor.js";
import { modified } from "./shorthands.js";
import { TEXT_WIRE } from "./texts.js";

interface ErrorWire {
  name: string;
  message: string;
  stack?: string | undefined;
  cause?: unknown;
}

const BUILT_INS: readonly ErrorConstructor[] = [
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
];

const isError = (value: unknown): value is Error => value instanceof Error || builtinTag(value) === "Error";

/** A cause is untyped, so only its form tells that it was an error. */
function isErrorWire(tree: unknown): tree is ErrorWire {
  if (!isPlainObject(tree)) return false;
  const { name, message, stack = "", cause: _, ...others } = tree;
  return [name, message, stack].every((text) => typeof text === "string") && Object.keys(others).length === 0;
}

function toWire(error: Error, outer: readonly Error[]): ErrorWire {
  const { name, message, stack, cause } = error;
  if (outer.includes(error)) throw new Mismatch("expected Error, got one that is its own cause");
  if (isErrorWire(cause))
    throw new Mismatch("expected Error, got one whose cause is a plain object that would be read back as an Error");
  return { name, message, stack, cause: isError(cause) ? toWire(cause, [...outer, error]) : cause };
}

function fromWire({ name, message, stack, cause }: ErrorWire): Error {
  const options = cause === undefined ? undefined : { cause: isErrorWire(cause) ? fromWire(cause) : cause };
  const Class = BUILT_INS.find((builtIn) => builtIn.name === name) ?? Error;
  const error = name === "AggregateError" ? new AggregateError([], message, options) : new Class(message, options);
  const hidden = { writable: true, configurable: true, enumerable: false };
  if (error.name !== name) Object.defineProperty(error, "name", { ...hidden, value: name });
  // Its own stack would be that of the decoding.
  return Object.defineProperty(error, "stack", { ...hidden, value: stack });
}

export const errorType: Descriptor = {
  kind: "custom",
  wire: {
    kind: "object",
    fields: new Map([
      ["name", TEXT_WIRE],
      ["message", TEXT_WIRE],
      ["stack", modified(TEXT_WIRE, { optional: true })],
      ["cause", modified({ kind: "any" }, { optional: true })],
    ]),
    options: { naming: "keep", layout: "map", omitNull: false, missing: "error" },
  },
  conversion: {
    name: "Error",
    is: isError,
    encode: (error: Error) => toWire(error, []),
    decode: fromWire,
    measure: "nothing",
  },
};
