import { EVERYTHING } from "../../formats/format.js";
import type { Read, Write } from "../core/interpret/nodes.js";
import type { Step } from "../core/interpret/run.js";
import type { Interpreter, Next, ReadContext, WriteContext } from "../core/interpret/steps.js";
import { nodeFor } from "../core/interpret/write/trees.js";
import type { Plan } from "../core/plan/plan.js";
import { checkedAs } from "./checked.js";
import { labelled } from "./labels.js";

export type Convert = (value: unknown) => unknown;

/** A version before the newest, with the ways to and from the next. */
export interface Earlier {
  readonly number: number;
  readonly plan: Plan;
  readonly up: Convert;
  readonly down: Convert | undefined;
}

/** Gives each step the result of the one before, until one of them reports an issue. */
function inTurn(steps: readonly Step[]): Step {
  return (input, run, depth) => {
    const before = run.issues.length;
    let value = input;
    for (const step of steps) {
      value = step(value, run, depth);
      if (run.issues.length > before) return undefined;
    }
    return value;
  };
}

function calling(convert: Convert, name: string): Step {
  return (value, run, depth) => {
    try {
      return convert(value);
    } catch (error) {
      return run.threw(error, depth, `${name} failed: `);
    }
  };
}

/** From a value of the first of these versions to one of the newest. */
function upwards(versions: readonly Earlier[], newest: Plan, interpreter: Interpreter): Step[] {
  return versions.flatMap(({ number, up }, index) => [
    calling(up, `up from version ${number}`),
    labelled(`version ${number + 1}, as up gave it`, checkedAs(versions[index + 1]?.plan ?? newest, interpreter)),
  ]);
}

/** For each version that is stated in a tree, what reads it by its plan and then goes up to the newest. */
export function readersOf(
  plans: ReadonlyMap<unknown, Plan>,
  versions: readonly Earlier[],
  newest: Plan,
  { dialect, interpreter }: ReadContext,
): Map<unknown, Read> {
  const readerOf = (plan: Plan): Read => {
    const rest = versions.slice(versions.findIndex((version) => version.plan === plan));
    const node = interpreter.readNodes(dialect)(plan);
    const read: Step = (reader, run, depth) => node.work(reader as Parameters<Read>[0], run, depth);
    return inTurn([labelled(`version ${rest[0]?.number}`, read), ...upwards(rest, newest, interpreter)]);
  };
  return new Map([...plans].map(([stated, plan]) => [stated, readerOf(plan)]));
}

/** Checks a value of the newest version, goes down to the first of these, and writes that. */
export function writerOf(
  versions: readonly Earlier[],
  newest: Plan,
  context: WriteContext,
  next: Next<Write, WriteContext>,
): Write {
  // Such a tree is never stored: it checks, compares or copies a value, which must not lose what `down` drops.
  if (context.native === EVERYTHING) return next(newest, context);
  const { interpreter } = context;
  const label = ({ number }: Earlier): string => `version ${number}, as down gave it`;
  const written = versions[0] as Earlier;
  const downwards = inTurn([
    checkedAs(newest, interpreter, true),
    ...versions
      .toReversed()
      .flatMap((version) => [
        calling(version.down as Convert, `down to version ${version.number}`),
        ...(version === written ? [] : [labelled(label(version), checkedAs(version.plan, interpreter))]),
      ]),
  ]);
  const node = nodeFor(written.plan, context);
  return (at, value, writer, run, depth) => {
    const before = run.issues.length;
    const old = downwards(value, run, depth);
    if (run.issues.length > before) return at;
    return labelled(label(written), () => node.work(at, old, writer, run, depth))(old, run, depth) as number;
  };
}
