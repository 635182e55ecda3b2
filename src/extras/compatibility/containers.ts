import type { Path } from "../../core/errors/errors.js";
import { loosely } from "../../core/interpret/wording.js";
import { VERSION_KEY } from "../../core/plan/plan.js";
import type { Comparison, Pins } from "./comparison.js";
import { MIGRATE } from "./comparison.js";
import type { Parts } from "./forms.js";
import { formOf, literal } from "./forms.js";
import type { Core, ObjectPart, Part } from "./shape.js";
import type { Slot, Slots } from "./slots.js";
import { slotAt, slotsOf, sourcesOf } from "./slots.js";

const checksVersion = (core: Core): core is ObjectPart =>
  core.kind === "object" && !core.fields.some(({ key }) => key === VERSION_KEY);

/** Whether other keys are only passed on as they are, and are no data of the type's own. */
const keepsUnknownKeys = (core: Core): boolean =>
  core.kind === "object" && typeof core.others === "object" && core.others.kind === "any" && !core.hasRest;

export const versionOf = (core: Core): number => (core.kind === "object" && core.version) || 1;

/** Whether the fields are read as they are written. A migration's body cannot be seen, so it is trusted. */
function isSameVersion(comparison: Comparison, written: Core, read: ObjectPart, path: Path): boolean {
  const stated = written.kind === "object" ? written.version : undefined;
  const [from, to] = [versionOf(written), versionOf(read)];
  if (read.layout === "array" && (stated === undefined) !== (read.version === undefined)) {
    const problem = "only one side has a version, which in array layout is the first item";
    comparison.report(path, problem, "keep the version as it was, and store the new form apart");
  } else if (from > to) {
    comparison.report(
      path,
      `version ${from} is written, and the reader knows only up to ${to}`,
      `deploy the new readers before the writers, and until then write with .writing(${to})`,
    );
  } else if (from < to && !read.migratesFrom?.includes(from)) {
    comparison.report(
      path,
      `version ${from} is written, and the reader has no migration from it`,
      read.earlier ? `keep version ${from} in the chain until its data is gone` : `add migrations[${from}]`,
    );
  } else return from === to;
  return false;
}

/** Compares two lists or two maps, whatever they are declared as. */
export class Containers {
  private readonly written: Slots;
  private readonly read: Slots;

  constructor(
    private readonly comparison: Comparison,
    private readonly cores: readonly [written: Core, read: Core],
    private readonly path: Path,
    private readonly pins: Pins,
  ) {
    const [written, read] = cores;
    const isVersionApart = checksVersion(read) && read.layout === "map";
    const slots = slotsOf(written, !isVersionApart) as Slots;
    this.written = written.kind === "record" ? { ...slots, others: comparison.writer.valuesOf(written) } : slots;
    this.read = slotsOf(read, !isVersionApart) as Slots;
  }

  compare(): void {
    const { comparison, written, read, path } = this;
    const [writtenCore, readCore] = this.cores;
    const earlier =
      readCore.kind === "object" && readCore.earlier?.find(([number]) => number === versionOf(writtenCore));
    if (earlier) {
      comparison.form(formOf(writtenCore, []), earlier[1], [], path, this.pins);
      return;
    }
    if (checksVersion(readCore) && !isSameVersion(comparison, writtenCore, readCore, path)) return;
    // Once fields have moved, whatever else differs is a consequence.
    if (read.layout === "array" && this.haveMoved()) return;
    for (const [at, slot] of this.placesOf(read)) this.readSlot(slot, at);
    for (const [at, slot] of this.placesOf(written)) if (!this.isRead(at)) this.readAsOther(slot.type, slot.key);
    if (typeof written.others === "object") this.readAsOther(written.others, "*");
  }

  private placesOf({ layout, slots }: Slots): [at: string | number, slot: Slot][] {
    return slots.map((slot, index) => [layout === "map" ? slot.key : index, slot]);
  }

  private isRead(at: string | number): boolean {
    return !!slotAt(this.read, at) || this.read.slots.some(({ alsoNamed }) => alsoNamed?.includes(at as string));
  }

  private report(key: string | number, problem: string, remedy: string): void {
    this.comparison.report([...this.path, key], problem, remedy);
  }

  private haveMoved(): boolean {
    const indexOf = (slot: Slot, by: "key" | "name"): number =>
      this.written.slots.findIndex((other) => other.isField && other[by] === slot[by]);
    const moved = this.read.slots.flatMap((slot, index) => {
      const before = slot.isField ? [indexOf(slot, "key"), indexOf(slot, "name")].find((at) => at >= 0) : undefined;
      return before === undefined || before === index ? [] : [{ key: slot.key, before, index }];
    });
    for (const { key, before, index } of moved) {
      const problem = `the field is written at position ${before}, and read from position ${index}`;
      this.report(key, problem, `in array layout, keep the order and put a new field last, or ${MIGRATE}`);
    }
    return moved.length > 0;
  }

