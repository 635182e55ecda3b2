import type { Alias, ParsedNode, Scalar, YAMLMap } from "yaml";
import { fromBase64 } from "../bytes/base64.js";
import { invalidText, pastedMark, pastLimit, placed, tooDeep, tooLarge, tooManyValues } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { memory } from "../memory/guard.js";
import type { Remedy } from "../problem.js";
import { passOption } from "../problem.js";
import { isPlainObject, setKey, TaggedScalar, type Tree, type TreeMap } from "../tree.js";
import { yamlLibrary } from "./library.js";
import type { Plain } from "./scalars.js";
import { detached, OLD_BOOLEAN, plainTree, resolvePlain } from "./scalars.js";

export const CORE_TAG = "tag:yaml.org,2002:";
/** The tags that a tree honours, or whose meaning it has without them. */
const KNOWN_TAG =
  /^(?:!|tag:yaml\.org,2002:(?:str|null|bool|int|float|binary|map|seq|merge|timestamp|set|omap|pairs))$/;
/** Aliases may repeat one value for this many bytes of `maxBytes`, and never fewer than the least. */
const BYTES_PER_REPEAT = 256;
const LEAST_REPEATS = 100_000;

const NO_SCALAR = "a map key must be a scalar";

export type Content = Exclude<ParsedNode, Alias.Parsed>;

/** Turns parsed nodes into a tree, in which every alias is a copy of its own. */
export class TreeBuilder {
  private readonly anchors = new Map<string, ParsedNode>();
  /** An alias means the anchor that was current where it stands, also when it is built again. */
  private readonly targets = new Map<Alias, ParsedNode>();
  private readonly open = new Set<ParsedNode>();
  private values = 0;
  private aliasLevel = 0;
  private repeatedValues = 0;
  private repeatedBytes = 0;

  constructor(
    private readonly text: string,
    protected options: ReadOptions,
  ) {}

  build(node: ParsedNode | null, depth: number): Tree {
    if (node !== null && yamlLibrary().isAlias(node)) {
      const target = this.target(node);
      this.aliasLevel++;
      const tree = this.build(target, depth);
      this.aliasLevel--;
      return tree;
    }
    const { maxValues = Number.POSITIVE_INFINITY } = this.options;
    if (++this.values > maxValues) throw tooManyValues(maxValues);
    if (node === null) return null;
    memory.count();
    this.visit(node);
    return node.tag && !KNOWN_TAG.test(node.tag) ? this.unknownTag(node, node.tag, depth) : this.content(node, depth);
  }

  protected content(node: Content, depth: number): Tree {
    if (yamlLibrary().isScalar(node)) return this.scalar(node);
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    if (node.anchor) this.open.add(node);
    const tree = yamlLibrary().isMap(node)
      ? this.map(node, depth)
      : node.items.map((item) => this.build(item, depth + 1));
    if (node.anchor) this.open.delete(node);
    return tree;
  }

  protected unknownTag(node: Content, tag: string, depth: number): Tree {
    const { options } = this;
    const { tags } = options;
    if (tags === "reject") this.fail(node, `the tag ${tag} is unknown`, passOption("tags", "ignore"));
    if (typeof tags !== "function") {
      const tree = this.content(node, depth);
      return !tags && options.spellings && typeof tree === "string"
        ? (new TaggedScalar(tag, tree) as unknown as Tree)
        : tree;
    }
    this.options = { ...options, spellings: false };
    const plain = this.content(node, depth);
    this.options = options;
    let tree: unknown;
    try {
      tree = tags(tag, plain);
    } catch (cause) {
      const reason = `the function for tags failed at ${tag}: ${cause instanceof Error ? cause.message : String(cause)}`;
      throw Object.assign(invalidText(this.text, node.range[0], { format: "YAML", reason }), { cause });
    }
    if (tree === undefined || tree instanceof Promise)
      this.fail(node, `the function for tags must return the value of ${tag} at once`);
    return tree as Tree;
  }

  private visit(node: ParsedNode): void {
    if (this.aliasLevel > 0) this.countRepeat(node);
    else if (node.anchor) this.anchors.set(node.anchor, node);
  }

  private countRepeat(node: ParsedNode): void {
    const { maxBytes } = this.options;
    const most = Math.max(LEAST_REPEATS, Math.floor(maxBytes / BYTES_PER_REPEAT));
    if (++this.repeatedValues > most) {
      throw pastLimit("maxBytes", `YAML aliases expand to more than ${most} values`);
    }
    if (yamlLibrary().isScalar(node)) this.repeatedBytes += node.source.length;
    if (this.repeatedBytes > maxBytes) throw tooLarge("what YAML aliases expand to", maxBytes);
  }

