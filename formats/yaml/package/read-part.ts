import type { ParsedNode } from "yaml";
import type { ReadOptions } from "../../format.js";
import { memory } from "../../memory/guard.js";
import { invalidYaml, pastedFault, textUpTo, utf8Length } from "../errors.js";
import { yamlLibrary } from "../library.js";
import { Alias, Bare, Entries, Items, Marked, type Node } from "../nodes.js";
import { type Excerpt, parseDocument } from "./parse.js";
import { type Collection, extentOf, type Part } from "./parts.js";

/** The package gets so many bytes at first, and then so many times more, until it has met an error or the part's end. */
const FIRST_SIZE = 512;
const GROWTH = 8;
/** From this length, V8 makes a cut of a string refer to the whole of it. */
const SHORTEST_SHARED = 13;

/** The reader that hands a part over. */
export interface Input {
  readonly bytes: Uint8Array;
  readonly end: number;
  readonly options: ReadOptions;
  /** The directives that the part's tags may need, with the mark that ends them. */
  readonly directives: string;
  /** Whether every value is to come in a node that has its offset. */
  readonly keepsPlaces: boolean;
  pos: number;
  count(): void;
  enter(depth: number): void;
}

/**
 * Has the yaml package read the part at the input's position, and moves that to the part's end. An entry comes as a
 * list or map that holds nothing else. That collection stands at `depth`, and has been counted.
 */
export function readPart(input: Input, given: Part, depth: number): Node {
  const part = { ...given, lead: input.directives + given.lead };
  const { pos: start, options } = input;
  const bytes = input.bytes.subarray(0, input.end);
  try {
    for (let size = FIRST_SIZE; ; size *= GROWTH) {
      memory.count(Math.min(size, bytes.length - start) * 4);
      const text = part.lead + textUpTo(bytes, start, start + size);
      const nodes = new Nodes(input, text, part.lead.length, start);
      const fault: Excerpt["fault"] = (from, to, reason, remedy) =>
        pastedFault(bytes, nodes.offsetOf(from), nodes.offsetOf(to)) ??
        invalidYaml(bytes, nodes.offsetOf(from), reason, remedy);
      const extent = extentOf(part, text, start + size >= bytes.length, options.yamlVersion === "1.1");
      const root = extent.isWhole || extent.end > 0 ? parseDocument({ text, ...extent, fault }, options) : null;
      if (!extent.isWhole) continue;
      const node = part.entriesIn ? nodes.content(part.entriesIn(root as Collection), depth) : nodes.of(root, depth);
      input.pos = nodes.offsetOf(extent.end);
      return node;
    }
  } finally {
    // V8 remembers the last text that any pattern matched.
    /^/.test("");
  }
}

/** Makes our nodes of the package's. */
class Nodes {
  private index: number;

  constructor(
    private readonly input: Input,
    private readonly text: string,
    private readonly leadLength: number,
    private offset: number,
  ) {
    this.index = leadLength;
  }

  /** The offset in the input of an index into the text. */
  offsetOf(given: number): number {
    const index = Math.min(Math.max(given, this.leadLength), this.text.length);
    const { text, index: last } = this;
    this.offset += index < last ? -utf8Length(text, index, last) : utf8Length(text, last, index);
    this.index = index;
    return this.offset;
  }

  of(node: ParsedNode | null, depth: number, isKey = false): Node {
    const { isAlias, isScalar } = yamlLibrary();
    memory.count();
    if (!isKey && (node === null || isAlias(node) || isScalar(node))) this.input.count();
    if (node === null) return null;
    const at = this.offsetOf(node.range[0]);
    if (isAlias(node)) return new Alias(node.source, at);
    let content: Node;
    if (isScalar(node)) content = node.type === "PLAIN" ? new Bare(detached(node.source), at) : detached(node.source);
    else {
      this.input.enter(depth);
      content = this.content(node, depth);
    }
    return node.anchor || node.tag || this.input.keepsPlaces ? new Marked(node.anchor, node.tag, content, at) : content;
  }

  content(node: Collection, depth: number): Items | Entries {
    if (!yamlLibrary().isMap(node)) return new Items(node.items.map((item) => this.of(item, depth + 1)));
    const pairs = node.items.map(({ key, value }) => ({
      at: this.offsetOf(key.range[0]),
      key: this.of(key, depth + 1, true),
      value: this.of(value, depth + 1),
    }));
    return new Entries({}, pairs);
  }
}

/** The same text in memory of its own, so that keeping it does not keep the document. */
function detached(text: string): string {
  memory.count(text.length * 2);
  return text.length < SHORTEST_SHARED ? text : ` ${text}`.slice(1);
}
