import { initialValue } from "../../classes/construct.js";
import { placeholderKind } from "../../plan/kinds.js";
import { type FieldPlan, type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import { defaultMaker } from "../../tree/defaults.js";
import { IS_PLACEHOLDER, readsVersionKey } from "../../tree/read/object.js";
import { readers } from "../../tree/read/readers.js";
import { depthAt, INPUT } from "../expressions.js";
import { type Program, quote } from "../program.js";
import type { Reading, Slot, Take } from "./source.js";

type ReadField = FieldPlan & { readonly value: string };

export function readObject(walk: Reading, plan: ObjectPlan, target: string): void {
  const { program, source } = walk;
  const readCurrent = (): void => {
    walk.enter(0);
    const fields = plan.fields.map((field) => ({ ...field, value: program.local() }));
    (plan.layout === "map" ? readMap : readRow)(walk, plan, fields);
    program.line(`${target} = ${construct(program, plan, fields)};`);
  };
  if (plan.version === undefined) {
    readCurrent();
    return;
  }
  const where = plan.layout === "map" ? VERSION_KEY : plan.tag ? 1 : 0;
  const isCurrent = `${source.peek(INPUT, where, [], depthAt(1))} === ${plan.version}`;
  program.branch(isCurrent, readCurrent, () => walk.readByReference(plan, INPUT, 0, target));
}

/** The version and the tag have been peeked at, but a second key of the same name could differ. */
function headSlots(walk: Reading, { version, tag }: ObjectPlan): Slot[] {
  const slot = (key: string, value: string | number): Slot => ({
    key,
    take: (at) => walk.read({ kind: "enum", values: [value], coerce: false }, at, 1, walk.program.local()),
  });
  return [...(version === undefined ? [] : [slot(VERSION_KEY, version)]), ...(tag ? [slot(tag.key, tag.value)] : [])];
}

function readMap(walk: Reading, plan: ObjectPlan, fields: readonly ReadField[]): void {
  const slots = headSlots(walk, plan);
  for (const field of fields) slots.push({ key: field.key, take: (at) => walk.read(field.plan, at, 1, field.value) });
  if (plan.version === undefined && readsVersionKey(plan)) {
    slots.push({ key: VERSION_KEY, take: () => walk.program.line("throw MISS;") });
  }
  walk.source.fields(INPUT, slots, plan.rejectUnknown ? "miss" : "skip", depthAt(1));
}

function readRow(walk: Reading, plan: ObjectPlan, fields: readonly ReadField[]): void {
  const { program, source } = walk;
  const takeField =
    (field: ReadField): Take =>
    (at) => {
      const read = (): void => walk.read(field.plan, at, 1, field.value);
      const kind = field.mayBeAbsent ? placeholderKind(field.plan) : undefined;
      if (!kind) read();
      else if (kind === "null") program.block(`if (!(${source.takeNull(at)}))`, read);
      else {
        const skip = (): void => program.missIf(`!${program.call(IS_PLACEHOLDER[kind], source.tree(at, depthAt(1)))}`);
        program.branch(`${source.kind(at)} === "${kind}"`, skip, read);
      }
    };
  // In a list the tag stands before the version.
  const head = headSlots(walk, plan).map(({ take }) => take);
  source.row(INPUT, [...head.reverse(), ...fields.map(takeField)], (at) =>
    program.line(plan.rejectUnknown ? "throw MISS;" : `${source.tree(at, depthAt(1))};`),
  );
}

/** Builds the result as one literal and then a run of assignments, and returns its expression. */
function construct(program: Program, plan: ObjectPlan, fields: readonly ReadField[]): string {
  const { class: target, construct: how, tag } = plan;
  const isInstance = target !== undefined && typeof how === "string";
  for (const field of fields) {
    const { value, default: fallback } = field;
    if (fallback)
      program.line(
        `if (${value} === undefined) ${value} = ${program.call(defaultMaker(fallback, field.plan, readers))};`,
      );
    else if (!field.mayBeAbsent && !isInstance) program.missIf(`${value} === undefined`);
  }

  // A default's factory may give undefined, which leaves the field unset like any other absence.
  const isSure = (field: ReadField): boolean =>
    !isInstance &&
    (!field.mayBeAbsent || (field.default?.value !== undefined && typeof field.default.value !== "function"));
  const unsure = fields.findIndex((field) => !isSure(field));
  const leading = unsure < 0 ? fields : fields.slice(0, unsure);
  const properties = leading.map(({ name, value }) => `${quote(name)}: ${value}`);
  if (tag?.onValue) properties.unshift(`${quote(tag.key)}: ${quote(tag.value)}`);
  const blank =
    how === "new" ? `new ${program.constant(target)}()` : `Object.create(${program.constant(target?.prototype)})`;
  const object = program.local(isInstance ? blank : `{ ${properties.join(", ")} }`);

  for (const { name, value, mayBeAbsent } of fields.slice(leading.length)) {
    program.line(`if (${value} !== undefined) ${object}[${quote(name)}] = ${value};`);
    if (!mayBeAbsent && isInstance) {
      program.line(`else if (${program.call(initialValue, object, quote(name))} === undefined) throw MISS;`);
    }
  }
  return typeof how === "function" ? program.call(how, object) : object;
}
