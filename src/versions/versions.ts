import { need, typeFrom } from "../core/declare/builder.js";
import { madeFrom } from "../core/declare/derive.js";
import { remembered } from "../core/support/remembered.js";
import { checkOptions, FUNCTION } from "../core/types/check-options.js";
import { descriptorOf } from "../core/types/shorthands.js";
import { synchronous } from "../core/types/synchronous.js";
import type { Given, Infer, Type, TypeLike } from "../core/types/type.js";
import { chainOf, type Link } from "./chain.js";

/** How the values of one version become those of the next, and back. */
export interface Conversions<Old, New> {
  /** Makes a value of the new version from one of the version before. */
  readonly up: (old: Old) => Given<New>;
  /** The way back. Without it, the versions before this one cannot be written. */
  readonly down?: ((value: New) => Given<Old>) | undefined;
}

type KeysOf<T> = T extends unknown ? keyof T : never;

/** The keys of a function's result that are not among `Known`. Of `any`, there is no telling. */
type StrayKeys<Convert, Known> = Convert extends (value: never) => infer Result
  ? 0 extends 1 & Result
    ? never
    : Exclude<KeysOf<Result>, Known | symbol>
  : never;

/** The compiler lets a function return more keys than it should, so a misspelt optional field would be lost. */
type OnlyKeys<Ways, Known> = {
  readonly [Way in keyof Ways]: Way extends "up" | "down"
    ? [StrayKeys<Ways[Way], Known>] extends [never]
      ? unknown
      : { "gives a key that neither version has": StrayKeys<Ways[Way], Known> }
    : never;
};

// `Pick` makes the modifiers give a plain type, as they do when they run.

/** A type that reads each of its versions, and gives and writes the newest. */
export interface Versions<T> extends Pick<Type<T>, keyof Type<T>> {
  /** The chain with one more version. */
  next<S extends TypeLike, Ways extends Conversions<T, Infer<S>>>(
    type: S,
    conversions: Ways & OnlyKeys<Ways, keyof T | keyof Infer<S>>,
  ): Versions<Infer<S>>;
  /** A type that reads the same, but writes this version, for code that knows no later one. */
  writing(version: number): Type<T>;
}

function versionsOf<T>(links: readonly Link[]): Versions<T> {
  const types = links.map(({ type }) => type);
  const typeWriting = (version?: number): Type<T> => typeFrom(madeFrom(types, () => chainOf(links, version)));
  // Types are remembered by identity, and a call may stand in a function that runs for each message.
  const writers = new Map<number, Type<T>>();
  const methods: Pick<Versions<T>, "next" | "writing"> = {
    next(type, conversions) {
      const { up, down } = checkOptions((conversions ?? {}) as Partial<Link>, { up: FUNCTION, down: FUNCTION });
      need(up, "next takes a type and { up }, which makes its values from those of the version before");
      const link: Link = {
        type: descriptorOf(type, "the next version"),
        up: up && synchronous(up, "up"),
        down: down && synchronous(down, "down"),
      };
      return versionsOf([...links, link]);
    },
    writing(version) {
      need(Number.isInteger(version), "writing takes the number of a version");
      return remembered(writers, version, () => typeWriting(version));
    },
  };
  return Object.freeze(Object.assign(Object.create(typeWriting()), methods));
}

/** Starts a chain of versions with the type that is in use today: an object type or a class. */
export function versions<S extends TypeLike>(first: S): Versions<Infer<S>> {
  return versionsOf([{ type: descriptorOf(first, "the first version") }]);
}
