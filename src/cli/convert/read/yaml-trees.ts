import type { ParsedNode, Scalar } from "yaml";
import { Spare } from "../../../../formats/bytes/spare.js";
import type { ReadOptions } from "../../../../formats/format.js";
import { decodeText } from "../../../../formats/text.js";
import type { Tree, TreeMap } from "../../../../formats/tree.js";
import { spelled, TaggedScalar } from "../../../../formats/tree.js";
import { UNCOMMON } from "../../../../formats/yaml/common/lines.js";
import { CommonReader, readCommonYaml } from "../../../../formats/yaml/common/reader.js";
import { yamlLibrary } from "../../../../formats/yaml/library.js";
import { statedVersion } from "../../../../formats/yaml/parse.js";
import { readYaml } from "../../../../formats/yaml/read.js";
import type { Content } from "../../../../formats/yaml/tree-builder.js";
import { CORE_TAG, TreeBuilder } from "../../../../formats/yaml/tree-builder.js";
import { floatSpelled, markPlainKey, markTaggedKey, markTextKey, startsWithMark } from "./yaml-scalars.js";

// The library's two YAML readers, made to keep what a plain tree forgets.

/** The tags of lists and maps. */
export const tagsOf: WeakMap<object, string> = new WeakMap();

/** The tags that say no more than a tree does. */
const HELD_TAG = /^(?:!|tag:yaml\.org,2002:(?:str|null|bool|int|float|binary|map|seq|merge))$/;

class ExactBuilder extends TreeBuilder {
  private tagOf({ tag }: { readonly tag?: string | undefined }): string | undefined {
    return tag && !HELD_TAG.test(tag) && this.options.tags !== "ignore" ? tag : undefined;
  }

  protected override content(node: Content, depth: number): Tree {
    const tree = super.content(node, depth);
    const tag = this.tagOf(node);
    if (tag && yamlLibrary().isScalar(node)) return new TaggedScalar(tag, node.source) as unknown as Tree;
    if (tag) tagsOf.set(tree as object, tag);
    return tree;
  }

  protected override scalar(node: Scalar.Parsed): Tree {
    const tree = super.scalar(node);
    if (node.tag === `${CORE_TAG}float`) return floatSpelled(node.source, tree as number) as unknown as Tree;
    return node.tag === `${CORE_TAG}int` ? spelled(node.source, tree as number, true) : tree;
  }

  protected override keyName(key: Scalar.Parsed): string {
    if (this.options.tags === "reject") super.keyName(key);
    const tag = this.tagOf(key);
    if (tag) return markTaggedKey(tag, key.source);
    const isTyped = key.tag ? /:(?:null|bool|int|float)$/.test(key.tag) : key.type === "PLAIN";
    return isTyped ? markPlainKey(key.source, this.options) : markTextKey(key.source);
  }

  /** Only the application knows what `<<: !include other.yaml` merges, so that stays an entry. */
  protected override merge(node: ParsedNode, map: TreeMap, merged: Set<string>, depth: number): void {
    if (node.tag && !HELD_TAG.test(node.tag)) map["<<"] = this.build(node, depth + 1);
    else super.merge(node, map, merged, depth);
  }
}

class ExactCommonReader extends CommonReader {
  protected override expectedKey(): string | undefined {
    const key = super.expectedKey();
    return key && markPlainKey(key, this.options);
  }

  protected override plainKey(start: number): string {
    return markPlainKey(super.plainKey(start), this.options);
  }

  protected override quoted(): string | undefined {
    const text = super.quoted();
    if (text && startsWithMark(text)) throw UNCOMMON;
    return text;
  }

  protected override put(map: TreeMap, size: number, key: string, value: Tree): number {
    return super.put(map, size, startsWithMark(key) ? key : markTextKey(key), value);
  }
}

const readers = new Spare<CommonReader>(() => new ExactCommonReader());

/** A tree with spellings and marked keys, and the options in force in its document. */
export function exactTree(bytes: Uint8Array, given: ReadOptions): [tree: Tree, options: ReadOptions] {
  const options = { ...given, spellings: true };
  const tree = readCommonYaml(bytes, options, readers);
  if (tree !== undefined) return [tree, options];
  const text = decodeText(bytes, "YAML");
  return [readYaml(text, options, ExactBuilder), { ...options, yamlVersion: statedVersion(text) ?? given.yamlVersion }];
}
