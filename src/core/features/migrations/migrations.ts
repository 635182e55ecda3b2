import { isPlainObject } from "../../../../formats/tree.js";
import type { Run } from "../../interpret/run.js";
import type { Ownership } from "../../interpret/steps.js";
import { expected } from "../../interpret/wording.js";
import { type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import type { Migration } from "../../types/options.js";
import { Spellings } from "./spellings.js";

/** Why a version cannot be read, if it cannot. */
function versionProblem({ version: current = 1, migrations }: ObjectPlan, version: unknown): string | undefined {
  if (typeof version !== "number" || !Number.isSafeInteger(version) || version < 1) {
    return expected("a version number", version);
  }
  if (version > current) return `version ${version} is newer than this type, which reads up to version ${current}`;
  return migrations[version] ? undefined : `there is no migration from version ${version} to ${version + 1}`;
}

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
