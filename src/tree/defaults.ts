import type { Native } from "../../formats/format.js";
import { DefinitionError, EncodeError } from "../errors/errors.js";
import { unchecked } from "../plan/kinds.js";
import type { Default, Plan } from "../plan/plan.js";
import { Run, type Step, type Steps } from "./run.js";
import { writersFor } from "./write/writers.js";

const EVERYTHING: Native = { bytes: true, dates: true, nonFinite: true, loneSurrogates: true };

function walk(direction: Run["direction"], step: Step, input: unknown): unknown {
  const run = new Run(direction, Number.POSITIVE_INFINITY);
  const output = run.walk(step, input);
  if (run.issues.length === 0) return output;
  const cause = run.error(EncodeError);
  throw new DefinitionError(`a default does not fit its type: ${cause.message}`, { cause });
}

/** Makes a default that no two results share. An object is copied through its type, which knows its class. */
export function defaultMaker({ value }: Default, plan: Plan, readers: Steps): () => unknown {
  if (typeof value === "function") return () => value();
  if (typeof value !== "object" || value === null) return () => value;
  const core = unchecked(plan.kind === "nullable" ? plan.inner : plan);
  if (core.kind === "any") return () => structuredClone(value);
  let tree: unknown;
  return () => {
    tree ??= walk("writing", writersFor(EVERYTHING)(core), value);
    return walk("reading", readers(core), tree);
  };
}
