import { writtenText } from "../../../formats/bytes/output.js";
import type { Native } from "../../../formats/format.js";
import type { Tree } from "../../../formats/tree.js";
import { cachedByCall } from "../../core/coding/calls/call-cache.js";
import type { TreeOptions } from "../../core/coding/options.js";
import { fromOwnFault } from "../../core/coding/stages/faults.js";
import { TreeStage } from "../../core/coding/stages/tree-stage.js";
import { inPlaceStep } from "../../core/compile/walk.js";
import { EncodeError } from "../../core/errors/errors.js";
import { boundedInRepeats } from "../../core/interpret/expansion.js";
import { checkOptions, OBJECT, SETTING_RULES } from "../../core/types/check-options.js";
import type { Given, Infer, TypeLike } from "../../core/types/type.js";
import { ordering } from "./ordered.js";
import { canonicalWriter, textOfTree, writeTree } from "./text.js";

/** Options of `canonical`. */
export type CanonicalOptions = Omit<TreeOptions, "jit">;

/** What JSON holds, without the lone surrogates that RFC 8785 forbids. */
const STRICT_JSON: Native = {};
const MOST_DIRECT = 16 * 1024 * 1024;

const writerFor = cachedByCall((type, given: CanonicalOptions): ((value: unknown) => string) => {
  const trees = new TreeStage(type, checkOptions(given, { ...SETTING_RULES, limits: OBJECT }));
  const { plan, limits } = trees;
  const steps = boundedInRepeats(ordering.writers(STRICT_JSON));
  const treeOf = trees.interpreted<Tree>("writing", steps);
  const checked = (value: unknown): string => {
    try {
      return textOfTree(treeOf(value), limits.maxBytes);
    } catch (error) {
      throw fromOwnFault(EncodeError, error);
    }
  };
  if (plan.kind !== "any" || plan.extension || plan.omitNull) return checked;

  // Plain data needs no tree. At a fault, or at a size that may come of repeated objects, the call starts over.
  const partOf = inPlaceStep(steps(plan), "writing", limits);
  const direct = canonicalWriter(limits.maxDepth, (at, part, depth) => writeTree(at, partOf(part, depth), 0));
  return (value) => {
    try {
      return writtenText(direct, value, Math.min(limits.maxBytes, MOST_DIRECT));
    } catch {
      return checked(value);
    }
  };
});

/** One text for equal values, whatever the order of their keys and members: JSON as RFC 8785 has it. */
export function canonical<S extends TypeLike>(value: Infer<S>, type: S, options?: CanonicalOptions): string;
/** The same, for an untyped value. */
export function canonical(value: unknown, options?: CanonicalOptions): string;
export function canonical(value: unknown, type: undefined, options?: CanonicalOptions): string;
/** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function canonical<S extends TypeLike>(value: Given<Infer<S>>, type: S, options?: CanonicalOptions): string;
export function canonical(value: unknown, type?: unknown, options?: CanonicalOptions): string {
  return writerFor(type, options)(value);
}
