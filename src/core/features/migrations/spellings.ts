import { OutOfMemory } from "../../../../formats/memory/guard.js";
import type { Properties } from "../../../../formats/tree.js";
import { copyScalar, isListOrMap, Spelled, TaggedScalar, unwrapSpelling } from "../../../../formats/tree.js";
import { Run, type Step } from "../../interpret/run.js";
import { mapItems, mapValues } from "../../interpret/steps.js";
import type { Migration } from "../../types/options.js";

// A migration sees plain scalars, but the type that reads its result may need a spelling, as for a YAML
// 01234. Equal scalars look alike in the result. So when a type asks for the text of one that was
// spelled unusually, the migration runs again with each such spelling nudged by its own small amount,
// and the nudge that arrives in that place tells where the scalar came from.

const eachPart = (tree: Properties, step: Step, run: Run, depth: number): object =>
  Array.isArray(tree) ? mapItems(tree, step, run, depth) : mapValues(tree, step, run, depth);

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
  readonly original: Properties | undefined;
}

/** A further run of the migration. It has no result if it threw. */
interface Rerun {
  readonly result?: unknown;
  /** The copy that it got of each list or map. */
  readonly copies: Map<unknown, object>;
  readonly nudges: Map<unknown, Spelled>;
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
    this.found = source instanceof Spelled ? source : { text: source?.toString(), mayBeString: false };
    return this.found;
  }
}

const keyOf = (scalar: Spelled): unknown => (scalar instanceof Traced ? scalar : scalar.text);
const canBeNudged = (value: unknown): value is number | bigint => typeof value === "bigint" || Number.isFinite(value);

/** A value beside `value`, and another for each `rank`. */
function nudged(value: number | bigint, rank: number, staysWhole: boolean): unknown {
  if (typeof value === "bigint") return value + BigInt(rank);
  return value + rank * Math.max(Math.abs(value) * 2 ** -50, staysWhole && Number.isInteger(value) ? 1 : 1e-300);
}

/** What a rerun says of a place in which it has put no number. */
const SILENT = Symbol("silent");

/** Runs one migration on a copy of a tree, and gives the scalars of its result their spellings back. */
export class Spellings {
  private readonly groups = new Map<unknown, Group>();
  private readonly originals = new Map<unknown, Properties>();
  private readonly reruns: Rerun[] = [];

  constructor(
    private readonly tree: unknown,
    private readonly migration: Migration,
    private readonly run: Run,
    private readonly depth: number,
  ) {}

  migrate(): unknown {
    const convert = (scalar: unknown): unknown => (scalar instanceof Spelled ? this.note(scalar) : scalar);
    return this.migration(this.copy(this.run, convert, (original, copy) => this.originals.set(copy, original)));
  }

  restore(result: unknown): unknown {
    return this.groups.size === 0 ? result : this.restorePart(result, this.tree, undefined, "", this.depth);
  }

  private copy(
    run: Run,
    convert: (scalar: unknown) => unknown,
    made: (from: Properties, copy: object) => void,
  ): unknown {
    const step: Step = (part, _, depth) => {
      if (!isListOrMap(part)) return convert(copyScalar(part));
      const copy = eachPart(part, step, run, depth);
      made(part, copy);
      return copy;
    };
    return step(this.tree, run, this.depth);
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

  /** `before` stood at the same path of the input. */
  private restorePart(
    part: unknown,
    before: unknown,
    parent: Place | undefined,
    key: string | number,
    depth: number,
  ): unknown {
    if (!isListOrMap(part)) return this.respell(part, before, parent as Place, key);
    const place: Place = { parent, key, original: this.originals.get(part) };
    // The items of a new list of another length have moved.
    const isAligned =
      isListOrMap(before) && (!Array.isArray(part) || (Array.isArray(before) && before.length === part.length));
    const source = place.original ?? (isAligned ? before : undefined);
    const restoreItem: Step = (item, { path }, itemDepth) => {
      const itemKey = path[depth] as string | number;
      return this.restorePart(item, source?.[itemKey], place, itemKey, itemDepth);
    };
    return eachPart(part, restoreItem, this.run, depth);
  }

  private respell(value: unknown, before: unknown, place: Place, key: string | number): unknown {
    const group = this.groups.get(value);
    if (!group) return value;
    const unmoved = Object.is(unwrapSpelling(before), value) ? before : undefined;
    if (group.unusual.size === 0) return unmoved ?? group.usual;
    return new Traced(value as Spelled["value"], () => {
      const ask = (rerun: number): unknown => {
        const arrived = this.arrivedAt(this.rerun(rerun), place, key);
        const source = this.rerun(rerun).nudges.get(arrived);
        if (source && Object.is(source.value, value)) return source;
        if (!canBeNudged(arrived)) return SILENT;
        return arrived === value ? (group.usual ?? value) : undefined;
      };
      const first = ask(0);
      const [only, rival] = group.unusual.values();
      if (!rival && !group.usual && !group.hasBare) {
        // An integer has no digits that rounding could drop, so the run in which it stays whole will do.
        const answer = first ?? (/^[+-]?\d+$/.test(only?.text ?? "") ? ask(1) : undefined);
        return answer === SILENT ? only : answer;
      }
      if (!canBeNudged(value)) return unmoved;
      // A migration may treat a whole number otherwise than a nudged one, so otherMembersKeys are told apart by two runs.
      const [answer, other] = new Set([first, ask(1)].filter((one) => one !== SILENT));
      return first === undefined || other !== undefined ? undefined : answer;
    });
  }

  private arrivedAt(rerun: Rerun, place: Place | undefined, key: string | number): unknown {
    if (!place || !("result" in rerun)) return rerun.result;
    const holder = rerun.copies.get(place.original) ?? this.arrivedAt(rerun, place.parent, place.key);
    return isListOrMap(holder) ? holder[key] : undefined;
  }

  /** In the second of them, whole numbers stay whole. */
  private rerun(index: number): Rerun {
    this.reruns[index] ??= this.runNudged(index > 0);
    return this.reruns[index];
  }

  private runNudged(staysWhole: boolean): Rerun {
    const [nudges, byKey, copies] = [
      new Map<unknown, Spelled>(),
      new Map<unknown, unknown>(),
      new Map<unknown, object>(),
    ];
    for (const [value, { unusual }] of this.groups) {
      if (!canBeNudged(value)) continue;
      let rank = 0;
      for (const [key, scalar] of unusual) {
        let nudge = nudged(value, ++rank, staysWhole);
        // Doubling steps past a long run of taken numbers.
        for (let far = rank * 2; nudges.has(nudge) || this.groups.has(nudge); far = far * 2 + 1)
          nudge = nudged(value, far, staysWhole);
        nudges.set(nudge, scalar);
        byKey.set(key, nudge);
      }
    }
    const convert = (scalar: unknown): unknown => {
      if (scalar instanceof Spelled) return byKey.get(keyOf(scalar)) ?? scalar.value;
      const group = this.groups.get(scalar);
      if (group) group.hasBare = true;
      return scalar;
    };
    const copy = this.copy(new Run("reading", this.run.limits), convert, (original, made) =>
      copies.set(original, made),
    );
    try {
      return { result: this.migration(copy), copies, nudges };
    } catch (error) {
      if (error instanceof OutOfMemory) throw error;
      return { copies, nudges };
    }
  }
}
