import { isPlainObject } from "../../../../formats/tree.js";
import { nullMeansAbsent, withoutChecks } from "../../plan/kinds.js";
import type { CustomPlan, EnumPlan, Plan } from "../../plan/plan.js";
import type { Literal } from "../../types/descriptor.js";
import type { Node, Write } from "../nodes.js";
import { Fit } from "../run.js";
import type { WriteContext } from "../steps.js";
import { wrongLength } from "../wording.js";
import { anyWriter } from "./any.js";
import { listWriter, mapWriter } from "./collections.js";
import { objectWriter } from "./object.js";
import { leafWriter, writeLiteral } from "./scalar.js";
import { nodeFor } from "./trees.js";
import { unionWriter } from "./union.js";

/** How a plan's values are written. */
export function writerOf(plan: Plan, context: WriteContext): Write {
  const write = plainWriter(plan, context);
  if (!plan.recursive) return write;
  return (at, value, writer, run, depth) =>
    run.open(plan, value, depth) ? run.close(write(at, value, writer, run, depth)) : at;
}

function plainWriter(plan: Plan, context: WriteContext): Write {
  switch (plan.kind) {
    case "scalar":
      return leafWriter(plan, context.native);
    case "enum": {
      const values = new Set<unknown>(plan.values);
      return (at, value, writer, run, depth) =>
        values.has(value) ? writeLiteral(at, value, writer, run, depth) : (run.mismatch(plan, value, depth) ?? at);
    }
    case "array": {
      const write = listWriter([], nodeFor(plan.item, context));
      return (at, value, writer, run, depth) =>
        Array.isArray(value) ? write(at, value, writer, run, depth) : (run.mismatch(plan, value, depth) ?? at);
    }
    case "tuple": {
      const items = plan.items.map((item) => nodeFor(item, context));
      const write = listWriter(items, plan.rest && nodeFor(plan.rest, context));
      return (at, value, writer, run, depth) => {
        if (!Array.isArray(value)) return run.mismatch(plan, value, depth) ?? at;
        const problem = value.length === items.length ? undefined : wrongLength(plan, value.length);
        return problem ? (run.fail("type", problem, depth) ?? at) : write(at, value, writer, run, depth);
      };
    }
    case "record": {
      const omits = { undefined: plan.value.kind === "optional", null: false, other: undefined, whenEmpty: undefined };
      const write = mapWriter(nodeFor(plan.value, context), omits);
      return (at, value, writer, run, depth) =>
        isPlainObject(value) ? write(at, value, writer, run, depth) : (run.mismatch(plan, value, depth) ?? at);
    }
    case "object":
      return objectWriter(plan, context);
    case "union":
      return unionWriter(plan, context);
    case "custom":
      return customWriter(plan, nodeFor(plan.wire, context));
    case "any":
      return anyWriter(plan, context);
    case "nullable":
    case "optional": {
      const node = nodeFor(plan.inner, context);
      const hasNull = plan.kind === "nullable" || nullMeansAbsent(plan);
      const nothing = plan.kind === "nullable" ? null : undefined;
      return (at, value, writer, run, depth) =>
        hasNull && value === nothing ? writer.null(at) : node.work(at, value, writer, run, depth);
    }
    case "checked": {
      const inner = nodeFor(plan.inner, context);
      const { rules } = plan;
      return (at, value, writer, run, depth) => {
        const before = run.issues.length;
        const next = inner.work(at, value, writer, run, depth);
        if (run.issues.length === before) run.check(rules, value, depth);
        return next;
      };
    }
  }
}

function customWriter(plan: CustomPlan, node: Node<Write>): Write {
  const { conversion } = plan;
  const literals = (withoutChecks(plan.wire) as Partial<EnumPlan>).values;
  return (at, value, writer, run, depth) => {
    let wire: unknown;
    try {
      if (conversion.is && !conversion.is(value)) return run.mismatch(plan, value, depth) ?? at;
      wire = conversion.encode(value);
      // With no `is`, nothing says that the value is one of this type's, unless it is what its literal stands for.
      if (
        run.fit !== undefined &&
        !conversion.is &&
        !(literals?.includes(wire as Literal) && conversion.decode(wire) === value)
      )
        run.lowerFitTo(Fit.Reshaped);
    } catch (error) {
      return run.threw(error, depth) ?? at;
    }
    return node.work(at, wire, writer, run, depth);
  };
}
