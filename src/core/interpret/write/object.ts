import { keyTable } from "../../../../formats/bytes/dialect.js";
import { mayBeIndex } from "../../../../formats/key-order.js";
import type { Properties } from "../../../../formats/tree.js";
import { isInherited, isPlainObject, propertyOf } from "../../../../formats/tree.js";
import { className, subclassProblem } from "../../classes/lineage.js";
import { hasFields, placeholderKind } from "../../plan/kinds.js";
import { inPropertyOrder } from "../../plan/object-plan.js";
import { type FieldPlan, type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import type { Class } from "../../types/descriptor.js";
import { unsetTest } from "../defaults.js";
import { type Node, nodeOf, type Write, writePart } from "../nodes.js";
import { OtherKeys } from "../other-keys.js";
import type { Run } from "../run.js";
import type { WriteContext } from "../steps.js";
import { fitOfObject } from "../trials.js";
import { arrayHead } from "../versions.js";
import { expected, missing } from "../wording.js";
import { type Omissions, writeEntries } from "./collections.js";
import { writeLiteral } from "./scalar.js";
import { nodeFor, throughTree } from "./trees.js";

/** Why a value cannot be written as an object, or as an instance of `target`, if it cannot. */
export function objectProblem(target: Class | undefined, value: unknown): string | undefined {
  if (!target) return hasFields(value) ? undefined : expected("object", value);
  if (value instanceof target) return subclassProblem(target, value as object);
  // TypeScript lets a plain object with the right fields stand for a class.
  return isPlainObject(value) ? undefined : expected(className(target), value);
}

export const PLACEHOLDERS = { null: (): null => null, object: (): object => ({}), boolean: (): boolean => false };

/** A field, or the version or tag. */
interface Column {
  readonly key: string;
  readonly name: string;
  readonly node: Node<Write>;
  /** Gives the value, where that is not simply the property. */
  readonly load: ((object: Properties) => unknown) | undefined;
  readonly omitNull: boolean;
  readonly field: FieldPlan | undefined;
  readonly staysUnset: ((object: object) => boolean) | undefined;
}

const LITERAL = nodeOf<Write>(writeLiteral);

function literalColumn(key: string, value: string | number): Column {
  return { key, name: key, node: LITERAL, load: () => value, omitNull: false, field: undefined, staysUnset: undefined };
}

function fieldColumns(plan: ObjectPlan, context: WriteContext): Column[] {
  return plan.fields.map((field) => {
    const { key, name, omitNull } = field;
    const load = isInherited(name) ? (object: Properties): unknown => propertyOf(object, name) : undefined;
    const staysUnset = unsetTest(field, context.interpreter);
    return { key, name, node: nodeFor(field.plan, context), load, omitNull, field, staysUnset };
  });
}

const CLEARED =
  "the field is unset, but would be read back with the value that its class gives it; make it nullable and use null";

/** A column's value. It is undefined where the field is unset, or has been refused. */
function valueAt(column: Column, object: Properties, run: Run, depth: number): unknown {
  let value: unknown;
  try {
    value = column.load ? column.load(object) : object[column.name];
  } catch (error) {
    run.path[depth] = column.name;
    return run.threw(error, depth + 1);
  }
  return value === undefined ? checkUnset(column, object, run, depth) : value;
}

function checkUnset({ name, field, staysUnset }: Column, object: Properties, run: Run, depth: number): undefined {
  if (!field?.mayBeAbsent) return run.failAt(name, "missing", missing(name), depth);
  return !staysUnset || staysUnset(object) ? undefined : run.failAt(name, "missing", CLEARED, depth);
}

/** A null is checked like any value, even if it is then left out. */
function checkNull({ name, field }: Column, context: WriteContext, run: Run, depth: number): void {
  const { plan } = field as FieldPlan;
  run.path[depth] = name;
  if (plan.kind !== "nullable") context.interpreter.writers(context.native)(plan)(null, run, depth + 1);
}

/** Checks the value's class and depth. */
function mayEnter(plan: ObjectPlan, target: Class | undefined, value: unknown, run: Run, depth: number): boolean {
  // With many types, V8 is slow to find even `constructor` on each one's objects.
  const isUsual = typeof value === "object" && value && Object.getPrototypeOf(value) === (target ?? Object).prototype;
  const problem = isUsual ? undefined : objectProblem(target, value);
  if (problem) run.fail("type", problem, depth);
  else run.enter(depth);
  if (run.fit !== undefined && !problem) run.lowerFitTo(fitOfObject(plan, value as Properties));
  return !problem;
}

function omissionsOf(otherKeys: OtherKeys): Omissions {
  const other: Omissions["other"] = (_, key, run, depth) => {
    if (!otherKeys.reserved.has(key)) return false;
    if (!otherKeys.isDropped(key))
      run.failAt(key, "unknown_key", "an unknown key is the wire name of a field, or of the version", depth);
    return true;
  };
  return { undefined: true, null: false, other, whenEmpty: undefined };
}

function mapLayout(plan: ObjectPlan, context: WriteContext): Write {
  const { version, tag, wireKeys, class: target } = plan;
  const head = [
    ...(version === undefined ? [] : [literalColumn(VERSION_KEY, version)]),
    ...(tag ? [literalColumn(tag.key, tag.value)] : []),
  ];
  const all = [...head, ...fieldColumns(plan, context)];
  const columns = wireKeys && context.dialect?.hasIntegerKeys ? all : inPropertyOrder(all);
  const keys = keyTable(
    context.dialect,
    columns.map(({ key }) => key),
    wireKeys,
  );
  const otherKeys = plan.rest && new OtherKeys(plan);
  const rest = plan.rest && otherKeys && { node: nodeFor(plan.rest.plan, context), omits: omissionsOf(otherKeys) };

  const write: Write = (position, value, writer, run, depth) => {
    if (!mayEnter(plan, target, value, run, depth)) return position;
    const object = value as Properties;
    const others = otherKeys?.of(object);
    if (others && !writer.isTree && startsWithIndex(others))
      return throughTree(write, context)(position, value, writer, run, depth);
    const start = writer.startOfMap(position);
    let at = writer.openMap(position, undefined, wireKeys);
    let count = 0;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index] as Column;
      const item = valueAt(column, object, run, depth);
      const isOmitted = item === null && column.omitNull;
      if (isOmitted) checkNull(column, context, run, depth);
      if (item === undefined || isOmitted) continue;
      at = writer.knownKey(at, count++, keys, index);
      at = writePart(column.node, at, item, writer, run, depth, column.name);
    }
    run.values += count;
    return others && rest
      ? writeEntries(rest.node, rest.omits, at, others, writer, run, depth, start, count)
      : writer.closeMap(at, start, count);
  };
  return write;
}

