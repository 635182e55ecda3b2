import type { Native } from "../../../../formats/format.js";
import { builtinTag, fitsInt64, isBytes, isDate, isPlainObject } from "../../../../formats/tree.js";
import { hasHiddenState } from "../../classes/hidden-state.js";
import type { AnyPlan, Plan } from "../../plan/plan.js";
import { isMap, isSet } from "../../types/collections.js";
import { copyScalar } from "../copy/scalar.js";
import { withinDigits } from "../digits.js";
import type { Run, Step } from "../run.js";
import type { Steps } from "../steps.js";
import { eachItem } from "../steps.js";
import { kindName, LONE_SURROGATE } from "../wording.js";
import { mapWriter } from "./map.js";
import { scalarWriter } from "./scalar.js";

/** Whether the object is a built-in, such as a Promise or RegExp, whose own keys are not its data. */
function hidesItsData(value: object): boolean {
  if (builtinTag(value) === "Object") return false;
  return ArrayBuffer.isView(value) || value instanceof Error || value instanceof String || !Object.keys(value).length;
}

/** Such a list needs no walk, which would box each of its doubles. Zero is left to the walk, for -0. */
function isPlainNumbers(list: readonly unknown[]): boolean {
  for (let index = 0; index < list.length; index++)
    if (!Number.isFinite(list[index]) || list[index] === 0) return false;
  return list.constructor === Array;
}

const UNDECLARED = Symbol("undeclared");

const isPublic = (item: unknown, key: string): boolean =>
  item !== undefined && typeof item !== "function" && !key.startsWith("_");

/** Writes a value by what it is. */
export function anyWriter(plan: AnyPlan, native: Native, steps: Steps): Step {
  const string = scalarWriter({ ...plan, name: "string" }, native);
  const bytes = scalarWriter({ ...plan, name: "bytes" }, native);
  const date = scalarWriter({ ...plan, name: "date" }, native);
  const isLeftOut = (item: unknown): boolean => item === undefined || (item === null && plan.omitNull);
  const plainFields = mapWriter(write, native, isLeftOut);
  const publicFields = mapWriter(write, native, (item, key) => isLeftOut(item) || !isPublic(item, key));

  /** Writes an instance by its class's type, or gives `UNDECLARED`. */
  function writeDeclared(prototype: object, value: unknown, run: Run, depth: number): unknown {
    let declared: Plan | undefined;
    try {
      declared = plan.planOfInstances(prototype);
    } catch (error) {
      return run.threw(error, depth);
    }
    return declared ? steps(declared)(value, run, depth) : UNDECLARED;
  }

  function refuse(what: string, run: Run, depth: number, where = "", advice?: string): undefined {
    return run.fail(
      "type",
      `cannot write ${what} as an untyped value${where}`,
      depth,
      advice ? { text: advice } : undefined,
    );
  }

  function write(value: unknown, run: Run, depth: number): unknown {
    switch (typeof value) {
      case "string":
        return string(value) ?? run.fail("type", LONE_SURROGATE, depth);
      case "boolean":
        return value;
      case "number":
        if (native.nonFinite || Number.isFinite(value)) return value + 0;
        return refuse("NaN or an infinity", run, depth, " in this format", "use t.number");
      case "bigint": {
        const tree = writeDeclared(BigInt.prototype, value, run, depth);
        return tree === UNDECLARED ? writeBigint(value, run, depth) : tree;
      }
      case "object":
        if (Array.isArray(value) && depth < run.limits.maxDepth && isPlainNumbers(value)) return value.slice();
        return value === null ? null : run.withoutCycle(plan, writeObject, value, depth);
      default:
        return refuse(typeof value, run, depth);
    }
  }

  const writeBigint = withinDigits((value, run, depth) => {
    if (!native.int64 || fitsInt64(value as bigint)) return value;
    return refuse("an integer past 64 bits", run, depth, " in this format", "use t.bigint");
  });

  function writeObject(input: unknown, run: Run, depth: number): unknown {
    const value = input as { toJSON?: unknown };
    const prototype: object | null = Object.getPrototypeOf(input);
    if (prototype !== Object.prototype && prototype !== Array.prototype && prototype !== null) {
      const tree = writeDeclared(prototype, input, run, depth);
      if (tree !== UNDECLARED) return tree;
    }
    if (Array.isArray(value)) return eachItem(value, write, run, depth);
    const isPlain = isPlainObject(value);
    if (!isPlain) {
      if (isBytes(input)) return copyScalar(bytes(input));
      if (isDate(input)) return copyScalar(date(input)) ?? refuse("an invalid date", run, depth);
      if (isSet(input) || isMap(input)) return eachItem([...input], write, run, depth);
      if (input instanceof ArrayBuffer) return copyScalar(bytes(new Uint8Array(input)));
      if (native.isExtension?.(value)) return value;
    }
    if (typeof value.toJSON === "function") {
      let replacement: unknown;
      try {
        replacement = value.toJSON();
      } catch (error) {
        return run.threw(error, depth);
      }
      if (replacement !== value) return write(replacement, run, depth);
    }
    if (isPlain) return plainFields(value, run, depth);
    if (hidesItsData(value)) return refuse(kindName(value), run, depth, "", "give it a type");
    const issues = run.issues.length;
    const tree = publicFields(value, run, depth);
    if (run.issues.length > issues || Object.keys(tree).length > 0) return tree;
    if (Object.entries(value).some(([key, item]) => isPublic(item, key)) || !hasHiddenState(value)) return tree;
    const name = kindName(value);
    const advice = `declare it with t.class(${name}, fields), @field() or Model(), or give it a toJSON()`;
    return refuse(name, run, depth, ", since all its state is private", advice);
  }

  return write;
}
