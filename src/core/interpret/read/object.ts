import { type Dialect, keyTable } from "../../../../formats/bytes/dialect.js";
import type { Reader } from "../../../../formats/reader.js";
import { TreeReader } from "../../../../formats/tree/reader.js";
import { propertyOf, settle } from "../../../../formats/tree.js";
import { type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import { lift } from "../migrate/migrate.js";
import type { Read } from "../nodes.js";
import type { Interpreter } from "../steps.js";
import { arrayHead } from "../write/object.js";
import { orEmptyMap } from "./coerce.js";
import { mapReader, readsVersionKey, rowReader } from "./fields.js";

/** Where the object's map or list states its version, if it may. */
export function versionPlace(plan: ObjectPlan): string | number | undefined {
  if (plan.layout === "map") return readsVersionKey(plan) ? VERSION_KEY : undefined;
  return plan.version ? arrayHead(plan).length - 1 : undefined;
}

function versionIn(plan: ObjectPlan, stated: unknown): unknown {
  return plan.layout === "map" && stated === undefined ? 1 : settle(stated);
}

/** Tells whether the next map or list may be read as the current version. */
export function currentTest(
  plan: ObjectPlan,
  dialect: Dialect | undefined,
): (reader: Reader, depth: number) => boolean {
  const place = versionPlace(plan);
  if (place === undefined) return () => true;
  const current = plan.version ?? 1;
  // Bytes would have to be read to their end to show that they have no version. One that they have is met in passing.
  const isAssumed = current === 1 && place === VERSION_KEY;
  const where = typeof place === "number" ? place : keyTable(isAssumed ? undefined : dialect, [place]);
  return (reader, depth) => (isAssumed && !reader.isTree) || versionIn(plan, reader.peek(where, depth)) === current;
}

export function objectReader(plan: ObjectPlan, dialect: Dialect | undefined, interpreter: Interpreter): Read {
  const isMap = plan.layout === "map";
  const kind = isMap ? "object" : "array";
  const isCoerced = isMap && plan.coerce;
  const isCurrent = currentTest(plan, dialect);
  const readFields = isMap
    ? mapReader(plan, dialect, interpreter)
    : rowReader(plan, arrayHead(plan).length, dialect, interpreter);
  let readLifted = isMap ? readFields : undefined;

  const readOtherKind: Read = (reader, run, depth) => {
    const given = isCoerced ? reader.tree(depth) : reader.glance(depth);
    const tree = orEmptyMap(given, isCoerced);
    return tree === given ? run.mismatch(plan, tree, depth) : read(new TreeReader(tree, true), run, depth);
  };

  const readOtherVersion: Read = (reader, run, depth) => {
    const tree = reader.tree(depth) as object;
    const version = versionIn(plan, propertyOf(tree, versionPlace(plan) as string | number));
    // The key was repeated.
    if (version === (plan.version ?? 1)) return readFields(new TreeReader(tree, reader.isOwned), run, depth);
    const lifted = lift(plan, version, tree, reader.isOwned ? "owned" : "borrowed", run, depth);
    readLifted ??= rowReader(plan, 0, dialect, interpreter);
    return lifted && readLifted(new TreeReader(lifted, false), run, depth);
  };

  const read: Read = (reader, run, depth) => {
    if (reader.kind() !== kind) return readOtherKind(reader, run, depth);
    run.enter(depth);
    return isCurrent(reader, depth) ? readFields(reader, run, depth) : readOtherVersion(reader, run, depth);
  };
  return read;
}
