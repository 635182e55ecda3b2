import { append } from "../../../../formats/memory/containers.js";
import { interpreter } from "../../features/interpreter.js";
import { defaultMaker } from "../../interpret/defaults.js";
import { OtherKeys } from "../../interpret/other-keys.js";
import { IS_PLACEHOLDER } from "../../interpret/read/fields.js";
import { readsVersionKey } from "../../interpret/versions.js";
import { placeholderKind, readsNullAsAbsent, withoutChecks } from "../../plan/kinds.js";
import { type FieldPlan, type ObjectPlan, type Plan, VERSION_KEY } from "../../plan/plan.js";
import { depthAt, INPUT } from "../expressions.js";
import { type Program, quote } from "../program.js";
import type { Entry, KnownKey, Reading, Take } from "./source.js";

type ReadField = FieldPlan & { readonly value: string };

export function readObject(walk: Reading, plan: ObjectPlan, target: string): void {
  const { program } = walk;
  walk.enter(0);
  const fields = plan.fields.map((field) => ({ ...field, value: program.local() }));
  const others = plan.rest && { keys: program.constant(new OtherKeys(plan)), entries: program.local() };
  if (plan.layout === "map") readMap(walk, plan, fields, others);
  else readRow(walk, plan, fields);
  const object = construct(program, plan, fields);
  program.line(`${target} = ${others ? `${others.keys}.keep(${object}, ${others.entries})` : object};`);
}

function literalKey(walk: Reading, key: string, value: string | number): KnownKey {
  return {
    key,
    take: (at) => walk.read({ kind: "enum", values: [value] }, at, 1, walk.program.local()),
  };
}

/** The version and the tag have been peeked at, but a second key of the same name could differ. */
function headKeys(walk: Reading, { version, tag }: ObjectPlan): KnownKey[] {
  return [
    ...(version === undefined ? [] : [literalKey(walk, VERSION_KEY, version)]),
    ...(tag ? [literalKey(walk, tag.key, tag.value)] : []),
  ];
}

/** Reads a field, unless it holds what others write for one that is absent. */
function unlessAbsent(
  { program, source }: Reading,
  plan: ObjectPlan,
  field: ReadField,
  at: string,
  read: () => void,
): void {
  const marks = [source.takeUndefined(at), ...(readsNullAsAbsent(plan, field) ? [source.takeNull(at)] : [])];
  // A repeated key may have set it.
  if (field.mayBeAbsent) program.branch(marks.join(" || "), () => program.line(`${field.value} = undefined;`), read);
  else read();
}

/** The names of an object's `OtherKeys`, and of the variable for their keys and values. */
interface Others {
  readonly keys: string;
  readonly entries: string;
}

function readMap(walk: Reading, plan: ObjectPlan, fields: readonly ReadField[], others: Others | undefined): void {
  const { program, source } = walk;
  const knownKeys = headKeys(walk, plan);
  const standIns = fields.flatMap((field) =>
    field.keys.slice(1).map((key) => ({ ...field, key, value: program.local(), own: field.value })),
  );
  for (const field of [...fields, ...standIns]) {
    const { key, value } = field;
    const core = withoutChecks(field.plan);
    const take: Take = (at) => {
      // A union has gone by the first of a repeated key, and a feature could make the second fit this member too.
      // A key such as "1" may have come as an integer too, which only a tree tells from a repeated key.
      if ((core.kind === "enum" && interpreter.featuresOf(core, "read").length > 0) || /^-?\d+$/.test(key))
        program.giveUpIf(`${value} !== undefined`);
      unlessAbsent(walk, plan, field, at, () => walk.read(field.plan, at, 1, value));
    };
    knownKeys.push({ key, take });
  }
  if (plan.version === undefined && readsVersionKey(plan)) {
    knownKeys.push(literalKey(walk, VERSION_KEY, 1));
  }
  const giveUp = (): void => program.line("throw GIVE_UP;");
  for (const key of plan.otherMembersKeys ?? []) knownKeys.push({ key, take: giveUp });
  const keep: Entry | undefined =
    others &&
    ((key, at) =>
      program.branch(
        `${others.keys}.reserved.has(${key})`,
        () => source.skip(at, depthAt(1)),
        () => {
          const value = program.local();
          walk.read(plan.rest?.plan as Plan, at, 1, value);
          program.line(`${program.call(append, `${others.entries} ??= []`, key)};`);
          program.line(`${program.call(append, others.entries, value)};`);
        },
      ));
  source.fields(INPUT, knownKeys, plan.rejectUnknown ? giveUp : keep, "d", plan.wireKeys);
  for (const { own, value } of standIns) program.line(`if (${own} === undefined) ${own} = ${value};`);
}

function readRow(walk: Reading, plan: ObjectPlan, fields: readonly ReadField[]): void {
  const { program, source } = walk;
  const takeField =
    (field: ReadField): Take =>
    (at) => {
      const read = (): void => unlessAbsent(walk, plan, field, at, () => walk.read(field.plan, at, 1, field.value));
      const kind = field.mayBeAbsent ? placeholderKind(field.plan) : undefined;
      if (!kind) read();
      else if (kind === "null") program.block(`if (!(${source.takeNull(at)}))`, read);
      else {
        const skip = (): void =>
          program.giveUpIf(`!${program.call(IS_PLACEHOLDER[kind], source.tree(at, depthAt(1)))}`);
        program.branch(`${source.kind(source.unwrapped(at))} === "${kind}"`, skip, read);
      }
    };
  // In a list the tag stands before the version.
  const head = headKeys(walk, plan).map(({ take }) => take);
  source.row(INPUT, [...head.reverse(), ...fields.map(takeField)], (at) =>
    plan.rejectUnknown ? program.line("throw GIVE_UP;") : source.skip(at, depthAt(1)),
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
        `if (${value} === undefined) ${value} = ${program.call(defaultMaker(fallback, field.plan, interpreter))};`,
      );
    if (!field.mayBeAbsent && !isInstance) program.giveUpIf(`${value} === undefined`);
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

  for (const { name, value, mayBeAbsent, initial, keepsKey } of fields.slice(leading.length)) {
    program.line(`${keepsKey ? "" : `if (${value} !== undefined) `}${object}[${quote(name)}] = ${value};`);
    if (!mayBeAbsent && isInstance) {
      program.line(`else if (!${program.constant(initial)}.isSetOn(${object})) throw GIVE_UP;`);
    }
  }
  return typeof how === "function" ? program.call(how, object) : object;
}
