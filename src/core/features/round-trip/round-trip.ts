import type { Native } from "../../../../formats/format.js";
import { narrowInteger } from "../../../../formats/tree.js";
import { EVERYTHING, PLAIN_TREE } from "../../interpret/natives.js";
import { Run } from "../../interpret/run.js";
import { isSame, planAlone } from "../../interpret/same.js";
import type { Interpreter } from "../../interpret/steps.js";
import type { TreeCheck } from "../../interpret/write/context.js";
import type { CustomPlan, Plan } from "../../plan/plan.js";
import type { IsSame, RoundTripCheck } from "../../types/descriptor.js";

// A few types write some values in a form that would be read back as another value. These checks refuse those.

/** Reads each value back from its tree, and refuses it unless the copy has what the rehearsal asks for. */
export function rehearse(plan: Plan, { isKept, problem }: RoundTripCheck, interpreter: Interpreter): TreeCheck {
  const isSameAs: IsSame = (one, other, type) => isSame(one, other, planAlone(type), interpreter);
  return (tree, value, run, depth): undefined => {
    if (!run.verifiesRoundTrip) return;
    const reading = new Run("reading", run.limits);
    const holds = reading.walk(
      (input) => isKept(value, interpreter.readers.borrowed(plan)(input, reading, 0), isSameAs),
      tree,
    );
    run.values += reading.values;
    if (!holds || reading.issues.length > 0) run.fail("type", problem, depth);
  };
}

export const neverNull: TreeCheck = (tree, _, run, depth): undefined => {
  if (tree === null) run.fail("type", "the value is written as null, which nullable() would read back as null", depth);
};

/** For a Set or Map of untyped members, of which two may be read back as one. */
export function distinctMembers({ conversion }: CustomPlan, native: Native): TreeCheck {
  const isKeyed = conversion.holds === "pairs";
  const problem = `the ${isKeyed ? "key" : "member"} is written like an earlier one; give them a type`;
  // A tree keeps a small bigint, but bytes do not.
  const narrows = native !== PLAIN_TREE && native !== EVERYTHING;
  return (tree, _, run, depth): undefined => {
    const seen = new Set<unknown>();
    (tree as unknown[]).forEach((item, index) => {
      const member = isKeyed ? (item as unknown[])[0] : item;
      const read = narrows && typeof member === "bigint" ? narrowInteger(member) : member;
      if (seen.has(read)) run.failAt(index, "type", problem, depth);
      if (typeof read !== "object" || read === null) seen.add(read);
    });
  };
}
