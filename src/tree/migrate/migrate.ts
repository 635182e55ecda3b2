import { isPlainObject, Spelled, settle } from "../../../formats/tree.js";
import { type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import { treeCopier } from "../copy.js";
import type { Run, Step } from "../run.js";
import { expected } from "../wording.js";

/** Why a version cannot be read, if it cannot. */
function versionProblem({ version: current = 1, migrations }: ObjectPlan, version: unknown): string | undefined {
  if (typeof version !== "number" || !Number.isSafeInteger(version) || version < 1) {
    return expected("a version number", version);
  }
  if (version > current) return `version ${version} is newer than this type, which reads up to version ${current}`;
  return migrations[version] ? undefined : `there is no migration from version ${version} to ${version + 1}`;
}

/**
 * Migrations see plain scalars, but the type that reads their result may need the spelling, as for a
 * YAML 01234. A value that was spelled in only one way gets that spelling back.
 */
class Spellings {
  private readonly byValue = new Map<unknown, Spelled | null>();
  hasAny = false;

  readonly remove: Step = treeCopier((scalar) => {
    const value = settle(scalar);
    const spelling = scalar instanceof Spelled ? scalar : null;
    const isSame = !this.byValue.has(value) || this.byValue.get(value)?.text === spelling?.text;
    if (typeof value !== "string" || spelling) this.byValue.set(value, isSame ? spelling : null);
    this.hasAny ||= spelling !== null;
    return value;
  });

  readonly restore: Step = treeCopier((scalar) => this.byValue.get(scalar) ?? scalar);
}

function withoutVersion(plan: ObjectPlan, tree: unknown): unknown {
  if (Array.isArray(tree)) return tree.slice(plan.tag ? 2 : 1);
  const { [VERSION_KEY]: _, ...fields } = tree as Record<string, unknown>;
  return fields;
}

/** Lifts a tree of another version to the current one, and hands its fields to `read`. */
export function readOtherVersion(
  plan: ObjectPlan,
  version: unknown,
  read: Step,
  tree: unknown,
  run: Run,
  depth: number,
): unknown {
  const problem = versionProblem(plan, version);
  if (problem) return run.fail("version", problem, depth);

  const { isFresh, isLifted } = run;
  // A migration may change its argument, and the tree may be the caller's.
  const spellings = isFresh || isLifted ? undefined : new Spellings();
  let lifted = withoutVersion(plan, spellings ? spellings.remove(tree, run, depth) : tree);
  for (let from = version as number; from < (plan.version as number); from++) {
    try {
      lifted = plan.migrations[from]?.(lifted);
    } catch (error) {
      return run.threw(error, depth, `the migration from version ${from} failed: `);
    }
    if (plan.layout === "map" ? !isPlainObject(lifted) : !Array.isArray(lifted)) {
      const wanted = `the migration from version ${from} to return an ${plan.layout === "map" ? "object" : "array"}`;
      return run.fail("version", expected(wanted, lifted), depth);
    }
  }

  run.isFresh = false;
  run.isLifted = !spellings?.hasAny;
  const value = read(spellings?.hasAny ? spellings.restore(lifted, run, depth) : lifted, run, depth);
  run.isFresh = isFresh;
  run.isLifted = isLifted;
  return value;
}
