import { isBareObject } from "../../../../formats/bytes/plain.js";
import { builtinTag, fitsInt64, isBytes, isDate, isPlainObject, type Tree } from "../../../../formats/tree.js";
import { hasHiddenState } from "../../classes/hidden-state.js";
import type { AnyPlan, Plan } from "../../plan/plan.js";
import { isMap, isSet } from "../../types/collections.js";
import { type Node, nodeOf, type Write } from "../nodes.js";
import { Fit, type Run } from "../run.js";
import type { WriteContext } from "../steps.js";
import { kindName } from "../wording.js";
import { listWriter, mapWriter } from "./collections.js";
import { scalarWriter, writeText } from "./scalar.js";
import { nodeFor } from "./trees.js";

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

const isPrivate = (item: unknown, key: string): boolean => typeof item === "function" || key.startsWith("_");

function refuse(what: string, run: Run, depth: number, where = "", advice?: string): undefined {
  const remedy = advice ? { text: advice } : undefined;
  return run.fail("type", `cannot write ${what} as an untyped value${where}`, depth, remedy);
}

function refuseIfHidden(instance: object, run: Run, depth: number): void {
  const isPublic = ([key, item]: [string, unknown]): boolean => item !== undefined && !isPrivate(item, key);
  if (Object.entries(instance).some(isPublic) || !hasHiddenState(instance)) return;
  const name = kindName(instance);
  const advice = `declare it with t.class(${name}, fields), @field() or Model(), or give it a toJSON()`;
  refuse(name, run, depth, ", since all its state is private", advice);
}

const FAILED = nodeOf<Write>((at) => at);

/** Writes a value by what it is. `ofObjects` may change how those are written that become maps. */
export function anyWriter(plan: AnyPlan, context: WriteContext, ofObjects = (write: Write): Write => write): Write {
  const { native } = context;
  const bytes = scalarWriter({ ...plan, name: "bytes" }, native);
  const date = scalarWriter({ ...plan, name: "date" }, native);

  /** The node for the instances of a class that has a type. */
  function declaredNode(prototype: object, run: Run, depth: number): Node<Write> | undefined {
    let declared: Plan | undefined;
    try {
      declared = plan.planOfInstances(prototype);
    } catch (error) {
      return run.threw(error, depth) ?? FAILED;
    }
    return declared && nodeFor(declared, context);
  }

  const write: Write = (at, value, writer, run, depth) => {
    switch (typeof value) {
      case "string":
        return writeText(at, value, writer, run, depth);
      case "number":
        if (Number.isFinite(value)) return writer.number(at, value);
        if (native.nonFinite) return writer.tree(at, value);
        return refuse("NaN or an infinity", run, depth, " in this format", "use t.number") ?? at;
      case "boolean":
        return writer.boolean(at, value);
      case "object":
        if (value === null) return writer.null(at);
        if (writer.isTree && Array.isArray(value) && depth < run.limits.maxDepth && isPlainNumbers(value))
          return writer.tree(at, value.slice());
        if (!run.open(plan, value, depth)) return at;
        return run.close((isBareObject(value) ? writePlain : writeObject)(at, value, writer, run, depth));
      case "bigint":
        return (declaredNode(BigInt.prototype, run, depth)?.work ?? writeBigint)(at, value, writer, run, depth);
      default:
        return refuse(typeof value, run, depth) ?? at;
    }
  };

  const self = nodeFor(plan, context);
  const omits = { undefined: true, null: plan.omitNull, other: undefined, whenEmpty: undefined };
  const writeList = listWriter([], self);
  const writePlain = ofObjects(mapWriter(self, omits));
  const writePublic = ofObjects(mapWriter(self, { ...omits, other: isPrivate, whenEmpty: refuseIfHidden }));

  const writeBigint: Write = (at, value, writer, run, depth) => {
    run.limitDigits(value, depth);
    run.lowerFitTo(Fit.Reshaped);
    if (!native.int64 || native.bigints || fitsInt64(value as bigint)) return writer.tree(at, value as bigint);
    return refuse("an integer past 64 bits", run, depth, " in this format", "use t.bigint") ?? at;
  };

  const writeObject: Write = (at, input, writer, run, depth) => {
    const value = input as { toJSON?: unknown };
    const prototype: object | null = Object.getPrototypeOf(input);
    const isBare = prototype === Object.prototype || prototype === null;
    const isData = isBare || prototype === Array.prototype;
    if (!isData) run.lowerFitTo(Fit.Reshaped);
    const declared = isData ? undefined : declaredNode(prototype, run, depth);
    if (declared) return declared.work(at, value, writer, run, depth);
    if (Array.isArray(value)) return writeList(at, value, writer, run, depth);
    const isPlain = isBare || isPlainObject(value);
    if (!isPlain) {
      if (isSet(input) || isMap(input)) return writeList(at, [...input], writer, run, depth);
      const scalar = scalarOf(value, run);
      if (scalar !== undefined) return writer.tree(at, scalar);
      if (isDate(input)) return refuse("an invalid date", run, depth) ?? at;
    }
    if (typeof value.toJSON === "function") {
      let replacement: unknown;
      try {
        replacement = value.toJSON();
      } catch (error) {
        return run.threw(error, depth) ?? at;
      }
      if (replacement !== value) return write(at, replacement, writer, run, depth);
    }
    if (isPlain) return writePlain(at, value, writer, run, depth);
    if (hidesItsData(value)) return refuse(kindName(value), run, depth, "", "give it a type") ?? at;
    return writePublic(at, value, writer, run, depth);
  };

  function scalarOf(value: object, run: Run): Tree | undefined {
    if (value instanceof ArrayBuffer) return scalarOf(new Uint8Array(value), run);
    if (isBytes(value)) {
      run.watch?.(value);
      return bytes(value);
    }
    if (isDate(value)) return date(value);
    return native.isExtension?.(value) ? (value as Tree) : undefined;
  }

  return write;
}
