import type { ByteReader } from "../../../../formats/bytes/reader.js";
import { readWith } from "../../../../formats/bytes/reader.js";
import type { Spare } from "../../../../formats/bytes/spare.js";
import { tooDeep } from "../../../../formats/fault.js";
import type { ReadOptions } from "../../../../formats/format.js";
import { memory } from "../../../../formats/memory/guard.js";
import type { Cursor, Document, Reporter, Scalar } from "../values.js";
import { Opening, SAME_AS_TEXT, Tagged } from "../values.js";

// JSON and the binary formats are read twice and never held as a tree: once to check them and measure their
// lists and maps, and once for the writer. So a conversion takes little more memory than its input.

export interface Syntax {
  readonly readers: Spare<ByteReader>;
  scalar(reader: ByteReader): Scalar;
  /** Steps over the tags that `scalar` does not read, and gives their name if they are to be kept. It may read their content too. */
  tag?(reader: ByteReader): [name: string | undefined, content?: Scalar];
  /** Reads any key as text, in place of the reader's own way. */
  key?(reader: ByteReader, depth: number): string;
}

class Survey {
  /** The length of each list and map, in the order in which they open. */
  lengths: Uint32Array = new Uint32Array(16);
  /** The positions of the keys that come again later in their map, and whether that is in the same type. */
  readonly repeated = new Map<number, boolean>();
  private count = 0;

  constructor(
    private readonly syntax: Syntax,
    private readonly keepsRepeats: boolean,
  ) {}

  pass(reader: ByteReader, depth: number): void {
    if (this.syntax.tag?.(reader)[1] !== undefined) return;
    const kind = reader.kind();
    if (kind !== "array" && kind !== "object") {
      this.syntax.scalar(reader);
      return;
    }
    if (depth >= reader.options.maxDepth) throw tooDeep(reader.options.maxDepth);
    const slot = this.count++;
    if (slot === this.lengths.length) {
      const full = this.lengths;
      this.lengths = new Uint32Array(slot * 2);
      this.lengths.set(full);
    }
    const length = kind === "array" ? this.list(reader, depth) : this.map(reader, depth);
    this.lengths[slot] = length;
  }

  private list(reader: ByteReader, depth: number): number {
    let length = 0;
    for (let left = reader.openList(); left > 0; left = reader.nextItem(left), length++) this.pass(reader, depth + 1);
    return length;
  }

  private map(reader: ByteReader, depth: number): number {
    // The position of a key that is no string is negative.
    const seen = this.keepsRepeats ? undefined : new Map<string, number>();
    let length = 0;
    for (let left = reader.openMap(); left > 0; left = reader.nextEntry(left)) {
      const at = reader.kind() === "string" ? reader.pos : -reader.pos;
      const key = this.syntax.key ? this.syntax.key(reader, depth) : reader.anyKey(depth);
      const before = seen?.get(key);
      if (before === undefined) length++;
      else this.repeated.set(Math.abs(before), before > 0 && at > 0);
      memory.count();
      seen?.set(key, at);
      reader.toValue();
      this.pass(reader, depth + 1);
    }
    return length;
  }
}

class ByteCursor implements Cursor {
  readonly reader: ByteReader;
  private slot = 0;
  /** The reader's counts for the open lists and maps. */
  private readonly left: number[] = [];

  constructor(
    private readonly syntax: Syntax,
    private readonly survey: Survey,
    private readonly reporter: Reporter,
  ) {
    this.reader = syntax.readers.take();
  }

  key(): Scalar {
    const { reader, reporter } = this;
    const { repeated } = this.survey;
    while (repeated.size > 0 && repeated.has(reader.pos)) {
      if (!repeated.get(reader.pos)) reporter.refuse(SAME_AS_TEXT);
      reporter.note("repeatedKey");
      reader.key();
      reader.toValue();
      reader.skip(0, () => this.slot++);
      this.afterItem({ isMap: true });
    }
    const key = reader.key() ?? this.syntax.scalar(reader);
    reader.toValue();
    return key;
  }

  value(): Scalar | Opening | Tagged {
    const [tag, content = this.content()] = this.syntax.tag?.(this.reader) ?? [];
    return tag ? new Tagged(tag, content) : content;
  }

  private content(): Scalar | Opening {
    const { reader } = this;
    const kind = reader.kind();
    if (kind !== "array" && kind !== "object") return this.syntax.scalar(reader);
    const left = kind === "array" ? reader.openList() : reader.openMap();
    if (left > 0) this.left.push(left);
    return new Opening(kind === "object", this.survey.lengths[this.slot++] as number);
  }

  afterItem({ isMap }: Pick<Opening, "isMap">): void {
    const { reader } = this;
    const before = this.left.pop() as number;
    const left = isMap ? reader.nextEntry(before) : reader.nextItem(before);
    if (left > 0) this.left.push(left);
  }

  close(): void {
    this.reader.close();
    this.syntax.readers.giveBack(this.reader);
  }
}

/** Unless `keepsRepeats`, only the last of a repeated key is passed on, as every reader of the format would take it. */
export function byteDocument(syntax: Syntax, bytes: Uint8Array, options: ReadOptions, keepsRepeats: boolean): Document {
  const survey = new Survey(syntax, keepsRepeats);
  const check = (reader: ByteReader): Document["kind"] => {
    const start = reader.pos;
    const kind = syntax.tag?.(reader)[1] === undefined ? reader.kind() : undefined;
    reader.pos = start;
    survey.pass(reader, 0);
    return kind === "array" ? "list" : kind === "object" ? "map" : "scalar";
  };
  return {
    kind: readWith(syntax.readers, check, bytes, options),
    cursor(reporter) {
      const cursor = new ByteCursor(syntax, survey, reporter);
      cursor.reader.open(bytes, options);
      return cursor;
    },
  };
}