  /** The slot that seems to hold this field's data under another key. */
  private formerOf(slot: Slot): Slot | undefined {
    const { written, read } = this;
    if (read.layout === "array" || !slot.isField) return undefined;
    const sources = sourcesOf(written, slot, slot.key);
    const isNew = sources.length === 0;
    const isDropped = (other: Slot): boolean => other.isField === true && !this.isRead(other.key);
    const namesake = written.slots.find((other) => other.name === slot.name && !sources.includes(other));
    if (namesake && (isDropped(namesake) || !isNew)) return namesake;
    const describe = (parts: Parts, { type }: Slot): string => parts.describe(type);
    const isLikely = (other: Slot, index: number): boolean =>
      loosely(String(other.key)) === loosely(String(slot.key)) ||
      (read.slots[index] === slot &&
        describe(this.comparison.writer, other) === describe(this.comparison.reader, slot));
    return isNew ? written.slots.find((other, index) => isDropped(other) && isLikely(other, index)) : undefined;
  }

  private readSlot(slot: Slot, at: string | number): void {
    const { comparison, written } = this;
    const { key, whenAbsent } = slot;
    if (slot.isComputed) return;
    const [sources, former] = [sourcesOf(written, slot, at), this.formerOf(slot)];
    const mend = slot.isField ? `add a default, make it optional, or ${MIGRATE}` : MIGRATE;
    if (former) {
      const name = former.isInteger ? former.key : `"${former.key}"`;
      const problem = `the field seems to be written as ${name}, and its data would not be found`;
      this.report(
        key,
        problem,
        `keep the wire name with .alias(${name}), read it with .alsoNamed(${name}), or ${MIGRATE}`,
      );
    } else if (sources.length > 0) {
      // Where one name is left out, the next is read.
      for (const source of sources)
        this.readWritten(source === sources.at(-1) ? source : { ...source, leftOut: undefined }, slot, at, mend);
    } else if (!whenAbsent) this.report(key, "the reader requires this, and it is not written", mend);
    // Untyped keys that are kept are what the reader's own kind wrote.
    else if (typeof written.others === "object" && !keepsUnknownKeys(this.cores[0]))
      comparison.parts(written.others, slot.type, [...this.path, key]);
  }

  private readWritten(source: Slot, slot: Slot, at: string | number, mend: string): void {
    const { key, whenAbsent, placeholder } = slot;
    const { layout, slots } = this.written;
    const isOther = source.isField && slot.isField && source.key !== key && source.name !== slot.name;
    if (isOther && whenAbsent && !source.whenAbsent)
      this.report(
        key,
        `the field seems to be new, and would be read from the place of "${source.key}"`,
        `in array layout, keep the old field and put the new one last; or, if it is the same, use .alias("${source.key}")`,
      );
    else if (source.leftOut && !whenAbsent)
      this.report(key, "the reader requires this, and the writer may leave it out", mend);
    else if (source.leftOut === "unset or null" && whenAbsent === "default")
      this.report(
        key,
        "the writer leaves a null out, and the reader would put its default there",
        "make the default null, or turn omitNull off first",
      );
    else if (layout === "array" && source.placeholder && source !== slots.at(-1) && source.placeholder !== placeholder)
      this.report(
        key,
        "in array layout, the two sides mark this field's absence differently",
        `keep it as optional and as nullable as it was, or ${MIGRATE}`,
      );
    const pinned = this.pins.get(at);
    // A cast takes null for absence, which must not bring a default in its place.
    const takesNull = layout === "map" && placeholder === "null" && whenAbsent !== "default";
    const type: Part = takesNull ? { kind: "nullable", inner: slot.type } : slot.type;
    this.comparison.parts(pinned === undefined ? source.type : literal(pinned), type, [...this.path, key]);
  }

  private readAsOther(type: Part, key: string | number): void {
    const { others, layout } = this.read;
    if (keepsUnknownKeys(this.cores[1])) return;
    if (typeof others === "object") this.comparison.parts(type, others, [...this.path, key]);
    else if (others === "reject") {
      const remedy =
        this.cores[1].kind === "tuple"
          ? "give the tuple a place for it"
          : 'declare it there, or let unknownKeys be "ignore"';
      this.report(
        key,
        `this is written, and the reader refuses ${layout === "map" ? "unknown keys" : "further items"}`,
        `${remedy}, or ${MIGRATE}`,
      );
    } else if (this.comparison.keepsKeys || (key === "*" && !keepsUnknownKeys(this.cores[0])))
      this.report(
        key,
        "the reader would drop every entry that it does not declare",
        `keep the collection, or ${MIGRATE}`,
      );
  }
}
