import { type Comparison, NO_PINS } from "./comparison.js";
import { type Form, formOf, literal, type Measured } from "./forms.js";
import { unmetRules } from "./rules.js";
import type { Part } from "./shape.js";
import { slotsOf } from "./slots.js";

/** Starts the wording of a rule that is known only by its signature, and so may well be looser than the writer's. */
export const ZOD_RULE = "Zod's rule";

function withExactPatterns(form: Form): Form {
  const exact = (rule: Measured): Measured => (rule.regexp ? { measure: rule.measure, pattern: rule.regexp } : rule);
  return { ...form, rules: form.rules.map(exact) };
}

/** The keys that a map may be written with, as values. */
function keysOf({ core, rules }: Form): readonly Part[] {
  const { slots = [], others } = slotsOf(core, true) ?? {};
  const declared = slots.map(({ key }) => literal(String(key)));
  const open: Part[] = typeof others === "object" ? [{ kind: "string" }] : [];
  return rules.find(({ keys }) => keys)?.keys ?? [...declared, ...open];
}

/** The wants that are not a matter of bounds or of one pattern. */
function otherWants(comparison: Comparison, written: Form, { signature, anyOf, keys }: Measured): string[] {
  const isTaken = (form: Form, parts: readonly Part[]): boolean =>
    parts.some((part) => comparison.passes(form, part, [], NO_PINS, false));
  const areTaken = (given: readonly Part[], parts: readonly Part[]): boolean =>
    given.flatMap((part) => comparison.writer.forms(part)).every((form) => isTaken(form, parts));
  if (signature && !written.rules.some((own) => own.signature === signature)) return [`${ZOD_RULE} ${signature}`];
  if (keys && !areTaken(keysOf(written), keys)) return ["keys that its key schema takes"];
  const isMet =
    !anyOf ||
    isTaken(formOf(written.core, written.rules), anyOf) ||
    written.rules.some((own) => own.anyOf && areTaken(own.anyOf, anyOf));
  return isMet ? [] : ["a value that one of its schemas takes"];
}

/** What the reader's rules ask for that the writer does not promise, as far as both shapes can show it. */
export function wantsOf(comparison: Comparison, written: Form, given: Form): string[] {
  const { writer, reader } = comparison;
  const read = { ...given, rules: given.rules.filter((rule) => writer.canShow(rule)) };
  const unmet = unmetRules(withExactPatterns(written), withExactPatterns(read));
  // The first shapes state a pattern that has a message only roughly.
  const isMetRoughly = !(writer.showsAllRules && reader.showsAllRules) && unmetRules(written, read).length === 0;
  return unmet.length > 0 && !isMetRoughly
    ? unmet
    : read.rules.flatMap((rule) => otherWants(comparison, written, rule));
}