  private target(alias: Alias.Parsed): ParsedNode {
    const target = this.targets.get(alias) ?? this.anchors.get(alias.source);
    if (!target) this.fail(alias, "an alias comes before its anchor, or has none");
    if (this.open.has(target)) this.fail(alias, "an alias stands inside its own anchor, which makes a cycle");
    this.targets.set(alias, target);
    return target;
  }

  protected scalar(node: Scalar.Parsed): Tree {
    // An alias shares the text of its anchor.
    if (this.aliasLevel === 0) {
      memory.count(node.source.length * 2);
      node.source = detached(node.source);
    }
    const text = node.source;
    if (node.tag) return this.tagged(node, text, node.tag.startsWith(CORE_TAG) ? node.tag.slice(CORE_TAG.length) : "");
    if (node.type !== "PLAIN") return text;
    return plainTree(text, this.resolve(node, text), this.options);
  }

  private resolve(node: Scalar.Parsed, text: string): Plain {
    try {
      return resolvePlain(text, this.options);
    } catch (fault) {
      throw placed(fault, this.text, node.range[0], "YAML");
    }
  }

  private tagged(node: Scalar.Parsed, text: string, tag: string): Tree {
    if (tag === "binary") return fromBase64(text.replace(/\s/g, "")) ?? this.fail(node, "!!binary is not valid base64");
    if (!["null", "bool", "int", "float"].includes(tag)) return text;
    const value = this.resolve(node, text);
    if (tag === "null" && value === null) return null;
    if (tag === "bool" && (typeof value === "boolean" || OLD_BOOLEAN.test(text))) return /^(?:t|y|on)/i.test(text);
    if (tag === "int" && (typeof value === "bigint" || Number.isInteger(value))) return value;
    if (tag === "float" && (typeof value === "bigint" || typeof value === "number")) return Number(value);
    this.fail(node, `the scalar is not a valid !!${tag}`);
  }

  private map(node: YAMLMap.Parsed, depth: number): TreeMap {
    const map: TreeMap = {};
    let merged: Set<string> | undefined;
    for (const pair of node.items) {
      const key = this.key(pair.key);
      if (key.source === "<<" && key.type === "PLAIN" && (!key.tag || key.tag === `${CORE_TAG}merge`)) {
        merged ??= new Set();
        this.merge(pair.value ?? key, map, merged, depth);
        continue;
      }
      const name = this.keyName(key);
      if (Object.hasOwn(map, name) && !merged?.delete(name)) this.fail(pair.key, "duplicate key in a map");
      setKey(map, name, this.build(pair.value, depth + 1));
    }
    return map;
  }

  protected keyName(key: Scalar.Parsed): string {
    if (!key.tag || KNOWN_TAG.test(key.tag) || !this.options.tags) return key.source;
    const name = this.unknownTag(key, key.tag, 0);
    return typeof name === "object" && name !== null ? this.fail(key, NO_SCALAR) : String(name);
  }

  private key(node: ParsedNode): Scalar.Parsed {
    const key = yamlLibrary().isAlias(node) ? this.target(node) : node;
    // In {{ name }}, the inner map is a key.
    if (!yamlLibrary().isScalar(key))
      this.fail(node, pastedMark(this.text.slice(node.range[0] - 1, node.range[0] + 1)) ?? NO_SCALAR);
    if (key === node) this.visit(key);
    else this.countRepeat(key);
    return key;
  }

  /** Own keys beat merged ones wherever they stand, and earlier merged maps beat later ones. */
  protected merge(node: ParsedNode, map: TreeMap, merged: Set<string>, depth: number): void {
    const value = this.build(node, depth);
    for (const source of Array.isArray(value) ? value : [value]) {
      if (!isPlainObject(source)) this.fail(node, "<< takes a map or a list of maps");
      for (const [key, item] of Object.entries(source)) {
        if (Object.hasOwn(map, key)) continue;
        merged.add(key);
        setKey(map, key, item as Tree);
      }
    }
  }

  private fail(node: ParsedNode, reason: string, remedy?: Remedy): never {
    throw invalidText(this.text, node.range[0], { format: "YAML", reason, remedy });
  }
}
