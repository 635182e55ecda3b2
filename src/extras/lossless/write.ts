import { isWellFormed } from "../../../formats/bytes/utf8.js";
import { copyScalar, isPlainObject, setKey, type Tree, type TreeMap } from "../../../formats/tree.js";
import { escaped, isSpecial, MARK_KEYS } from "../../core/interpret/graph/keys.js";
import type { References } from "../../core/interpret/graph/references.js";
import { MARK_VALUE, markOf } from "../../core/interpret/marks.js";
import type { Write } from "../../core/interpret/nodes.js";
import { type Run, tally } from "../../core/interpret/run.js";
import type { Context } from "../../core/interpret/write/context.js";
import { scalarWriter } from "../../core/interpret/write/scalar.js";
import { wirePlan } from "../../core/plan/kinds.js";
import type { AnyPlan, Plan } from "../../core/plan/plan.js";
import { remembered } from "../../core/support/remembered.js";
import type { Catalog } from "./catalog.js";
import { PAIRS, SPARSE } from "./kinds.js";
import { BIGINT, type Leaf, NUMBER, TEXT, UNDEFINED } from "./leaves.js";

type Key = string | number;

/** An object, where it stands, and its list or map in the tree. */
interface Part {
  readonly value: object;
  readonly tree: Tree[] | TreeMap;
  readonly holder: Part | undefined;
  readonly key: Key;
  readonly depth: number;
}

function hasOnlyItems(list: readonly unknown[]): boolean {
  const keys = Object.keys(list);
  return keys.length === list.length && (keys.length === 0 || Number(keys.at(-1)) === keys.length - 1);
}

/** Writes one value level by level. With no references, as for a canonical text, an object is written wherever it stands. */
class Writing {
  private readonly waiting: Part[] = [];
  private readonly views = new Map<ArrayBufferLike, [view: Part, kind: Leaf][]>();
  private readonly references: References | undefined;
  private readonly trees: Map<unknown, Tree> | undefined;

  constructor(
    private readonly plan: AnyPlan,
    private readonly catalog: Catalog,
    private readonly context: Context,
    private readonly run: Run,
    private readonly rootDepth: number,
  ) {
    this.references = run.references as References | undefined;
    this.trees = this.references?.tableOf(plan.identity as object);
  }

  whole(value: unknown): Tree {
    const tree = this.treeOf(value, undefined, 0);
    this.fillAll();
    for (const [buffer, views] of this.views) this.writeViews(buffer, views);
    this.fillAll();
    return tree;
  }

  private fillAll(): void {
    for (const part of this.waiting) {
      this.run.watch?.();
      if (Array.isArray(part.tree)) this.fillList(part, part.value as unknown[], part.tree);
      else this.fillMap(part, part.value as Record<string, unknown>, part.tree);
    }
    this.waiting.length = 0;
  }

  private fillList(part: Part, list: readonly unknown[], trees: Tree[]): void {
    tally.values += list.length;
    for (let index = 0; index < list.length; index++) trees.push(this.treeOf(list[index], part, index));
  }

  private fillMap(part: Part, object: Record<string, unknown>, trees: TreeMap): void {
    const keys = Object.keys(object);
    tally.values += keys.length;
    for (const key of keys) {
      const tree = this.treeOf(object[key], part, key);
      if (isSpecial(key) || key === "__proto__") setKey(trees, escaped(key, MARK_KEYS), tree);
      else trees[key] = tree;
    }
  }

  private treeOf(value: unknown, holder: Part | undefined, key: Key): Tree {
    const { native } = this.context;
    switch (typeof value) {
      case "string":
        return native.loneSurrogates || isWellFormed(value) ? value : this.marked(TEXT, value, holder, key);
      case "number":
        return (value === 0 ? 1 / value > 0 : native.nonFinite || Number.isFinite(value))
          ? value
          : this.marked(NUMBER, value, holder, key);
      case "boolean":
        return value;
      case "object":
        return value === null ? null : this.objectTree(value, holder, key);
      case "undefined":
        return this.marked(UNDEFINED, value, holder, key);
      case "bigint":
        this.run.limitDigits(value, this.moveTo(holder, key));
        return this.marked(BIGINT, value, holder, key);
      default:
        return this.run.fail("type", `cannot write a ${typeof value}`, this.moveTo(holder, key)) ?? null;
    }
  }

