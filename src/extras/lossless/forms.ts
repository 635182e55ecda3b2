import { isWellFormed } from "../../../formats/bytes/utf8.js";
import type { Native } from "../../../formats/format.js";
import { copyScalar, isPlainObject, type Tree } from "../../../formats/tree.js";
import { scalarWriter } from "../../core/interpret/write/scalar.js";
import type { AnyPlan } from "../../core/plan/plan.js";
import type { Catalog } from "./catalog.js";
import { PAIRS, SPARSE } from "./kinds.js";
import { BIGINT, type Leaf, NUMBER, TEXT, UNDEFINED } from "./leaves.js";

export const [BARE, LIST, MAP] = [0, 1, 2] as const;

/** How a value is written: as itself, as a list or map of its parts, as a mark, by the listed type of this name, or not at all. */
export type Form = typeof BARE | typeof LIST | typeof MAP | Leaf | string | undefined;

function hasOnlyItems(list: readonly unknown[]): boolean {
  const keys = Object.keys(list);
  return keys.length === list.length && (keys.length === 0 || Number(keys[keys.length - 1]) === keys.length - 1);
}

/** Decides the forms of one lossless type's values in one format. */
export class Forms {
  constructor(
    readonly plan: AnyPlan,
    private readonly catalog: Catalog,
    private readonly native: Native,
  ) {}

  of(value: unknown): Form {
    if (typeof value === "string") return this.native.loneSurrogates || isWellFormed(value) ? BARE : TEXT;
    if (typeof value === "number")
      return (value === 0 ? 1 / value > 0 : this.native.nonFinite || Number.isFinite(value)) ? BARE : NUMBER;
    if (typeof value === "boolean" || value === null) return BARE;
    if (typeof value === "object") return this.ofObject(value);
    return value === undefined ? UNDEFINED : typeof value === "bigint" ? BIGINT : undefined;
  }

  /** The tree of what a mark holds, if that is a scalar with a type of its own. Otherwise it is a lossless value again. */
  scalarTree({ scalar }: Leaf, held: unknown): Tree | undefined {
    if (!scalar || scalar === "string" || held === null) return undefined;
    return copyScalar(scalarWriter({ name: scalar, isoDates: this.plan.isoDates }, this.native)(held)) as Tree;
  }

  private ofObject(value: object): Form {
    const prototype: object | null = Object.getPrototypeOf(value);
    const isUsual = prototype === Object.prototype || prototype === Array.prototype;
    const kind = isUsual ? undefined : this.catalog.of(value);
    if (kind && kind !== SPARSE) return kind;
    // Those of another realm are as plain.
    if (Array.isArray(value) && (isUsual || kind)) return hasOnlyItems(value) ? LIST : SPARSE;
    if (!isUsual && !(isPlainObject(value) && Object.getPrototypeOf(prototype) === null && "hasOwnProperty" in value))
      return undefined;
    return this.native.loneSurrogates || Object.keys(value).every(isWellFormed) ? MAP : PAIRS;
  }
}
