import { isPlainObject } from "../../../formats/tree.js";
import type { Class, Fields, RoundTripCheck } from "../types/descriptor.js";
import type { Construct } from "./construct.js";
import { className, lineageOf } from "./lineage.js";

// A built-in keeps its state where no field reaches, so a class that extends one can lose it.

type Methods = Record<string | symbol, ((this: unknown) => unknown) | undefined>;

/** Node writes some of its own classes in JavaScript; those have a tag. */
function isBuiltIn(target: Class): boolean {
  const { name, prototype } = target;
  const source = Function.prototype.toString.call(target);
  if (name !== "" && source.startsWith(`function ${name}(`) && /\[native code\]\s*\}$/.test(source)) return true;
  return (globalThis as Record<string, unknown>)[name] === target && Object.hasOwn(prototype, Symbol.toStringTag);
}

/** What these have inside is not data. */
const STATELESS = ["Object", "EventTarget", "Iterator"];

/** Shows what instances of a built-in hold, where that can be seen. It throws for an object that only has the prototype. */
function stateReader(base: Class): ((instance: never) => unknown) | undefined {
  const methods = base.prototype as Methods;
  if (base.name.endsWith("Error"))
    return ({ message, errors }: AggregateError) => [message, base.name === "AggregateError" && errors];
  if (base.name.endsWith("ArrayBuffer")) return (buffer: ArrayBuffer) => new Uint8Array(buffer.slice(0));
  const iterate = methods[Symbol.iterator];
  if (iterate) return (instance) => [Array.isArray(instance), ...(iterate.call(instance) as Iterable<unknown>)];
  const show = ["toJSON", "toString"].find((name) => Object.hasOwn(methods, name));
  return show ? (instance) => methods[show]?.call(instance) : undefined;
}

/** What to ask of a copy of an instance, if its class extends a built-in. */
export function builtInRoundTrip(target: Class, fields: Fields, construct: Construct): RoundTripCheck | undefined {
  const builtIns = lineageOf(target).filter(isBuiltIn);
  const [base] = builtIns;
  if (!base || builtIns.some(({ name }) => STATELESS.includes(name))) return undefined;
  const isError = base.name.endsWith("Error");
  if (isError && base.name !== "AggregateError" && fields.has("message")) return undefined;

  const stateOf = stateReader(base) as ((instance: unknown) => unknown) | undefined;
  // What cannot be seen is left to a function of the user's.
  if (!stateOf && typeof construct === "function") return undefined;
  const advice = isError ? "declare it as a field" : "give the class [toTree] and [fromTree], or use t.custom";
  return {
    problem: `class ${className(target)} extends ${base.name}, whose ${isError ? "message" : "contents"} would be lost; ${advice}`,
    isKept: (value, copy, isSame) => isPlainObject(value) || (!!stateOf && isSame(stateOf(value), stateOf(copy))),
  };
}