/** A tree lists keys such as "1" before the fields, and so must bytes. */
function startsWithIndex(object: Properties): boolean {
  for (const key in object) return mayBeIndex(key);
  return false;
}

function arrayLayout(plan: ObjectPlan, context: WriteContext): Write {
  const columns = [...arrayHead(plan).map((value) => literalColumn("", value)), ...fieldColumns(plan, context)];
  return (position, object, writer, run, depth) => {
    if (!mayEnter(plan, plan.class, object, run, depth)) return position;
    const before = run.issues.length;
    const items: unknown[] = new Array(columns.length);
    let length = 0;
    for (let index = 0; index < columns.length; index++) {
      items[index] = valueAt(columns[index] as Column, object as Properties, run, depth);
      if (items[index] !== undefined) length = index + 1;
    }
    let at = writer.openList(position, length);
    for (let index = 0; index < length; index++) {
      const { node, name, field } = columns[index] as Column;
      at = writer.item(at, index);
      if (items[index] !== undefined) at = writePart(node, at, items[index], writer, run, depth, name);
      else if (run.issues.length === before) {
        const kind = placeholderKind((field as FieldPlan).plan);
        const problem = "in array layout, a field that takes any value can be absent only if all after it are";
        if (kind === "object") run.enter(depth + 1);
        at = kind
          ? writer.tree(at, PLACEHOLDERS[kind]() as never)
          : (run.failAt(name, "missing", problem, depth) ?? at);
      }
    }
    run.values += length;
    if (run.issues.length > before)
      run.sortIssuesByKey(
        columns.map(({ name }) => name),
        depth,
        before,
      );
    return writer.closeList(at);
  };
}

export function objectWriter(plan: ObjectPlan, context: WriteContext): Write {
  return (plan.layout === "map" ? mapLayout : arrayLayout)(plan, context);
}
