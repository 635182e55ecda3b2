import { interpreter } from "../../features/interpreter.js";
import { unsetTest } from "../../interpret/defaults.js";
import { OtherKeys } from "../../interpret/other-keys.js";
import { arrayHead } from "../../interpret/versions.js";
import { objectProblem, PLACEHOLDERS } from "../../interpret/write/object.js";
import { leastFields, placeholderKind } from "../../plan/kinds.js";
import { inPropertyOrder } from "../../plan/object-plan.js";
import { type FieldPlan, type ObjectPlan, type Plan, VERSION_KEY } from "../../plan/plan.js";
import { looksPlain, property } from "../expressions.js";
import type { Item, Put, Writing } from "./sink.js";

/** An item that is written only `when` a condition holds, if it has one. */
type Entry = Item & { readonly when?: string | undefined };

interface Layout {
  readonly count: string;
  readonly entries: readonly Entry[];
}

/** `value` names the variable that holds it. */
type LoadedField = { readonly field: FieldPlan; readonly value: string };

export function writeObject(walk: Writing, plan: ObjectPlan, object: string, put: Put): void {
  const { program } = walk;
  const target = plan.class ? program.constant(plan.class) : undefined;
  const isExact = plan.class
    ? `${object} instanceof ${target} && ${object}.constructor === ${target}`
    : looksPlain(object);
  program.giveUpIf(`!(${isExact}) && ${program.call(objectProblem, target ?? "undefined", object)} !== undefined`);
  walk.enter(0);
  if (!plan.rest) {
    writeFields(walk, plan, object, undefined, put);
    return;
  }
  const others = othersOf(walk, plan, object);
  program.branch(
    `${others.keys} !== undefined`,
    () => writeFields(walk, plan, object, others, put),
    () => walk.writeByInterpreter(plan, object, 0, put),
  );
}

/** The names of the variables for an object's other keys, and for the object of their values. */
interface Others {
  readonly keys: string;
  readonly values: string;
}

/** Most objects have none. Seeing that here, where V8 meets only one type's objects, is several times as fast. */
function othersOf({ program }: Writing, plan: ObjectPlan, object: string): Others {
  const otherKeys = new OtherKeys(plan);
  const finder = program.constant(otherKeys);
  const [next, isAlone] = [program.local("0"), program.local(`${finder}.held(${object}) === undefined`)];
  program.block(`for (const key in ${object})`, () => {
    program.line(`if (key === ${program.constant(otherKeys.names)}[${next}]) ${next}++;`);
    program.line(`else if ((${next} = ${finder}.indexAfter(key)) === 0) { ${isAlone} = false; break; }`);
  });
  const values = program.local(`${isAlone} ? undefined : ${finder}.of(${object})`);
  return { values, keys: program.local(`${values} ? ${finder}.plainKeys(${values}) : ${program.constant([])}`) };
}

function writeFields(walk: Writing, plan: ObjectPlan, object: string, others: Others | undefined, put: Put): void {
  const { program, sink } = walk;
  const fields = plan.fields.map((field) => {
    const value = program.local(property(object, field.name));
    if (!field.mayBeAbsent && field.plan.kind !== "scalar") program.giveUpIf(`${value} === undefined`);
    const staysUnset = field.mayBeAbsent ? unsetTest(field, interpreter) : undefined;
    if (staysUnset) program.giveUpIf(`${value} === undefined && !${program.call(staysUnset, object)}`);
    return { field, value };
  });
  const { count, entries } = (plan.layout === "map" ? mapLayout : arrayLayout)(walk, plan, fields);

  const conditional = entries.findIndex(({ when }) => when !== undefined);
  const leading = conditional < 0 ? entries : entries.slice(0, conditional);
  const container = sink.open(
    plan.layout === "map" ? "map" : "list",
    others ? `${count} + ${others.keys}.length` : count,
    leading,
    plan.wireKeys,
  );
  for (const entry of entries.slice(leading.length)) program.when(entry.when, () => container.add(entry));
  if (others) walk.writeEntries(container, plan.rest?.plan as Plan, others.values, others.keys, 0);
  container.close(put);
}

function literalEntry(walk: Writing, key: string | number, value: string | number): Entry {
  return { key, write: (put) => put(walk.sink.literal(value)) };
}

function mapLayout(walk: Writing, { version, tag, wireKeys }: ObjectPlan, fields: readonly LoadedField[]): Layout {
  const { program } = walk;
  const ownKeys = walk.sink.hasIntegerKeys && wireKeys;
  const entries: Entry[] = [];
  if (version !== undefined) entries.push(literalEntry(walk, VERSION_KEY, version));
  if (tag) entries.push(literalEntry(walk, tag.key, tag.value));
  for (const { field, value } of fields) {
    const { key, plan, mayBeAbsent, omitNull } = field;
    if (omitNull && plan.kind !== "nullable") {
      program.line(`if (${value} === null) ${walk.treeOf(plan, "null", 1)};`);
    }
    const tests = [mayBeAbsent && `${value} !== undefined`, omitNull && `${value} !== null`];
    const when = tests.filter(Boolean).join(" && ") || undefined;
    entries.push({ key: ownKeys?.get(key) ?? key, when, write: (put) => walk.write(plan, value, 1, put) });
  }
  const conditions = entries.flatMap(({ when }) => (when ? [`(${when} ? 1 : 0)`] : []));
  const ordered = ownKeys ? entries : inPropertyOrder(entries);
  return { count: [entries.length - conditions.length, ...conditions].join(" + "), entries: ordered };
}

function arrayLayout(walk: Writing, objectPlan: ObjectPlan, fields: readonly LoadedField[]): Layout {
  const { program, sink } = walk;
  const entries = arrayHead(objectPlan).map((value, index) => literalEntry(walk, index, value));
  const start = entries.length;
  const least = start + leastFields(objectPlan);
  const count = program.local(String(least));
  fields.forEach(({ field: { plan, mayBeAbsent }, value }, index) => {
    const key = start + index;
    if (key >= least) program.line(`if (${value} !== undefined) ${count} = ${key + 1};`);
    const write = (put: Put): void => walk.write(plan, value, 1, put);
    const holdPlace = (put: Put): void => {
      const kind = placeholderKind(plan);
      if (kind === "object") walk.enter(1);
      if (kind) put(sink.scalar("tree", program.call(PLACEHOLDERS[kind])));
      else program.line("throw GIVE_UP;");
    };
    const writeOrHoldPlace = (put: Put): void =>
      program.branch(
        `${value} !== undefined`,
        () => write(put),
        () => holdPlace(put),
      );
    entries.push({
      key,
      when: key >= least ? `${count} > ${key}` : undefined,
      write: mayBeAbsent ? writeOrHoldPlace : write,
    });
  });
  return { count, entries };
}
