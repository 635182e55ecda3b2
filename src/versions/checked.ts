import { EVERYTHING } from "../../formats/format.js";
import { EncodeError } from "../core/errors/errors.js";
import { copierOf } from "../core/interpret/copy/copiers.js";
import { Fit, Run, type Step } from "../core/interpret/run.js";
import type { Interpreter } from "../core/interpret/steps.js";
import { withoutChecks } from "../core/plan/kinds.js";
import type { Plan } from "../core/plan/plan.js";

const unchanged: Step = (value) => value;

/**
 * Checks a value, and gives it as reading would: with its classes, its defaults and a union's tag, and with nothing
 * that the type lacks. With `isGiven`, it is the caller's own value, on which a union may be trying its members.
 */
export function checkedAs(plan: Plan, interpreter: Interpreter, isGiven = false): Step {
  let steps: { check: Step; copy: Step; copyTop: Step } | undefined;
  return (value, run, depth) => {
    steps ??= {
      check: interpreter.writers(EVERYTHING)(plan),
      copy: interpreter.copiers(plan),
      copyTop: copierOf(withoutChecks(plan), { ...interpreter, copiers: () => unchanged }),
    };
    // A run of its own words the issues for values, whichever way the call goes.
    const checking = new Run("writing", run.limits);
    if (isGiven && run.fit !== undefined) checking.fit = Fit.Exact;
    checking.walk(steps.check, value);
    run.lowerFitTo(checking.fit ?? Fit.Exact);
    // Within a graph, the parts must keep their identity.
    const copy = checking.issues.length === 0 && checking.walk(run.unfinished ? steps.copyTop : steps.copy, value);
    run.values += checking.values;
    checking.issues.forEach(({ code, message, path, remedy }, index) => {
      for (const [at, key] of path.entries()) run.path[depth + at] = key;
      run.fail(code, message, depth + path.length, remedy, index === 0 ? checking.error(EncodeError).cause : undefined);
    });
    return copy;
  };
}
