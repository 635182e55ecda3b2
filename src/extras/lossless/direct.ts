import { type Dialect, keyTable, LONGEST_KEPT } from "../../../formats/bytes/dialect.js";
import { discardWritten, flushedSize } from "../../../formats/bytes/output.js";
import type { StringTable } from "../../../formats/bytes/string-table.js";
import { GIVE_UP } from "../../../formats/signals.js";
import { exceedsDigits } from "../../../formats/tree.js";
import type { Writer } from "../../../formats/writer.js";
import { escaped, MARK_KEYS } from "../../core/features/graphs/keys.js";
import { MARK_TYPE, MARK_VALUE } from "../../core/interpret/marks.js";
import type { Write } from "../../core/interpret/nodes.js";
import type { TreeLimits } from "../../core/interpret/run.js";
import { BARE, type Forms, LIST, MAP } from "./forms.js";
import type { Leaf } from "./leaves.js";

/** What lies deeper may be a chain that references would make shallow, and must not use up the stack. */
const DEEPEST = 100;
/** Values of one type tend to be alike, so this many go straight to the tree after one that needed it. */
const PAUSE = 16;
const MOST_KEYS = 1024;

/** The bytes of the first keys that a type meets, since most come again. Ids that serve as keys cannot make it grow without end. */
class KnownKeys {
  private readonly tables = new Map<string, StringTable>();

  constructor(private readonly dialect: Dialect) {}

  write(at: number, count: number, key: string, writer: Writer): number {
    let table = this.tables.get(key);
    if (!table) {
      const text = escaped(key, MARK_KEYS);
      if (this.tables.size >= MOST_KEYS || key.length > LONGEST_KEPT) return writer.key(at, count, text);
      table = keyTable(this.dialect, [text]);
      this.tables.set(key, table);
    }
    return writer.knownKey(at, count, table, 0);
  }
}

/** Writes a value in which no object is met twice, in one walk. It throws at all else, and words no error. */
class DirectWriting {
  private readonly seen = new Set<object>();

  constructor(
    private readonly forms: Forms,
    private readonly keys: KnownKeys,
    private readonly writer: Writer,
    private readonly limits: TreeLimits,
  ) {}

  write(at: number, value: unknown, depth: number): number {
    const { writer, seen } = this;
    if (typeof value === "string") return writer.string(at, value);
    const form = this.forms.of(value);
    if (form === BARE) {
      if (typeof value !== "number") return value === null ? writer.null(at) : writer.boolean(at, value as boolean);
      return Number.isFinite(value) ? writer.number(at, value) : writer.tree(at, value);
    }
    if (depth >= DEEPEST || depth >= this.limits.maxDepth) throw GIVE_UP;
    if (typeof value === "object" && seen.size === seen.add(value as object).size) throw GIVE_UP;
    if (form === MAP) return this.map(at, value as Record<string, unknown>, depth + 1);
    if (form === LIST) return this.list(at, value as unknown[], depth + 1);
    // Views may have a buffer in common, and a listed type may be shared.
    if (typeof form !== "object" || form.width || exceedsDigits(value, this.limits.maxDigits)) throw GIVE_UP;
    return this.mark(at, form, value, depth + 1);
  }

  private list(position: number, list: readonly unknown[], depth: number): number {
    const { writer } = this;
    const { length } = list;
    let at = writer.openList(position, length);
    for (let index = 0; index < length; index++) at = this.write(writer.item(at, index), list[index], depth);
    return writer.closeList(at);
  }

  private map(position: number, object: Record<string, unknown>, depth: number): number {
    const { writer } = this;
    const start = writer.startOfMap(position);
    let at = writer.openMap(position);
    let count = 0;
    for (const key in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: in this form, V8 drops the test where it cannot fail
      if (Object.prototype.hasOwnProperty.call(object, key))
        at = this.write(this.keys.write(at, count++, key, writer), object[key], depth);
    }
    return writer.closeMap(at, start, count);
  }

  private mark(position: number, kind: Leaf, value: unknown, depth: number): number {
    const { writer } = this;
    const held = kind.content(value as never);
    const scalar = this.forms.scalarTree(kind, held);
    const start = writer.startOfMap(position);
    const at = writer.key(writer.string(writer.key(writer.openMap(position), 0, MARK_TYPE), kind.name), 1, MARK_VALUE);
    return writer.closeMap(scalar === undefined ? this.write(at, held, depth) : writer.tree(at, scalar), start, 2);
  }
}

/** Tries to write a whole output with no tree between, and starts over with `throughTree` if that fails. */
export function directWriter(forms: Forms, dialect: Dialect, throughTree: Write): Write {
  const keys = new KnownKeys(dialect);
  let pause = 0;
  return (at, value, writer, run, depth) => {
    if (!writer.isTree && at + flushedSize() === 0 && --pause < 0) {
      try {
        return new DirectWriting(forms, keys, writer, run.limits).write(at, value, depth);
      } catch {
        discardWritten();
        pause = PAUSE;
      }
    }
    return throughTree(at, value, writer, run, depth);
  };
}
