import type { Native } from "../../../../formats/format.js";
import { narrowInteger } from "../../../../formats/tree.js";
import type { CustomPlan, Plan } from "../../plan/plan.js";
import type { IsSame, Rehearsal } from "../../types/descriptor.js";
import { EVERYTHING, PLAIN_TREE } from "../natives.js";
import type { Step } from "../run.js";
import { Run } from "../run.js";
import { isSame, planAlone } from "../same.js";
import type { Interpreter } from "../steps.js";
import { chained } from "../steps.js";

// A few types write some values in a form that would be read back as another value. These steps refuse those.

/** Reads each value back from its tree, and refuses it unless the copy has what the rehearsal asks for. */
export function rehearsed(plan: Plan, { isKept, problem }: Rehearsal, write: Step, interpreter: Interpreter): Step {
  const isSameAs: IsSame = (one, other, type) => isSame(one, other, planAlone(type), interpreter);
  return (value, run, depth) => {
    const issues = run.issues.length;
    const tree = write(value, run, depth);
    if (run.issues.length > issues) return undefined;
    if (!run.rehearses) return tree;
    const reading = new Run("reading", run.limits);
    const holds = reading.walk(
      (input) => isKept(value, interpreter.readers.borrowed(plan)(input, reading, 0), isSameAs),
      tree,
    );
    return holds && reading.issues.length === 0 ? tree : run.fail("type", problem, depth);
  };
}

export function neverNull(write: Step): Step {
  return chained(write, (tree, run, depth) =>
    tree === null
      ? run.fail("type", "the value is written as null, which nullable() would read back as null", depth)
      : tree,
  );
}

/** For a Set or Map of untyped members, of which two may be read back as one. */
export function withDistinctMembers({ conversion }: CustomPlan, native: Native, write: Step): Step {
  const isKeyed = conversion.holds === "pairs";
  // A tree keeps a small bigint, but bytes do not.
  const narrows = native !== PLAIN_TREE && native !== EVERYTHING;
  return chained(write, (tree, run, depth) => {
    const seen = new Set<unknown>();
    (tree as unknown[]).forEach((item, index) => {
      const member = isKeyed ? (item as unknown[])[0] : item;
      const read = narrows && typeof member === "bigint" ? narrowInteger(member) : member;
      if (seen.has(read))
        run.failAt(
          index,
          "type",
          `the ${isKeyed ? "key" : "member"} is written like an earlier one; give them a type`,
          depth,
        );
      if (typeof read !== "object" || read === null) seen.add(read);
    });
    return tree;
  });
}
