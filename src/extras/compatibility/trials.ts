import type { Path } from "../../core/errors/errors.js";
import { remembered } from "../../core/support/remembered.js";
import { type Comparison, MIGRATE, type Pins } from "./comparison.js";
import { versionOf } from "./containers.js";
import { type Form, literalIn, type Parts } from "./forms.js";
import type { Part, Rules } from "./shape.js";
import { slotAt, slotsIn, slotsOf } from "./slots.js";

/** Whether a part of the writer's and one of the reader's are the same in every detail. */
function areTwins({ writer, reader }: Comparison, written: Part, read: Part): boolean {
  const seen = new Map<object, Set<object>>();
  const areEqual = (left: unknown, right: unknown): boolean => {
    if (typeof left !== "object" || typeof right !== "object" || !left || !right) return left === right;
    const [one, other] = [writer.whole(left as Part), reader.whole(right as Part)];
    const pairs = remembered(seen, one, () => new Set<object>());
    if (pairs.has(other)) return true;
    pairs.add(other);
    const keys = Object.keys({ ...one, ...other }) as (keyof Part)[];
    return keys.every((key) => areEqual(one[key], other[key]));
  };
  return areEqual(written, read);
}

function literalsIn(parts: Parts, part: Part): unknown[] | undefined {
  const values = parts.forms(part).map(literalIn);
  return values.includes(undefined) ? undefined : values;
}

/** Whether a member is sure to refuse all of a form's values: it wants a key that they lack, or another literal. */
function refusesAll(comparison: Comparison, written: Form, member: Part): boolean {
  const { writer, reader } = comparison;
  const given = slotsIn(writer, written);
  return reader.forms(member).every(({ core }) => {
    const earlier = core.kind === "object" && core.earlier?.find(([version]) => version === versionOf(written.core));
    if (earlier) return refusesAll(comparison, written, earlier[1]);
    const wanted = core.kind === "object" && !core.migratesFrom ? slotsOf(core, false) : undefined;
    if (given?.layout !== "map" || wanted?.layout !== "map") return false;
    return wanted.slots.some((slot) => {
      const source = slotAt(given, slot.key);
      if (slot.isComputed || slot.alsoNamed) return false;
      if (!source) return !slot.whenAbsent && typeof given.others !== "object";
      const [from, to] = [literalsIn(writer, source.type), literalsIn(reader, slot.type)];
      // With `coerce`, a literal also reads its own text.
      const overlaps = from?.some((value) => to?.some((other) => String(other) === String(value)));
      return from && to && !overlaps && !(source.leftOut && slot.whenAbsent) && !from.includes(null);
    });
  });
}

/** Members that are tried in turn must read a form, and none that would alter it may get there first. */
export function readByTrial(
  comparison: Comparison,
  written: Form,
  members: readonly Part[],
  rules: readonly Rules[],
  path: Path,
  pins: Pins,
): void {
  const reads = (member: Part, keepsKeys: boolean): boolean =>
    comparison.passes(written, member, rules, pins, keepsKeys);
  const open = members.filter((member) => !refusesAll(comparison, written, member));
  const exact = open.findIndex((member) => reads(member, true));
  // The writer has refused every value that a member ahead of its own would take.
  const wasAhead = (member: Part): boolean => written.ahead?.some((one) => areTwins(comparison, one, member)) === true;
  const risky = open.filter(
    (member, index) => !(exact >= 0 && (index >= exact || wasAhead(member))) && !reads(member, false),
  );
  const what = comparison.writer.describe(written.core);
  if (open.length === 1 && risky[0]) comparison.form(written, risky[0], rules, path, pins);
  else if (risky.length === open.length)
    comparison.report(
      path,
      `${what} is written, and no member of the union reads all of that`,
      `add the member, or ${MIGRATE}`,
    );
  else if (risky.length > 0) {
    const problem = `${what} is written, and may be taken by a member of the union that reads it differently`;
    comparison.report(path, problem, "keep the members in their order and put a new one last, or give them a tag");
  }
}
