import { tooDeep, tooManyValues } from "../../fault.js";
import type { ReadOptions } from "../../format.js";
import { append } from "../../memory/containers.js";
import { GIVE_UP } from "../../signals.js";
import type { TreeMap } from "../../tree.js";
import { DEEPEST_YAML, tooDeepForYaml } from "../depth.js";
import { Alias, Bare, CORE_TAG, Marked, type Node, type Pair } from "../nodes.js";
import type { Part } from "../package/parts.js";
import { type Input, readPart } from "../package/read-part.js";
import { SPACE } from "./lines.js";
import { FLOW_MARKS, Scalars } from "./scalars.js";
import { DOUBLE_QUOTE, SINGLE_QUOTE } from "./texts.js";

export const ANCHOR = 0x26;
export const ALIAS = 0x2a;
export const TAG = 0x21;

/** More than fit in memory, and the most that V8 counts with a small integer. */
const MOST_VALUES = 2 ** 30 - 1;

const SHORT_TAG = /^(!(?:[\w-]*!)?)([\w#;/?:@&=+$.~*'()-]+)$/;

export interface Marks {
  anchor?: string;
  tag?: string;
}

/** Gives the name that a map has for a key, which is otherwise the key's text. */
export type KeyName = (text: string, isPlain: boolean, options: ReadOptions) => string;

export function withPairs(known: Pair[] | undefined, more: readonly Pair[]): Pair[] {
  const pairs = known ?? [];
  for (const pair of more) append(pairs, pair);
  return pairs;
}

/** What block and flow collections share: limits, anchors and tags, keys, and handing an entry over. */
export class NodeReader extends Scalars implements Input {
  readonly keepsPlaces: boolean = false;
  directives = "";
  /** The prefixes that `%TAG` directives give to handles. */
  protected prefixes: ReadonlyMap<string, string> | undefined = undefined;
  /** How many more values the input may hold. */
  valuesLeft = 0;
  /** Grows with each node that the builder must finish, so a collection can tell whether it holds any. */
  unfinished = 0;
  /** How many entries the yaml package has read. */
  handedOver = 0;
  private keyName: KeyName | undefined = undefined;

  start(bytes: Uint8Array, options: ReadOptions, keyName: KeyName | undefined): void {
    this.open(bytes, options);
    this.directives = "";
    this.prefixes = undefined;
    this.valuesLeft = Math.min(options.maxValues ?? MOST_VALUES, MOST_VALUES) | 0;
    this.unfinished = 0;
    this.handedOver = 0;
    this.markedAt = -1;
    this.keyName = keyName;
  }

  count(): void {
    if (--this.valuesLeft < 0) throw tooManyValues(this.options.maxValues ?? MOST_VALUES);
  }

  enter(depth: number): void {
    this.count();
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    if (depth >= DEEPEST_YAML) throw tooDeepForYaml();
  }

  /** Has the yaml package read the part at `start`, if that is what was thrown for. */
  protected handOver(thrown: unknown, part: Part, start: number, valuesLeft: number, depth: number): Node {
    if (thrown !== GIVE_UP) throw thrown;
    this.pos = start;
    this.valuesLeft = valuesLeft;
    this.unfinished++;
    this.handedOver++;
    return readPart(this, part, depth);
  }

  /** Reads the anchor and the tag that stand here, and the spaces after them. */
  protected marks(): Marks {
    const marks: Marks = {};
    this.unfinished++;
    for (let first = this.byteAt(this.pos); first === ANCHOR || first === TAG; first = this.byteAt(this.pos)) {
      if ((first === ANCHOR ? marks.anchor : marks.tag) !== undefined) throw GIVE_UP;
      if (first === ANCHOR) marks.anchor = this.word(this.pos + 1);
      else marks.tag = this.tagNamed(this.word(this.pos));
      if (!this.isBlankAt(this.pos)) throw GIVE_UP;
      this.pos = this.afterSpacesAndTabs(this.pos);
    }
    return marks;
  }

  protected alias(): Alias {
    const { pos } = this;
    this.count();
    this.unfinished++;
    return new Alias(this.word(pos + 1), pos);
  }

  private word(start: number): string {
    let at = start;
    while (this.byteAt(at) > SPACE && !FLOW_MARKS[this.byteAt(at)]) at++;
    if (at === start) throw GIVE_UP;
    this.pos = at;
    return this.text(start, at);
  }

  private tagNamed(text: string): string {
    const [, handle = "", suffix] = SHORT_TAG.exec(text) ?? [];
    const prefix = this.prefixes?.get(handle) ?? (handle === "!!" ? CORE_TAG : handle === "!" ? handle : undefined);
    return prefix === undefined ? this.giveUp() : prefix + suffix;
  }

  /** The name for the key that starts at `at`, unless the builder must see it: a merge key, or one that the map has. */
  protected newName(map: TreeMap, key: string, at: number, mayRepeat: boolean): string | undefined {
    const name = this.keyName ? this.keyName(key, this.isPlainAt(at), this.options) : key;
    return key === "<<" || (mayRepeat && Object.hasOwn(map, name)) ? undefined : name;
  }

  protected pair(key: string, at: number, value: Node, marks?: Marks): Pair {
    const content = this.isPlainAt(at) ? new Bare(key, at) : key;
    this.unfinished++;
    return { key: marks ? new Marked(marks.anchor, marks.tag, content, at) : content, value, at };
  }

  private isPlainAt(at: number): boolean {
    return this.bytes[at] !== DOUBLE_QUOTE && this.bytes[at] !== SINGLE_QUOTE;
  }

  /** Reads a key that stands on one line. */
  protected key(isInFlow: boolean): string {
    const { pos } = this;
    const key = this.quoted(0) ?? this.plainKey(this.skipPlain(isInFlow));
    return this.lineStart > pos ? this.giveUp() : key;
  }
}
