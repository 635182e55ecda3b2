import type { Native } from "../../../../formats/format.js";
import { EVERYTHING, PLAIN_TREE } from "../../../../formats/format.js";
import { narrowInteger } from "../../../../formats/tree.js";
import { Run } from "../../interpret/run.js";
import { isSame, planAlone } from "../../interpret/same.js";
import type { Feature, Interpreter } from "../../interpret/steps.js";
import type { TreeCheck } from "../../interpret/write/trees.js";
import { throughTree } from "../../interpret/write/trees.js";
import { declaredMembers, wireKinds } from "../../plan/kinds.js";
import type { CustomPlan, Plan } from "../../plan/plan.js";
import type { IsSame, RoundTripCheck } from "../../types/descriptor.js";

// A few types write some values in a form that would be read back as another value. These checks refuse those.

/** Reads each value back from its tree, and refuses it unless the copy has what the type asks for. */
function readsBack(plan: Plan, { isKept, problem }: RoundTripCheck, interpreter: Interpreter): TreeCheck {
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

const neverNull: TreeCheck = (tree, value, run, depth): undefined => {
  if (tree === null && value !== null)
    run.fail("type", "the value is written as null, which nullable() would read back as null", depth);
};

/** For a Set or Map of untyped members, of which two may be read back as one. */
function distinctMembers({ conversion }: CustomPlan, native: Native): TreeCheck {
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

/** The plans that may write the outermost part of a value. */
function heads(plan: Plan): readonly Plan[] {
  if (plan.kind === "union") return declaredMembers(plan).flatMap(heads);
  return "inner" in plan ? heads(plan.inner) : [plan];
}

/** Whether a value other than null may be written as null, which a nullable around it would read as its own. */
function mayConvertToNull(plan: Plan): boolean {
  return heads(plan).some((head) => head.kind === "custom" && wireKinds(head).includes("null"));
}

/** Whether two members of a Set, or keys of a Map, may be written alike, as the untyped 1 and 1n are. */
function mayMergeMembers({ conversion, wire }: CustomPlan): boolean {
  if (!conversion.holds || wire.kind !== "array") return false;
  const member = conversion.holds === "pairs" && wire.item.kind === "tuple" ? wire.item.items[0] : wire.item;
  return heads(member as Plan).some(({ kind }) => kind === "any");
}

export const roundTrip: Feature = {
  appliesTo(plan) {
    if (plan.kind === "nullable") return mayConvertToNull(plan.inner);
    return plan.roundTrip !== undefined || (plan.kind === "custom" && mayMergeMembers(plan));
  },
  write(plan, context, next) {
    const check = plan.roundTrip
      ? readsBack(plan, plan.roundTrip, context.interpreter)
      : plan.kind === "custom"
        ? distinctMembers(plan, context.native)
        : neverNull;
    return throughTree(next(plan, context), context, check);
  },
};
