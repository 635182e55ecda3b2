import { fromBase64 } from "../bytes/base64.js";
import { pastedMark, pastLimit, placed, tooDeep, tooLarge, tooManyValues } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { keysInOrder, noteKey } from "../key-order.js";
import { addEntry } from "../memory/containers.js";
import { memory } from "../memory/guard.js";
import { passOption, type Remedy } from "../problem.js";
import { resolveTag } from "../tag-function.js";
import { isPlainObject, TaggedScalar, type Tree, type TreeMap, unwrapSpelling } from "../tree.js";
import type { KeyName } from "./common/nodes.js";
import { invalidYaml } from "./errors.js";
import { Alias, Bare, CORE_TAG, Entries, Items, Marked, type Node, type Pair } from "./nodes.js";
import { OLD_BOOLEAN, type Plain, plainTree, resolveCore, resolvePlain } from "./scalars.js";

/** The tags that a tree honours, or whose meaning it has without them. */
const KNOWN_TAG =
  /^(?:!|tag:yaml\.org,2002:(?:str|null|bool|int|float|binary|map|seq|merge|timestamp|set|omap|pairs))$/;
/** Aliases may repeat one value for this many bytes of `maxBytes`, and never fewer than the least. */
const BYTES_PER_REPEAT = 256;
const LEAST_REPEATS = 100_000;
const quoted = (text: string): string => JSON.stringify(text.slice(0, 60));

const NO_SCALAR = "a map key must be a scalar";

export interface Key {
  readonly text: string;
  readonly isPlain: boolean;
  readonly marked: Marked | undefined;
}

/** The text of a scalar that is a key, or has an anchor or tag. */
export const textOf = (content: Node): string | undefined =>
  content instanceof Bare ? content.text : typeof content === "string" ? content : undefined;

/** Finishes the tree of a document: follows its aliases, each as a copy of its own, and applies its tags and merge keys. */
export class TreeBuilder {
  /** For a builder that does not name keys by their text alone. The reader then names those that it finishes. */
  static readonly namesKeys: KeyName | undefined = undefined;

  private readonly anchors = new Map<string, Marked>();
  /** An alias within an anchor means what it meant where it stands, also when it is built again. */
  private readonly targets = new Map<Alias, Marked>();
  private readonly open = new Set<Marked>();
  private aliasLevel = 0;
  /** Whether what is built goes to a function for tags, which gets plain values and may change them. */
  private isForFunction = false;
  private repeatedValues = 0;
  private repeatedBytes = 0;

  constructor(
    private readonly bytes: Uint8Array,
    protected readonly options: ReadOptions,
    private valuesLeft: number,
  ) {}

  build(node: Node, depth: number): Tree {
    if (node instanceof Alias) return this.repeat(node, depth);
    if (node instanceof Marked) return this.marked(node, depth);
    if (node instanceof Items) return this.list(node.items, depth);
    if (node instanceof Entries) return this.map(node.head, node.pairs, depth);
    if (node instanceof Bare) {
      const tree = plainTree(this.text(node.text), this.resolve(node.text, node.at), this.options);
      return this.isForFunction ? (unwrapSpelling(tree) as Tree) : tree;
    }
    if (this.aliasLevel === 0 && !this.isForFunction) return node;
    if (Array.isArray(node)) return this.list(node, depth);
    if (isPlainObject(node)) return this.map(node as TreeMap, [], depth);
    this.countValue(typeof node === "string" ? node.length : 0);
    return this.isForFunction ? (unwrapSpelling(node) as Tree) : node;
  }

  private repeat(alias: Alias, depth: number): Tree {
    const target = this.target(alias);
    // The reader has counted the alias in place of its target.
    if (this.aliasLevel++ === 0) this.valuesLeft++;
    const tree = this.marked(target, depth);
    this.aliasLevel--;
    return tree;
  }

  private target(alias: Alias): Marked {
    const target = this.targets.get(alias) ?? this.anchors.get(alias.name);
    if (!target)
      this.fail(
        alias.at,
        `an alias comes before its anchor, or has none; if ${quoted(`*${alias.name}`)} is text, put it in quotes`,
      );
    if (this.open.has(target)) this.fail(alias.at, "an alias stands inside its own anchor, which makes a cycle");
    if (this.open.size > 0) this.targets.set(alias, target);
    return target;
  }

  private text(text: string): string {
    this.countValue(text.length);
    return text;
  }

  private countValue(bytes: number): void {
    memory.count();
    if (this.aliasLevel === 0) return;
    if (--this.valuesLeft < 0) throw tooManyValues(this.options.maxValues as number);
    this.countRepeat(bytes);
  }

  private countRepeat(bytes: number): void {
    const { maxBytes } = this.options;
    const most = Math.max(LEAST_REPEATS, Math.floor(maxBytes / BYTES_PER_REPEAT));
    if (++this.repeatedValues > most) throw pastLimit("maxBytes", `YAML aliases expand to more than ${most} values`);
    this.repeatedBytes += bytes;
    if (this.repeatedBytes > maxBytes) throw tooLarge("what YAML aliases expand to", maxBytes);
  }

  private marked(node: Marked, depth: number): Tree {
    const { anchor, tag } = node;
    if (anchor !== undefined) {
      if (this.aliasLevel === 0) this.anchors.set(anchor, node);
      this.open.add(node);
    }
    const tree = tag && !KNOWN_TAG.test(tag) ? this.unknownTag(node, tag, depth) : this.content(node, depth);
    if (anchor !== undefined) this.open.delete(node);
    return tree;
  }

