import type { Finding } from "../core/errors/report.js";
import type { Step } from "../core/interpret/run.js";

const hasLabel = new WeakSet<Finding>();

/** Says of each issue that a step finds which version it is in. Where chains nest, that is the innermost. */
export function labelled(label: string, step: Step): Step {
  return (input, run, depth) => {
    const before = run.issues.length;
    try {
      return step(input, run, depth);
    } finally {
      for (let at = before; at < run.issues.length; at++) {
        const issue = run.issues[at] as Finding;
        if (hasLabel.has(issue) || issue.code === "limit" || issue.code === "version") continue;
        // It is changed in place, since the run knows its cause by its identity.
        hasLabel.add(Object.assign(issue, { message: `${label}: ${issue.message}` }));
      }
    }
  };
}