  private objectTree(value: object, holder: Part | undefined, key: Key): Tree {
    const known = this.trees?.get(value);
    if (known) return (this.references as References).to(known);
    for (let outer = this.trees ? undefined : holder; outer; outer = outer.holder)
      if (outer.value === value)
        return this.run.fail("cycle", "the value contains itself", this.moveTo(holder, key)) ?? null;

    const prototype: object | null = Object.getPrototypeOf(value);
    const isUsual = prototype === Object.prototype || prototype === Array.prototype;
    const kind = isUsual ? undefined : this.catalog.of(value);
    if (typeof kind === "string") return this.listed(kind, value, holder, key);
    if (kind && kind !== SPARSE) return this.marked(kind, value, holder, key);
    // Those of another realm are as plain.
    if (Array.isArray(value) && (isUsual || kind))
      return hasOnlyItems(value) ? this.later(value, [], holder, key) : this.marked(SPARSE, value, holder, key);
    if (!isUsual && !(isPlainObject(value) && Object.getPrototypeOf(prototype) === null && "hasOwnProperty" in value)) {
      const remedy = { text: 'list its class, or a custom type for it, in the option "types"' };
      return (
        this.run.fail(
          "type",
          `cannot write an instance of ${value.constructor?.name || "a class with no name"}`,
          this.moveTo(holder, key),
          remedy,
        ) ?? null
      );
    }
    const fits = this.context.native.loneSurrogates || Object.keys(value).every(isWellFormed);
    return fits ? this.later(value, {}, holder, key) : this.marked(PAIRS, value, holder, key);
  }

  private partOf(value: unknown, tree: Part["tree"], holder: Part | undefined, key: Key): Part {
    const depth = holder ? holder.depth + 1 : this.rootDepth;
    if (depth >= this.run.limits.maxDepth) this.run.enter(this.moveTo(holder, key));
    if (typeof value === "object") this.trees?.set(value, tree);
    return { value: value as object, tree, holder, key, depth };
  }

  private later(value: object, tree: Part["tree"], holder: Part | undefined, key: Key): Tree {
    this.waiting.push(this.partOf(value, tree, holder, key));
    return tree;
  }

  private marked(kind: Leaf, value: unknown, holder: Part | undefined, key: Key): Tree {
    const part = this.partOf(value, markOf(kind.name, null) as TreeMap, holder, key);
    if (kind.width && this.trees)
      remembered(this.views, (value as ArrayBufferView).buffer, () => []).push([part, kind]);
    else this.fillMark(part, kind);
    return part.tree;
  }

  private fillMark(part: Part, { scalar, content }: Leaf): void {
    const held = content(part.value as never);
    const isScalar = scalar && scalar !== "string" && held !== null;
    (part.tree as TreeMap)[MARK_VALUE] = isScalar
      ? (copyScalar(scalarWriter({ name: scalar, isoDates: this.plan.isoDates }, this.context.native)(held)) as Tree)
      : this.treeOf(held, part, MARK_VALUE);
  }

  /** Views keep their common buffer only if the value shows all of that anyway, since the rest may be another's memory. */
  private writeViews(buffer: ArrayBufferLike, views: readonly [Part, Leaf][]): void {
    const isWhole = ([{ value }]: [Part, Leaf]): boolean => (value as ArrayBufferView).byteLength === buffer.byteLength;
    const isCommon = this.trees?.has(buffer) || (views.length > 1 && views.some(isWhole));
    for (const [part, kind] of views) {
      const { byteOffset, byteLength } = part.value as ArrayBufferView;
      const content = (): unknown => [buffer, byteOffset, byteLength / (kind.width?.() as number)];
      this.fillMark(part, isCommon ? { name: kind.name, read: kind.read, content } : kind);
    }
  }

  private listed(name: string, value: object, holder: Part | undefined, key: Key): Tree {
    const plan = this.plan.listed?.get(name) as Plan;
    const part = this.partOf(value, markOf(name, null) as TreeMap, holder, key);
    // An object type keeps the identity itself, and so also shares the value with its typed places.
    if (wirePlan(plan).kind === "object") this.trees?.delete(value);
    const write = this.context.interpreter.writers(this.context.native)(plan);
    (part.tree as TreeMap)[MARK_VALUE] = write(value, this.run, this.moveTo(part, MARK_VALUE)) as Tree;
    return part.tree;
  }

  /** Sets the run's path, which is not kept up while all goes well, and gives the depth. */
  private moveTo(holder: Part | undefined, last: Key): number {
    for (let [part, key] = [holder, last]; part; [part, key] = [part.holder, part.key]) this.run.path[part.depth] = key;
    return holder ? holder.depth + 1 : this.rootDepth;
  }
}

export function losslessWriter(plan: AnyPlan, catalog: Catalog, context: Context): Write {
  return (at, value, writer, run, depth) =>
    writer.tree(at, new Writing(plan, catalog, context, run, depth).whole(value));
}