  protected content({ tag, content, at }: Marked, depth: number): Tree {
    const text = tag === undefined ? undefined : textOf(content);
    if (tag === undefined || text === undefined) return this.build(content, depth);
    return this.tagged(this.text(text), tag.startsWith(CORE_TAG) ? tag.slice(CORE_TAG.length) : "", at);
  }

  private tagged(text: string, tag: string, at: number): Tree {
    if (tag === "binary") return fromBase64(text.replace(/\s/g, "")) ?? this.fail(at, "!!binary is not valid base64");
    if (!["null", "bool", "int", "float"].includes(tag)) return text;
    const value = this.resolve(text, at, true);
    if (tag === "null" && value === null) return null;
    if (tag === "bool" && (typeof value === "boolean" || OLD_BOOLEAN.test(text))) return /^(?:t|y|on)/i.test(text);
    if (tag === "int" && (typeof value === "bigint" || Number.isInteger(value))) return value;
    if (tag === "float" && (typeof value === "bigint" || typeof value === "number")) return Number(value);
    this.fail(at, `the scalar is not a valid !!${tag}`);
  }

  /** What a tag calls a number may be spelled as in either version. */
  private resolve(text: string, at: number, isTagged = false): Plain {
    try {
      const value = resolvePlain(text, this.options);
      return isTagged && value === text ? resolveCore(text, this.options.maxDigits) : value;
    } catch (fault) {
      throw placed(fault, this.bytes, at, "YAML");
    }
  }

  private unknownTag(node: Marked, tag: string, depth: number): Tree {
    const { isForFunction } = this;
    const { tags, spellings } = this.options;
    if (tags === "reject") this.fail(node.at, `the tag ${tag} is unknown`, passOption("tags", "ignore"));
    if (typeof tags !== "function") {
      const tree = this.content(node, depth);
      return !tags && spellings && typeof tree === "string" ? (new TaggedScalar(tag, tree) as unknown as Tree) : tree;
    }
    this.isForFunction = true;
    const plain = this.content(node, depth);
    this.isForFunction = isForFunction;
    return resolveTag(tags, tag, plain, (reason) => invalidYaml(this.bytes, node.at, reason));
  }

  private enter(depth: number): void {
    this.countValue(0);
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
  }

  private list(items: readonly Node[], depth: number): Tree[] {
    this.enter(depth);
    memory.count(items.length * 8);
    return items.map((item) => this.build(item, depth + 1));
  }

  private map(head: TreeMap, pairs: readonly Pair[], depth: number): TreeMap {
    this.enter(depth);
    const map: TreeMap = {};
    let size = 0;
    const add = (name: string, item: Tree): void => {
      if (this.options.keyOrder) noteKey(map, name);
      size = addEntry(map, size, name, item);
    };
    for (const name of keysInOrder(head)) {
      if (this.aliasLevel > 0) this.countRepeat(name.length);
      add(name, this.build(head[name] as Tree, depth + 1));
    }
    // Own keys beat merged ones wherever they stand, and earlier merged maps beat later ones.
    let merged: Set<string> | undefined;
    for (const pair of pairs) {
      const key = this.key(pair);
      if (this.isMerge(key, pair.value)) {
        merged ??= new Set();
        for (const source of this.mergedMaps(pair, depth))
          for (const name of keysInOrder(source)) {
            if (Object.hasOwn(map, name)) continue;
            merged.add(name);
            add(name, source[name] as Tree);
          }
        continue;
      }
      const name = this.keyName(key);
      if (Object.hasOwn(map, name) && !merged?.delete(name)) this.repeated(map, key, pair.at);
      add(name, this.build(pair.value, depth + 1));
    }
    return map;
  }

  protected repeated(_map: TreeMap, { text }: Key, at: number): void {
    this.fail(at, `duplicate key ${quoted(text)} in a map`);
  }

  protected isMerge({ text, isPlain, marked }: Key, _value: Node): boolean {
    return text === "<<" && isPlain && (!marked?.tag || marked.tag === `${CORE_TAG}merge`);
  }

  private mergedMaps({ value, at }: Pair, depth: number): TreeMap[] {
    const tree = this.build(value, depth);
    const maps = Array.isArray(tree) ? tree : [tree];
    return maps.every(isPlainObject) ? (maps as TreeMap[]) : this.fail(at, "<< takes a map or a list of maps");
  }

  private key({ key, at }: Pair): Key {
    const node = key instanceof Alias ? this.target(key) : key;
    const marked = node instanceof Marked ? node : undefined;
    const content = marked ? marked.content : node;
    const text = textOf(content);
    // In {{ name }}, the inner map is a key.
    if (text === undefined)
      this.fail(at, pastedMark(String.fromCharCode(this.bytes[at - 1] ?? 0, this.bytes[at] ?? 0)) ?? NO_SCALAR);
    if (node !== key || this.aliasLevel > 0) this.countRepeat(text.length);
    else if (marked?.anchor !== undefined) this.anchors.set(marked.anchor, marked);
    return { text, isPlain: content instanceof Bare, marked };
  }

  protected keyName({ text, marked }: Key): string {
    if (!marked?.tag || KNOWN_TAG.test(marked.tag) || !this.options.tags) return text;
    // A key is no value.
    if (this.aliasLevel > 0) this.valuesLeft++;
    const name = this.unknownTag(marked, marked.tag, 0);
    return typeof name === "object" && name !== null ? this.fail(marked.at, NO_SCALAR) : String(name);
  }

  private fail(at: number, reason: string, remedy?: Remedy): never {
    throw invalidYaml(this.bytes, at, reason, remedy);
  }
}
