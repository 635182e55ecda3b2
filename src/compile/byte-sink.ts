import { type Dialect, literalBytes } from "./dialect.js";
import type { Program } from "./program.js";
import type { Item, Sink } from "./sink.js";
import { mapWords } from "./words.js";

const store = (type: string, offset: number, value: number): string => `w.view.set${type}(p + ${offset}, ${value}, true)`;

/** The expression that writes bytes which are known now. */
function constant(bytes: Uint8Array): string {
  const end = `p + ${bytes.length}`;
  return `((p = w.pos), ${end} > w.room && w.grow(${bytes.length}), ${mapWords(bytes, ", ", store)}, (w.pos = ${end}))`;
}

/** Writes through the byte writer `w`. Keys and literals are encoded ahead, and written a word at a time. */
export function byteSink(program: Program, dialect: Dialect): Sink {
  const { beforeItem, afterKey } = dialect;
  const statement = (expression: string): void => program.line(`${expression};`);

  function add(kind: "list" | "map", { key, write }: Item): void {
    if (kind === "map" && typeof key !== "object") statement(constant(literalBytes(dialect, key, beforeItem, afterKey)));
    else {
      if (beforeItem) statement(`w.byte(${beforeItem})`);
      if (kind === "map") statement(`w.string(${(key as { expression: string }).expression})`);
      if (kind === "map" && afterKey) statement(`w.byte(${afterKey})`);
    }
    write(statement);
  }

  return {
    scalar: (kind, value) => `w.${kind}(${value})`,
    literal: (value) => constant(literalBytes(dialect, value)),
    open(kind, count, leading) {
      const end = dialect.open(program, kind, count);
      for (const item of leading) add(kind, item);
      return { add: (item) => add(kind, item), close: () => program.line(end) };
    },
  };
}
