import type { Properties } from "../../../formats/tree.js";
import { isPlainObject, unwrapSpelling } from "../../../formats/tree.js";
import { DefinitionError } from "../../core/errors/errors.js";
import type { Builder } from "../../core/features/graphs/graph.js";
import { MARK_KEYS } from "../../core/features/graphs/keys.js";
import { plainBuilder, untypedStep } from "../../core/features/graphs/untyped.js";
import { MARK_TYPE, MARK_VALUE } from "../../core/interpret/marks.js";
import type { Interpreter } from "../../core/interpret/steps.js";
import type { AnyPlan } from "../../core/plan/plan.js";
import { ID, REF, VALUES } from "../../core/plan/sharing.js";
import { Mismatch } from "../../core/types/descriptor.js";
import type { Catalog } from "./catalog.js";
import { PAIRS } from "./kinds.js";

/** A mark's content is its own. Were it another's list, each of many marks could copy that. */
function isBorrowed(content: unknown): boolean {
  if (!isPlainObject(content)) return false;
  return (
    ID in content ||
    REF in content ||
    VALUES in content ||
    ![undefined, PAIRS.name, "String", "Number", "BigInt"].includes(unwrapSpelling(content[MARK_TYPE]) as string)
  );
}

export function losslessBuilder(plan: AnyPlan, catalog: Catalog, interpreter: Interpreter): Builder {
  const step = untypedStep(plan, () => builder);
  const plain = plainBuilder(step, MARK_KEYS);
  const nameOf = (tree: unknown): unknown =>
    Array.isArray(tree) ? undefined : unwrapSpelling((tree as Properties)[MARK_TYPE]);
  const builder: Builder = {
    shell(tree) {
      const name = nameOf(tree);
      return name === undefined ? plain.shell(tree) : catalog.named(name)?.shell?.();
    },
    build(tree, run, depth, shell) {
      const name = nameOf(tree);
      if (name === undefined) return plain.build(tree, run, depth, shell);
      const content = (tree as Properties)[MARK_VALUE];
      const [kind, listed] = [catalog.named(name), plan.listed?.get(name as string)];
      run.enter(depth);
      if (content === undefined || Object.keys(tree as Properties).length > (ID in (tree as Properties) ? 3 : 2))
        return run.fail("type", `a mark has the keys "${MARK_TYPE}" and "${MARK_VALUE}", and no other`, depth);
      run.path[depth] = MARK_VALUE;
      if (listed) return interpreter.readers.borrowed(listed)(content, run, depth + 1);
      if (!kind)
        return run.failAt(MARK_TYPE, "type", 'the mark names a type that is not among the option "types"', depth);
      if (isBorrowed(content)) return run.fail("type", `the mark "${kind.name}" holds something else`, depth + 1);
      const before = run.issues.length;
      const value = step(content, run, depth + 1);
      if (kind.name === "BigInt") run.limitDigits(value, depth + 1);
      try {
        return run.issues.length > before ? shell : kind.read(value, (shell ?? kind.shell?.()) as never);
      } catch (error) {
        // It is the input that has asked for a class which the host lacks.
        return run.threw(error instanceof DefinitionError ? new Mismatch(error.message) : error, depth + 1);
      }
    },
  };
  return builder;
}
