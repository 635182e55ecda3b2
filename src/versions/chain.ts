import { need } from "../core/declare/builder.js";
import { objectIn } from "../core/declare/derive.js";
import { definitionError } from "../core/errors/report.js";
import type { Chain } from "../core/features/migrations/chains.js";
import { modifiersOf } from "../core/plan/object-plan.js";
import type { Plan } from "../core/plan/plan.js";
import type { ChainPlanner } from "../core/plan/planner.js";
import type { Descriptor, Modifier, ObjectDescriptor } from "../core/types/descriptor.js";
import type { Settings } from "../core/types/options.js";
import { modified } from "../core/types/shorthands.js";
import { type Convert, type Earlier, readersOf, writerOf } from "./convert.js";
import { checkAsMember } from "./member.js";

/** A version as it was given, with the ways from and to the one before. The first has neither. */
export interface Link {
  readonly type: Descriptor;
  readonly up?: Convert | undefined;
  readonly down?: Convert | undefined;
}

/** A version's object, which states its number, and the rules around that. */
interface Version extends Link {
  readonly number: number;
  readonly object: ObjectDescriptor;
  readonly modifiers: readonly Modifier[];
}

const typeOf = ({ modifiers }: Version, object: ObjectDescriptor): Descriptor => modifiers.reduce(modified, object);

const hasMigrations = ({ options }: ObjectDescriptor): boolean => Object.keys(options.migrations ?? {}).length > 0;

function settingsProblem({ layout, shared }: Settings): string | undefined {
  if (layout === "array") return 'a chain of versions needs map layout, since a list has no place for "$v"';
  return shared ? "a version of a chain cannot be shared, since up and down make new objects" : undefined;
}

function numbered(links: readonly Link[]): Version[] {
  const objects = links.map(({ type }) => objectIn(type, "a chain of versions"));
  const first = objects[0]?.options.version ?? 1;
  return links.map((link, index) => {
    const [object, number, modifiers] = [objects[index] as ObjectDescriptor, first + index, modifiersOf(link.type)];
    const { options } = object;
    const problem = settingsProblem(options);
    need(!problem, problem as string);
    need(!object.chain, "a chain cannot be a version; go on with its next()");
    need(
      modifiers.every((modifier) => !modifier.optional && !modifier.nullable && !modifier.default),
      "put optional(), nullable() or default() on the chain, not on a version",
    );
    // A class inherits the number and the migrations of a version that it extends.
    need((options.version ?? 1) <= number, `version ${number} of the chain states that it is ${options.version}`);
    need(
      index === 0 ||
        !hasMigrations(object) ||
        objects.slice(0, index).some((one) => one.options.migrations === options.migrations),
      `version ${number} of the chain has migrations, which up replaces; remove them, or start the chain with that type`,
    );
    const own = index === 0 ? options : { ...options, version: number, migrations: {} };
    return { ...link, number, modifiers, object: { ...object, options: own } };
  });
}

function checkWritable(all: readonly Version[], written: number): void {
  const numbers = all.map(({ number }) => number);
  need(numbers.includes(written), `cannot write version ${written}: the chain's types are ${numbers.join(", ")}`);
  const blocked = all.findLast(({ number, down }) => number > written && !down);
  need(!blocked, `cannot write version ${written}: version ${blocked?.number} has no down`);
}

function plannerOf(all: readonly Version[], written: number | undefined): ChainPlanner {
  return (planVersion, scope, path): Chain => {
    for (const { object } of all) {
      const problem = settingsProblem(scope.within(object.options).values);
      if (problem) throw definitionError(problem, path);
    }
    const steps = all.slice(0, -1).map((version, index): Earlier => {
      const { up, down } = all[index + 1] as Version;
      const plan = planVersion(typeOf(version, version.object));
      return { number: version.number, plan, up: up as Convert, down };
    });
    // The first version's plan also reads those that its own migrations lift.
    const migrated = Object.keys(all[0]?.object.options.migrations ?? {}).map(Number);
    const earlier = new Map<unknown, Plan>([
      ...migrated.map((number) => [number, (steps[0] as Earlier).plan] as const),
      ...steps.map(({ number, plan }) => [number, plan] as const),
    ]);
    const toWritten = steps.filter(({ number }) => written !== undefined && number >= written);
    return {
      earlier,
      written: toWritten[0]?.plan,
      checkIn: (...place) => checkAsMember(steps, ...place),
      readers: (plan, context) => readersOf(earlier, steps, plan, context),
      writer: (plan, context, next) => writerOf(toWritten, plan, context, next),
    };
  };
}

/** The type of a chain is that of its newest version, which knows the others. */
export function chainOf(links: readonly Link[], written: number | undefined): Descriptor {
  const all = numbered(links);
  if (written !== undefined) checkWritable(all, written);
  const newest = all.at(-1) as Version;
  // One that has dropped all its earlier versions is still a chain.
  const isPlain = all.length === 1 && (newest.number === 1 || hasMigrations(newest.object));
  return isPlain ? newest.type : typeOf(newest, { ...newest.object, chain: plannerOf(all, written) });
}
