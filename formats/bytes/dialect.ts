import type { ReadOptions } from "../format.js";
import type { Tree } from "../tree.js";
import type { WireKeys } from "../wire-keys.js";
import type { Writer } from "../writer.js";
import type { Write } from "./output.js";
import { chunk, chunkView, withWritten } from "./output.js";
import type { PlainOptions, PlainWrite } from "./plain.js";
import type { ByteReader } from "./reader.js";
import type { Spare } from "./spare.js";
import { StringTable } from "./string-table.js";

/** All that the engines need to write and read one format's bytes with no tree between. */
export interface Dialect {
  readonly writer: Pick<Writer, "string" | "int" | "number" | "tree"> & {
    /** Takes null too. */
    readonly boolean: Write<boolean | null>;
    readonly date?: Write<Date>;
  };
  /** The interpreter's writer. It writes into the chunk, and holds no state of its own. */
  readonly Writer: new (
    dialect: Dialect,
  ) => Writer;
  /** Writes untyped data with no tree between, if the format can. */
  readonly plainWriter?: (options: PlainOptions) => PlainWrite;
  readonly readers: Spare<ByteReader>;
  /** Brings any input that the format takes into the one form that its reader does. */
  readonly normalise: (bytes: Uint8Array, options: ReadOptions) => Uint8Array;
  /** When a list or map states its length ahead. */
  readonly lengths: "always" | "mostly" | "never";
  /** Whether a map's key can be an integer. */
  readonly hasIntegerKeys?: true;
  /** The byte after each key, if there is one. */
  readonly afterKey?: number;
  readonly marks: CountedMarks | BracketMarks;
}

/** A format in which a container starts with the count of its items. */
export interface CountedMarks {
  readonly open: Readonly<Record<"list" | "map", Write<number>>>;
}

/** A format in which a container stands between two bytes, with a third between its items. */
export interface BracketMarks {
  readonly brackets: Readonly<Record<"list" | "map", readonly [opening: number, closing: number]>>;
  readonly separator: number;
}

function listOf(before: Uint8Array | undefined, last: Uint8Array): number[] {
  const bytes = before ? Array.from(before) : [];
  for (let at = 0; at < last.length; at++) bytes.push(last[at] as number);
  return bytes;
}

/** The bytes that a writer makes of a value, as a list of their own. */
export function bytesFrom<V>(write: Write<V>, value: V): number[] {
  return withWritten(write, value, Number.POSITIVE_INFINITY, listOf);
}

/** The bytes of a literal, and the one after it if that is given. */
export function literalBytes({ writer }: Dialect, value: Tree, after?: number): number[] {
  const bytes = bytesFrom(writer.tree, value);
  if (after !== undefined) bytes.push(after);
  return bytes;
}

/** A known string is written with no check of the position, so it must be short. */
export const LONGEST_KEPT = 64;

function tableOf(
  dialect: Dialect | undefined,
  strings: readonly string[],
  after?: number,
  wireKeys?: WireKeys,
): StringTable {
  if (!dialect) return new StringTable(strings, []);
  const words = strings.map(() => 0);
  const encodeAll = (): number => {
    for (let index = 0; index < strings.length; index++) {
      const text = strings[index] as string;
      let length = text.length > LONGEST_KEPT ? 0 : dialect.writer.tree(0, wireKeys?.get(text) ?? text);
      if (length > 0 && after) chunk[length++] = after;
      chunkView.setInt32(length, 0);
      words[index] = words.push(length) - 1;
      for (let at = 0; at < length; at += 4) words.push(chunkView.getInt32(at, true));
    }
    return 0;
  };
  withWritten(encodeAll, undefined, 0, () => undefined);
  return new StringTable(strings, words.slice(), wireKeys);
}

/** A table of a map's keys. Without a dialect it serves only trees. */
export function keyTable(dialect: Dialect | undefined, keys: readonly string[], wireKeys?: WireKeys): StringTable {
  return tableOf(dialect, keys, dialect?.afterKey, dialect?.hasIntegerKeys && wireKeys);
}

/** A table of the strings among some values. */
export function valueTable(dialect: Dialect, values: readonly unknown[]): StringTable {
  return tableOf(
    dialect,
    values.filter((value) => typeof value === "string"),
  );
}
