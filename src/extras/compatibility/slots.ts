import { VERSION_KEY } from "../../core/plan/plan.js";
import { type Form, literal, type Parts } from "./forms.js";
import type { Core, Field, Part } from "./shape.js";

/** Objects, records, tuples and arrays are all some slots, by key or by position, and then the others. */
export interface Slots {
  readonly layout: "map" | "array";
  readonly slots: readonly Slot[];
  readonly others: "reject" | Part | undefined;
}

export interface Slot extends Omit<Field, "key"> {
  /** The wire name, or the index in a tuple. */
  readonly key: string | number;
  /** Whether it is a declared field, and not a tag, a version or a tuple's item. */
  readonly isField?: true;
}

/** Undefined for a core that holds nothing. The version is left out where it has been dealt with. */
export function slotsOf(core: Core, withVersion: boolean): Slots | undefined {
  if (core.kind === "array") return { layout: "array", slots: [], others: core.item };
  if (core.kind === "record") return { layout: "map", slots: [], others: core.value };
  if (core.kind === "tuple") {
    const slots = core.items.map(
      (type, key): Slot => (key < core.least ? { key, type } : { key, type, leftOut: "unset", whenAbsent: "unset" }),
    );
    return { layout: "array", slots, others: core.rest ?? "reject" };
  }
  if (core.kind !== "object") return undefined;
  const { layout, tag, version, fields, others } = core;
  const head: Slot[] = [
    ...(tag ? [{ key: tag.key, type: literal(tag.value) }] : []),
    ...(withVersion && version ? [{ key: VERSION_KEY, type: literal(version) }] : []),
  ];
  return {
    layout,
    slots: [...head, ...fields.map((field): Slot => ({ ...field, name: field.name ?? field.key, isField: true }))],
    others,
  };
}

/** The slots that a form writes, beneath its conversions. */
export function slotsIn(writer: Parts, { core }: Form): Slots | undefined {
  const [wire, other] = core.kind === "custom" ? writer.forms(core.wire) : [];
  return wire && !other ? slotsIn(writer, wire) : slotsOf(core, true);
}

export function slotAt({ layout, slots }: Slots, at: string | number): Slot | undefined {
  return layout === "array" ? slots[at as number] : slots.find(({ key }) => key === at);
}

/** The slots that a writer may fill for a reader's slot, under any of its names, up to the first that it always fills. */
export function sourcesOf(written: Slots, { alsoNamed = [] }: Pick<Slot, "alsoNamed">, at: string | number): Slot[] {
  const sources = [at, ...alsoNamed].flatMap((place) => slotAt(written, place) ?? []);
  return sources.slice(0, sources.findIndex(({ leftOut }) => !leftOut) + 1 || undefined);
}
