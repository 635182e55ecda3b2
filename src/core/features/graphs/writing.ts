import { put } from "../../../../formats/memory/containers.js";
import { guarded, OutOfMemory } from "../../../../formats/memory/guard.js";
import { isPlainObject, setKey, type TreeMap } from "../../../../formats/tree.js";
import { wireKeysOf, withWireKeys } from "../../../../formats/wire-keys.js";
import type { Write } from "../../interpret/nodes.js";
import { within } from "../../interpret/run.js";
import type { Next, WriteContext } from "../../interpret/steps.js";
import { anyWriter } from "../../interpret/write/any.js";
import { nodeFor, type TreeCheck, throughTree, treeBy } from "../../interpret/write/trees.js";
import type { CustomPlan, Plan } from "../../plan/plan.js";
import { REF, REFERENCE_KEYS, VALUES } from "../../plan/sharing.js";
import { escaped } from "./keys.js";
import { convertsOnce, keepsIdentity } from "./parts.js";
import { References } from "./references.js";
import { Survey } from "./survey.js";
import type { Extension } from "./untyped.js";

/** Writes an empty map for an object that is new, and fills that in its turn. */
function sharing(write: Write, plan: Plan, context: WriteContext): Write {
  return (at, value, writer, run, depth) => {
    if (typeof value !== "object" || value === null) return write(at, value, writer, run, depth);
    run.enter(depth);
    const references = run.unfinished as References;
    const maps = references.tableOf<TreeMap>(plan.identity as object);
    const known = maps.get(value);
    if (known) return writer.tree(at, references.to(known));
    const map: TreeMap = {};
    put(maps, value, map);
    references.converts ||= plan.kind === "object" && typeof plan.construct === "function";
    references.fillLater(depth, () => {
      const content = (treeBy(write, value, context.native, run, depth) ?? {}) as TreeMap;
      for (const key of Object.keys(content)) setKey(map, escaped(key, REFERENCE_KEYS), content[key]);
      withWireKeys(map, wireKeysOf(content));
    });
    return writer.tree(at, map);
  };
}

const FORGES_REFERENCE = "the value would be read back as a reference, since another member of the union is shared";

/** Only a shared member escapes its keys. */
const isNoReference: TreeCheck = (tree, _, run, depth) =>
  isPlainObject(tree) && (REF in tree || VALUES in tree) ? run.fail("type", FORGES_REFERENCE, depth) : undefined;

/** How a plan's values are written within a graph. */
export function partWriter(plan: Plan, context: WriteContext, next: Next<Write, WriteContext>): Write {
  if (plan.kind === "any" && plan.identity) {
    const extension = plan.extension as Extension | undefined;
    return extension?.writer(plan, context) ?? anyWriter(plan, context, (write) => sharing(write, plan, context));
  }
  if (plan.kind === "custom" && !plan.conversion.holds) {
    const once = convertsOnce(plan, "encode", (one: CustomPlan) => next(one, context));
    const write = keepsIdentity(plan) ? undefined : next(plan, context);
    return (at, value, writer, run, depth) => {
      const references = run.unfinished as References;
      references.converts = true;
      return write
        ? write(at, value, writer, run, depth)
        : once(references, (one) => one(at, value, writer, run, depth));
    };
  }
  const write = next(plan, context);
  if (plan.kind === "union" && keepsIdentity(plan)) return throughTree(write, context, isNoReference);
  return plan.identity && (plan.kind === "object" || plan.kind === "record") ? sharing(write, plan, context) : write;
}

/** Writes a whole graph, and refuses one that could not be read. */
export function rootWriter(plan: Plan, context: WriteContext): Write {
  const writeGraph: Write = (at, value, writer, run, depth) => {
    const before = run.issues.length;
    const references = new References(run);
    const tree = within(run, references, () => treeBy(nodeFor(plan, context).work, value, context.native, run, depth));
    within(run, references, () => run.detour(() => references.finish()));
    const write: Write = (position, _, target) => references.write(position, tree, target, depth);
    if (references.converts && references.hasAny && run.issues.length === before)
      run.detour(() => new Survey(plan, treeBy(write, tree, context.native, run, depth), run, depth).inOrder());
    if (run.issues.length > before) return at;
    return writer.isTree && !references.hasAny ? writer.tree(at, tree) : write(at, tree, writer, run, depth);
  };
  return (at, value, writer, run, depth) => {
    try {
      return guarded({ run: () => writeGraph(at, value, writer, run, depth) });
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
      return run.fail("limit", "the graph needs more memory than the heap has left", depth, error.problem.remedy) ?? at;
    }
  };
}
