import { put } from "../../../formats/memory/containers.js";
import { setKey, type Tree, type TreeMap } from "../../../formats/tree.js";
import { escaped, isDollarKey, MARK_KEYS } from "../../core/features/graphs/keys.js";
import type { References } from "../../core/features/graphs/references.js";
import { MARK_VALUE, markOf } from "../../core/interpret/marks.js";
import type { Write } from "../../core/interpret/nodes.js";
import type { Bookmark, Run } from "../../core/interpret/run.js";
import type { WriteContext } from "../../core/interpret/steps.js";
import { wirePlan } from "../../core/plan/kinds.js";
import type { Plan } from "../../core/plan/plan.js";
import { remembered } from "../../core/support/remembered.js";
import { canListClassOf } from "./catalog.js";
import type { Form } from "./forms.js";
import { BARE, type Forms, LIST, MAP } from "./forms.js";
import type { Leaf } from "./leaves.js";

type Key = string | number;

/** An object, where it stands, and its list or map in the tree. */
interface Part extends Bookmark {
  readonly value: object;
  readonly tree: Tree[] | TreeMap;
  readonly holder: Part | undefined;
}

/** Writes one value level by level. With no references, as for a canonical text, an object is written wherever it stands. */
class Writing {
  private readonly waiting: Part[] = [];
  private readonly views = new Map<ArrayBufferLike, [view: Part, kind: Leaf][]>();
  private readonly references: References | undefined;
  private readonly trees: Map<unknown, Tree> | undefined;

  constructor(
    private readonly forms: Forms,
    private readonly context: WriteContext,
    private readonly run: Run,
    private readonly root: Bookmark,
  ) {
    this.references = run.unfinished as References | undefined;
    this.trees = this.references?.tableOf(forms.plan.identity as object);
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
      else this.fillMap(part, part.tree);
    }
    this.waiting.length = 0;
  }

  private fillList(part: Part, list: readonly unknown[], trees: Tree[]): void {
    this.run.values += list.length;
    for (let index = 0; index < list.length; index++) trees.push(this.treeOf(list[index], part, index));
  }

  private fillMap(part: Part, trees: TreeMap): void {
    const keys = Object.keys(part.value);
    this.run.values += keys.length;
    for (const key of keys) {
      const tree = this.treeOf(this.propertyOf(part, key), part, key);
      if (isDollarKey(key) || key === "__proto__") setKey(trees, escaped(key, MARK_KEYS), tree);
      else trees[key] = tree;
    }
  }

  private propertyOf(part: Part, key: string): unknown {
    try {
      return (part.value as Record<string, unknown>)[key];
    } catch (error) {
      return this.run.threw(error, this.moveTo(part, key));
    }
  }

  private treeOf(value: unknown, holder: Part | undefined, key: Key): Tree {
    if (typeof value === "object" && value !== null) {
      const known = this.trees?.get(value);
      if (known) return (this.references as References).to(known);
      for (let outer = this.trees ? undefined : holder; outer; outer = outer.holder)
        if (outer.value === value)
          return this.run.fail("cycle", "the value contains itself", this.moveTo(holder, key)) ?? null;
    }
    let form: Form;
    try {
      form = this.forms.of(value);
    } catch (error) {
      return this.run.threw(error, this.moveTo(holder, key)) ?? null;
    }
    if (form === BARE) return value as Tree;
    if (form === MAP || form === LIST) return this.later(value as object, form === MAP ? {} : [], holder, key);
    if (typeof form === "string") return this.listed(form, value as object, holder, key);
    if (typeof value === "bigint") this.run.limitDigits(value, this.moveTo(holder, key));
    return form ? this.marked(form, value, holder, key) : this.refuse(value, this.moveTo(holder, key));
  }

  private refuse(value: unknown, depth: number): null {
    if (typeof value !== "object") return this.run.fail("type", `cannot write a ${typeof value}`, depth) ?? null;
    const name = value?.constructor?.name || "a class with no name";
    const what = canListClassOf(value as object) ? "its class, or a custom type for it," : "a custom type for it";
    const remedy = { text: `list ${what} in the option "types"` };
    return this.run.fail("type", `cannot write an instance of ${name}`, depth, remedy) ?? null;
  }

  private partOf(value: unknown, tree: Part["tree"], holder: Part | undefined, key: Key): Part {
    const depth = holder ? holder.depth + 1 : this.root.depth;
    if (depth >= this.run.limits.maxDepth) this.run.enter(this.moveTo(holder, key));
    if (typeof value === "object" && this.trees) put(this.trees, value, tree);
    return {
      value: value as object,
      tree,
      holder,
      parent: holder ?? this.root.parent,
      key: holder ? key : this.root.key,
      depth,
    };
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

  private fillMark(part: Part, kind: Leaf): void {
    let held: unknown = null;
    try {
      held = kind.content(part.value as never);
    } catch (error) {
      this.run.threw(error, this.moveTo(part.holder, part.key));
    }
    if (kind.scalar === "bytes" && held) this.run.watch?.(held as Uint8Array);
    (part.tree as TreeMap)[MARK_VALUE] = this.forms.scalarTree(kind, held) ?? this.treeOf(held, part, MARK_VALUE);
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
    const plan = this.forms.plan.listed?.get(name) as Plan;
    const part = this.partOf(value, markOf(name, null) as TreeMap, holder, key);
    // An object type keeps the identity itself, and so also shares the value with its typed places.
    if (wirePlan(plan).kind === "object") this.trees?.delete(value);
    const write = this.context.interpreter.writers(this.context.native)(plan);
    (part.tree as TreeMap)[MARK_VALUE] = write(value, this.run, this.moveTo(part, MARK_VALUE)) as Tree;
    return part.tree;
  }

  /** Sets the run's path, which is not kept up while all goes well, and gives the depth. */
  private moveTo(holder: Part | undefined, key: Key): number {
    const depth = this.run.resume(holder ?? this.root);
    if (holder) this.run.path[depth] = key;
    return holder ? depth + 1 : depth;
  }
}

export function losslessWriter(forms: Forms, context: WriteContext): Write {
  return (at, value, writer, run, depth) =>
    writer.tree(
      at,
      run.detour(() => new Writing(forms, context, run, run.bookmark(depth)).whole(value)),
    );
}
