import type { ReadOptions } from "../../../../formats/format.js";
import { spelled, TaggedScalar, type Tree, type TreeMap } from "../../../../formats/tree.js";
import { CORE_TAG, Marked, type Node } from "../../../../formats/yaml/nodes.js";
import { type Key, TreeBuilder, textOf } from "../../../../formats/yaml/tree-builder.js";
import { floatSpelled, markPlainKey, markTaggedKey, markTextKey } from "./yaml-scalars.js";

/** The tags of lists and maps. */
export const tagsOf: WeakMap<object, string> = new WeakMap();

/** The maps that have several merge keys which stay entries. Only the last is kept. */
export const withRepeats: WeakSet<object> = new WeakSet();

/** The tags that say no more than a tree does. */
const HELD_TAG = /^(?:!|tag:yaml\.org,2002:(?:str|null|bool|int|float|binary|map|seq|merge))$/;

/** Keeps what a plain tree forgets: tags, and the order and types of keys. */
export class ExactBuilder extends TreeBuilder {
  static override readonly namesKeys = (text: string, isTyped: boolean, options: ReadOptions): string =>
    isTyped ? markPlainKey(text, options) : markTextKey(text);

  private tagOf(node: Marked | undefined): string | undefined {
    return node?.tag && !HELD_TAG.test(node.tag) && this.options.tags !== "ignore" ? node.tag : undefined;
  }

  protected override content(node: Marked, depth: number): Tree {
    const tree = super.content(node, depth);
    const [tag, text] = [this.tagOf(node), textOf(node.content)];
    if (text === undefined) {
      if (tag) tagsOf.set(tree as object, tag);
      return tree;
    }
    if (tag) return new TaggedScalar(tag, text) as unknown as Tree;
    if (node.tag === `${CORE_TAG}float`) return floatSpelled(text, tree as number) as unknown as Tree;
    return node.tag === `${CORE_TAG}int` ? spelled(text, tree as number, true) : tree;
  }

  protected override keyName(key: Key): string {
    if (this.options.tags === "reject") super.keyName(key);
    const { text, isPlain, marked } = key;
    const tag = this.tagOf(marked);
    if (tag) return markTaggedKey(tag, text);
    const isTyped = marked?.tag ? /:(?:null|bool|int|float)$/.test(marked.tag) : isPlain;
    return ExactBuilder.namesKeys(text, isTyped, this.options);
  }

  protected override repeated(map: TreeMap, key: Key, at: number): void {
    if (super.isMerge(key, null)) withRepeats.add(map);
    else super.repeated(map, key, at);
  }

  /** Only the application knows what `<<: !include other.yaml` merges, so that stays an entry. */
  protected override isMerge(key: Key, value: Node): boolean {
    return super.isMerge(key, value) && !(value instanceof Marked && value.tag && !HELD_TAG.test(value.tag));
  }
}
