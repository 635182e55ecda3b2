import { keyTable } from "../../../../formats/bytes/dialect.js";
import type { StringTable } from "../../../../formats/bytes/string-table.js";
import { append } from "../../../../formats/memory/containers.js";
import type { Reader } from "../../../../formats/reader.js";
import { TreeReader } from "../../../../formats/tree/reader.js";
import { isPlainObject, unwrapSpelling } from "../../../../formats/tree.js";
import { placeholderKind, readsNullAsAbsent } from "../../plan/kinds.js";
import { type FieldPlan, type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import { type Node, type Nodes, nodeOf, type Read, readPart, readTree } from "../nodes.js";
import { OtherKeys } from "../other-keys.js";
import { Fit } from "../run.js";
import type { ReadContext } from "../steps.js";
import { Assembler } from "./assemble.js";

/** How many unknown keys are compared with a missing one. A hint must not cost more than reading did. */
const MOST_UNKNOWN_KEYS = 1000;

export const isEmptyMap = (tree: unknown): boolean => isPlainObject(tree) && Object.keys(tree).length === 0;

export const IS_PLACEHOLDER = {
  object: isEmptyMap,
  boolean: (tree: unknown): boolean => unwrapSpelling(tree) === false,
};

const asTree = /* @__PURE__ */ nodeOf<Read>((reader, _, depth) => reader.tree(depth));

/** Gives undefined for whatever marks the field as absent. A computed field gives its tree. */
function fieldNode(object: ObjectPlan, field: FieldPlan, node: Node<Read>): Node<Read> {
  const inner = field.isComputed ? asTree : node;
  if (!field.mayBeAbsent) return inner;
  const kind = object.layout === "array" || readsNullAsAbsent(object, field) ? placeholderKind(field.plan) : undefined;
  return nodeOf((reader, run, depth) => {
    if (reader.takeUndefined() || (kind === "null" && reader.takeNull())) return undefined;
    if (!kind || kind === "null" || reader.kind() !== kind) return inner.work(reader, run, depth);
    const tree = reader.tree(depth);
    return IS_PLACEHOLDER[kind](tree) ? undefined : readTree(inner, tree, reader.isOwned, run, depth);
  }, inner.usual);
}

/** The keys of the map at `mark` that the table lacks. The reader stands after that map. */
function unknownKeysAt(mark: unknown, reader: Reader, keys: StringTable, depth: number): string[] {
  const unknownKeys: string[] = [];
  reader.rewind(mark);
  for (let left = reader.openMap(); left > 0; left = reader.nextEntry(left)) {
    const key = reader.anyKey(depth);
    reader.toValue();
    if (keys.indexOf(key) < 0 && !reader.isHole() && unknownKeys.length < MOST_UNKNOWN_KEYS) unknownKeys.push(key);
    reader.skip(depth + 1);
  }
  return unknownKeys;
}

/** Reads a tag or a version, and gives up on the bytes unless it holds. The result is true, so that a repeated key is noticed. */
const expecting = (holds: (tree: unknown) => boolean): Node<Read> =>
  nodeOf((reader, _, depth) => {
    if (!holds(unwrapSpelling(reader.readScalar(depth)))) reader.giveUp();
    return true;
  });

const TAG = /* @__PURE__ */ expecting(() => true);
const OTHER_MEMBER = /* @__PURE__ */ expecting(() => false);
const FIRST_VERSION = /* @__PURE__ */ expecting((stated) => stated === 1);

/** The indexes of a field's own name, and of another of its names. */
type StandIn = readonly [own: number, other: number];

/** The keys that an object's map may have, with a node for each. They are in the order of writing, so that the next can be predicted. */
function keyNodesOf(
  plan: ObjectPlan,
  nodeFor: Nodes<Read>,
): { names: string[]; nodes: Node<Read>[]; first: number; standIns: StandIn[] } {
  const { version, tag, fields, otherMembersKeys } = plan;
  const names: string[] = [];
  const nodes: Node<Read>[] = [];
  const add = (key: string, node: Node<Read>): number => names.push(key) && nodes.push(node);
  if (version !== undefined)
    add(
      VERSION_KEY,
      expecting((stated) => stated === version),
    );
  if (tag) add(tag.key, TAG);
  const first = names.length;
  for (const field of fields) add(field.key, fieldNode(plan, field, nodeFor(field.plan)));
  // What stands under a field's other name is read only once it is known to be needed.
  const standIns = fields.flatMap(({ keys }, index) =>
    keys.slice(1).map((key): StandIn => [first + index, add(key, asTree) - 1]),
  );
  if (!names.includes(VERSION_KEY)) add(VERSION_KEY, FIRST_VERSION);
  if (otherMembersKeys) for (const key of otherMembersKeys) if (!names.includes(key)) add(key, OTHER_MEMBER);
  return { names, nodes, first, standIns };
}

/** Reads the fields of the map that is next. */
export function mapReader(plan: ObjectPlan, { dialect, interpreter }: ReadContext): Read {
  const nodeFor = interpreter.readNodes(dialect);
  const { names, nodes, first, standIns } = keyNodesOf(plan, nodeFor);
  const keys = keyTable(dialect, names, plan.wireKeys);
  const assembler = new Assembler(plan, first, interpreter.readers.borrowed, interpreter);
  const otherKeys = plan.rest && new OtherKeys(plan);
  const rest = plan.rest && nodeFor(plan.rest.plan);
  const { rejectUnknown } = plan;
  const wantsOthers = rejectUnknown || rest !== undefined;

  return (reader, run, depth) => {
    const before = run.issues.length;
    const start = reader.mark();
    const values: unknown[] = new Array(nodes.length);
    let others: unknown[] | undefined;
    // A tree shows only the keys that are asked for.
    let hasUnknownKeys = reader.isTree;
    let next = 0;
    for (
      let left = reader.openFields(keys, wantsOthers || run.fit !== undefined);
      left > 0;
      left = reader.nextEntry(left)
    ) {
      let index = reader.knownKey(keys, next);
      const key = index < 0 ? reader.anyKey(depth) : (names[index] as string);
      if (index < 0) index = keys.indexOf(key);
      reader.toValue();
      if (reader.isHole()) continue;
      if (run.issues.length > before && run.hasFailedAt(key, depth, before)) reader.giveUp();
      if (index >= 0) {
        if (values[index] !== undefined) reader.giveUp();
        values[index] = readPart(nodes[index] as Node<Read>, reader, run, depth, key);
        next = index + 1;
        continue;
      }
      hasUnknownKeys = true;
      if (rejectUnknown) run.failAt(key, "unknown_key", "unknown key", depth);
      if (!rest || otherKeys?.reserved.has(key)) {
        run.lowerFitTo(Fit.LosesKey);
        reader.skip(depth + 1);
      } else {
        others ??= [];
        append(others, key);
        append(others, readPart(rest, reader, run, depth, key));
      }
    }
    for (let at = 0; at < standIns.length; at++) {
      const [own, other] = standIns[at] as StandIn;
      if (values[own] !== undefined || values[other] === undefined) continue;
      if (assembler.hasFailed(own - first, run, depth, before)) continue;
      const tree = new TreeReader(values[other], reader.isOwned);
      values[own] = readPart(nodes[own] as Node<Read>, tree, run, depth, names[other] as string);
    }
    run.values += nodes.length;
    const unknownKeys = hasUnknownKeys ? unknownKeyFinder(start, reader, keys, depth) : undefined;
    const object = assembler.make(values, run, depth, before, unknownKeys);
    if (run.issues.length > before) return run.sortIssuesByKey(keys, depth, before);
    return otherKeys ? otherKeys.keep(object as Record<string, unknown>, others) : object;
  };
}

function unknownKeyFinder(mark: unknown, reader: Reader, keys: StringTable, depth: number): () => string[] {
  let unknownKeys: string[] | undefined;
  return () => {
    unknownKeys ??= unknownKeysAt(mark, reader, keys, depth);
    return unknownKeys;
  };
}

/** Reads the fields of the list that is next, in which they start at `start`. */
export function rowReader(plan: ObjectPlan, start: number, { dialect, interpreter }: ReadContext): Read {
  const nodeFor = interpreter.readNodes(dialect);
  const nodes = plan.fields.map((field) => fieldNode(plan, field, nodeFor(field.plan)));
  const keys = plan.fields.map(({ key }) => key);
  const assembler = new Assembler(plan, 0, interpreter.readers.borrowed, interpreter);
  const { rejectUnknown } = plan;

  return (reader, run, depth) => {
    const before = run.issues.length;
    const values: unknown[] = new Array(nodes.length);
    let index = -start;
    for (let left = reader.openList(); left > 0; left = reader.nextItem(left), index++) {
      if (index < 0 || index >= nodes.length || reader.isHole()) reader.skip(depth + 1);
      else values[index] = readPart(nodes[index] as Node<Read>, reader, run, depth, keys[index] as string);
    }
    run.values += nodes.length;
    if (index > nodes.length) {
      run.lowerFitTo(Fit.LosesKey);
      if (rejectUnknown) run.failAt(start + nodes.length, "unknown_key", "more items than fields", depth);
    }
    const object = assembler.make(values, run, depth, before);
    return run.issues.length > before ? run.sortIssuesByKey(keys, depth, before) : object;
  };
}
