import { TreeReader } from "../../../../formats/tree/reader.js";
import { isPlainObject, propertyOf } from "../../../../formats/tree.js";
import { rowReader } from "../../interpret/read/fields.js";
import type { Run } from "../../interpret/run.js";
import type { Feature, Ownership } from "../../interpret/steps.js";
import {
  isCurrent,
  VERSION_IN_TREES,
  versionIn,
  versionPlace,
  versionProblem,
  versionToPeek,
} from "../../interpret/versions.js";
import { expected } from "../../interpret/wording.js";
import { type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import type { Migration } from "../../types/options.js";
import type { Chain } from "./chains.js";
import { Spellings } from "./spellings.js";

function withoutVersion(plan: ObjectPlan, tree: unknown): unknown {
  if (Array.isArray(tree)) return tree.slice(plan.tag ? 2 : 1);
  const { [VERSION_KEY]: _, ...fields } = tree as Record<string, unknown>;
  return fields;
}

/** Lifts a tree of another version to the current one. The result is borrowed, or undefined after an issue. */
export function lift(
  plan: ObjectPlan,
  version: unknown,
  tree: unknown,
  ownership: Ownership,
  run: Run,
  depth: number,
): unknown {
  const problem = versionProblem(plan, version);
  if (problem) return run.fail("version", problem, depth);

  let lifted = withoutVersion(plan, tree);
  for (let from = version as number; from < (plan.version as number); from++) {
    const migration = plan.migrations[from] as Migration;
    // A migration may change its argument, and may return a part twice or one that it keeps.
    const spellings =
      ownership === "owned" && from === version ? undefined : new Spellings(lifted, migration, run, depth);
    try {
      lifted = spellings ? spellings.migrate() : migration(lifted);
    } catch (error) {
      return run.threw(error, depth, `the migration from version ${from} failed: `);
    }
    if (plan.layout === "map" ? !isPlainObject(lifted) : !Array.isArray(lifted)) {
      const wanted = `the migration from version ${from} to return an ${plan.layout === "map" ? "object" : "array"}`;
      return run.fail("version", expected(wanted, lifted), depth);
    }
    if (spellings) lifted = spellings.restore(lifted);
  }
  return lifted;
}

/** Reads an old version as a tree, and lifts that to the current one. */
export const migrations: Feature = {
  appliesTo: (plan) => plan.kind === "object" && plan.version !== undefined,
  unaffected: (plan) => ({ at: versionPlace(plan as ObjectPlan), value: (plan as ObjectPlan).version }),
  read(given, context, next) {
    const plan = given as ObjectPlan;
    const isMap = plan.layout === "map";
    const inBytes = versionToPeek(plan, context.dialect);
    const read = next(plan, context);
    // A lifted list has lost its version and its tag.
    const readLifted = isMap ? read : rowReader(plan, 0, context);
    const earlier = (plan.chain as Chain | undefined)?.readers(plan, context);
    return (reader, run, depth) => {
      const where = reader.isTree && isMap ? VERSION_IN_TREES : inBytes;
      if (where === undefined || reader.kind() !== (isMap ? "object" : "array")) return read(reader, run, depth);
      run.enter(depth);
      if (isCurrent(plan, reader.peek(where, depth))) return read(reader, run, depth);

      const tree = reader.tree(depth) as object;
      const stated = propertyOf(tree, versionPlace(plan) as string | number);
      // The key may have been repeated.
      if (isCurrent(plan, stated)) return read(new TreeReader(tree, reader.isOwned), run, depth);
      const version = versionIn(plan, stated);
      const readEarlier = earlier?.get(version);
      if (readEarlier) return readEarlier(new TreeReader(tree, reader.isOwned), run, depth);
      const lifted = lift(plan, version, tree, reader.isOwned ? "owned" : "borrowed", run, depth);
      return lifted && readLifted(new TreeReader(lifted, false), run, depth);
    };
  },
};
