import type { MemoryGuard } from "../../../../formats/memory/guard.js";
import { OutOfMemory } from "../../../../formats/memory/guard.js";
import { Spelled, settle, TaggedScalar } from "../../../../formats/tree.js";
import type { Migration } from "../../types/options.js";
import type { Run, Step } from "../run.js";
import { eachEntry, eachItem } from "../steps.js";
import type { Container } from "./loan.js";
import { isContainer, Loan } from "./loan.js";

// A migration sees plain scalars, but the type that reads its result may need a spelling, as for a YAML
// 01234. Equal scalars look alike in the result. So when a type asks for the text of one that was
// spelled unusually, the migration runs again with each such spelling nudged by its own tiny amount,
// and the nudge that arrives in that place tells where the scalar came from.

/** The spellings of one value in a migration's input. */
interface Group {
  /** One whose text is just the value's. */
  usual?: Spelled;
  /** The others, by their text where that is known without work. */
  readonly unusual: Map<unknown, Spelled>;
  hasBare?: true;
}

/** A list or map of the result. */
interface Place {
  readonly parent: Place | undefined;
  readonly key: string | number;
  /** The one of the input that it is a copy of. */
  readonly original: Container | undefined;
  /** That, or else the one that stood at the same path. */
  readonly before: Container | undefined;
}

/** A scalar of a migration's result, whose spelling is found when it is first asked for. */
class Traced extends Spelled {
  private found: Pick<Spelled, "text" | "mayBeString"> | undefined;

  constructor(
    readonly value: Spelled["value"],
    private readonly trace: () => unknown,
  ) {
    super();
  }

  get text(): string | undefined {
    return this.source().text;
  }

  get mayBeString(): boolean {
    return this.source().mayBeString;
  }

  private source(): Pick<Spelled, "text" | "mayBeString"> {
    if (this.found) return this.found;
    const source = this.trace();
    this.found =
      source instanceof Spelled
        ? source
        : { text: source === undefined ? undefined : String(source), mayBeString: false };
    return this.found;
  }
}

const keyOf = (scalar: Spelled): unknown => (scalar instanceof Traced ? scalar : scalar.text);

/** A value just beside `value`, and another for each `rank`. Undefined for a kind that has none. */
function nudged(value: unknown, rank: number): unknown {
  if (typeof value === "bigint") return value + BigInt(rank);
  return Number.isFinite(value)
    ? (value as number) + rank * Math.max(Math.abs(value as number) * 2 ** -50, 1e-300)
    : undefined;
}

/** Runs one migration on a borrowed tree, and gives the scalars of its result their spellings back. */
export class Spellings {
  private readonly groups = new Map<unknown, Group>();
  private readonly loan: Loan;
  private second:
    | { readonly result: unknown; readonly copies: Map<object, Container>; readonly nudges: Map<unknown, Spelled> }
    | undefined;

  constructor(
    private readonly tree: unknown,
    private readonly migration: Migration,
    private readonly memory: MemoryGuard,
  ) {
    this.loan = new Loan((scalar) => (scalar instanceof Spelled ? this.note(scalar) : scalar), memory);
  }

  migrate(): unknown {
    return this.loan.run(this.migration, this.tree);
  }

  restore(result: unknown, run: Run, depth: number): unknown {
    return this.groups.size === 0 ? result : this.restorePart(result, this.tree, undefined, "", run, depth);
  }

  private note(scalar: Spelled): unknown {
    const { value } = scalar;
    const group: Group = this.groups.get(value) ?? { unusual: new Map() };
    this.groups.set(value, group);
    if (keyOf(scalar) !== String(value)) group.unusual.set(keyOf(scalar), scalar);
    // A tag must not be lost on a scalar that the migration moves.
    else if (!(group.usual instanceof TaggedScalar)) group.usual = scalar;
    return value;
  }

  private restorePart(
    part: unknown,
    before: unknown,
    parent: Place | undefined,
    key: string | number,
    run: Run,
    depth: number,
  ): unknown {
    if (!isContainer(part)) return this.respell(part, before, parent as Place, key);
    if (this.loan.untouched.has(part)) return part;
    const original = this.loan.originals.get(part);
    // The items of a new list of another length have moved.
    const isAligned =
      isContainer(before) && (!Array.isArray(part) || (Array.isArray(before) && before.length === part.length));
    const place: Place = { parent, key, original, before: original ?? (isAligned ? before : undefined) };
    const restoreItem: Step = (item, _, itemDepth) => {
      const itemKey = run.path[depth] as string | number;
      return this.restorePart(item, place.before?.[itemKey], place, itemKey, run, itemDepth);
    };
    return Array.isArray(part) ? eachItem(part, restoreItem, run, depth) : eachEntry(part, restoreItem, run, depth);
  }

  private respell(value: unknown, before: unknown, place: Place, key: string | number): unknown {
    const group = this.groups.get(value);
    if (!group) return value;
    const unmoved = Object.is(settle(before), value) ? before : undefined;
    if (group.unusual.size === 0) return unmoved ?? group.usual;
    return new Traced(value as Spelled["value"], () => {
      const arrived = this.secondResultAt(place, key);
      const source = this.second?.nudges.get(arrived);
      if (source && Object.is(source.value, value)) return source;
      if (arrived === value && nudged(value, 1) !== undefined) return group.usual ?? value;
      // The second run went another way. Only an unmoved scalar, or one with no rival, is then sure.
      const isAlone = group.unusual.size === 1 && !group.usual && !group.hasBare;
      return unmoved ?? (isAlone ? [...group.unusual.values()][0] : undefined);
    });
  }

  private secondResultAt(place: Place | undefined, key: string | number): unknown {
    this.second ??= this.runNudged();
    if (!place) return this.second.result;
    const holder =
      (place.original && this.second.copies.get(place.original)) ?? this.secondResultAt(place.parent, place.key);
    return isContainer(holder) ? holder[key] : undefined;
  }

  private runNudged(): NonNullable<Spellings["second"]> {
    const nudges = new Map<unknown, Spelled>();
    const byKey = new Map<unknown, unknown>();
    for (const [value, { unusual }] of this.groups) {
      let rank = 0;
      for (const [key, scalar] of unusual) {
        let nudge = nudged(value, ++rank);
        while (nudge !== undefined && (nudges.has(nudge) || this.groups.has(nudge))) nudge = nudged(value, ++rank);
        if (nudge === undefined) break;
        nudges.set(nudge, scalar);
        byKey.set(key, nudge);
      }
    }
    const loan = new Loan((scalar) => {
      if (scalar instanceof Spelled) return byKey.get(keyOf(scalar)) ?? scalar.value;
      const group = this.groups.get(scalar);
      if (group) group.hasBare = true;
      return scalar;
    }, this.memory);
    let result: unknown;
    try {
      result = loan.run(this.migration, this.tree);
    } catch (error) {
      if (error instanceof OutOfMemory) throw error;
      return { result, copies: new Map(), nudges };
    }
    return {
      result,
      copies: new Map([...loan.originals].map(([copy, original]) => [original, copy as Container])),
      nudges,
    };
  }
}
