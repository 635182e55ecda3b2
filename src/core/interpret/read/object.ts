import { type Dialect, keyTable } from "../../../../formats/bytes/dialect.js";
import type { StringTable } from "../../../../formats/bytes/string-table.js";
import { TreeReader } from "../../../../formats/tree/reader.js";
import { narrowInteger, propertyOf, unwrapSpelling } from "../../../../formats/tree.js";
import { orEmptyMap } from "../../features/coerce/casts.js";
import { lift } from "../../features/migrations/migrations.js";
import { type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import type { Read } from "../nodes.js";
import type { Interpreter } from "../steps.js";
import { arrayHead } from "../write/object.js";
import { mapReader, readsVersionKey, rowReader } from "./fields.js";

/** Where the object's map or list states its version, if it may. */
export function versionPlace(plan: ObjectPlan): string | number | undefined {
  if (plan.layout === "map") return readsVersionKey(plan) ? VERSION_KEY : undefined;
  return plan.version ? arrayHead(plan).length - 1 : undefined;
}

export function versionIn(plan: ObjectPlan, stated: unknown): unknown {
  if (typeof stated === "bigint") return narrowInteger(stated);
  return plan.layout === "map" && stated === undefined ? 1 : unwrapSpelling(stated);
}

/** Where to look ahead for the version. Bytes would have to be read to their end to show that they have none. */
export function versionToPeek(plan: ObjectPlan, dialect: Dialect | undefined): StringTable | number | undefined {
  const place = versionPlace(plan);
  if (place !== VERSION_KEY) return place as number | undefined;
  return (plan.version ?? 1) > 1 ? keyTable(dialect, [place]) : undefined;
}

export function isCurrent(plan: ObjectPlan, stated: unknown): boolean {
  return versionIn(plan, stated) === (plan.version ?? 1);
}

const IN_TREES = /* @__PURE__ */ keyTable(undefined, [VERSION_KEY]);

export function objectReader(plan: ObjectPlan, dialect: Dialect | undefined, interpreter: Interpreter): Read {
  const isMap = plan.layout === "map";
  const inBytes = versionToPeek(plan, dialect);
  const inTrees = readsVersionKey(plan) ? IN_TREES : inBytes;
  const readFields = isMap
    ? mapReader(plan, dialect, interpreter)
    : rowReader(plan, arrayHead(plan).length, dialect, interpreter);
  let readLifted = isMap ? readFields : undefined;

  const read: Read = (reader, run, depth) => {
    if (reader.kind() !== (isMap ? "object" : "array")) {
      const isCoerced = isMap && plan.coerce;
      const given = isCoerced ? reader.tree(depth) : reader.readScalar(depth);
      const tree = orEmptyMap(given, isCoerced);
      return tree === given ? run.mismatch(plan, tree, depth) : read(new TreeReader(tree, true), run, depth);
    }
    run.enter(depth);
    const where = reader.isTree ? inTrees : inBytes;
    if (where === undefined || isCurrent(plan, reader.peek(where, depth))) return readFields(reader, run, depth);

    const tree = reader.tree(depth) as object;
    const stated = propertyOf(tree, versionPlace(plan) as string | number);
    // The key may have been repeated.
    if (isCurrent(plan, stated)) return readFields(new TreeReader(tree, reader.isOwned), run, depth);
    const lifted = lift(plan, versionIn(plan, stated), tree, reader.isOwned ? "owned" : "borrowed", run, depth);
    readLifted ??= rowReader(plan, 0, dialect, interpreter);
    return lifted && readLifted(new TreeReader(lifted, false), run, depth);
  };
  return read;
}
