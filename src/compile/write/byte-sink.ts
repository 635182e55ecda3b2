import { type Dialect, literalBytes } from "../dialects/dialect.js";
import { asWords } from "../dialects/words.js";
import type { Program } from "../program.js";
import type { Item, Sink } from "./sink.js";

/** Writes through the byte writer `w`. Keys and literals are encoded ahead, and written a word at a time. */
export function byteSink(program: Program, dialect: Dialect): Sink {
  const { beforeItem, afterKey } = dialect;
  const statement = (expression: string): void => program.line(`${expression};`);

  /** The expression that writes bytes which are known now. */
  function constant(bytes: Uint8Array): string {
    const words = asWords(bytes);
    return words ? `w.put${words}` : `w.raw(${program.constant(new Uint8Array(bytes))})`;
  }

  function add(kind: "list" | "map", { key, write }: Item): void {
    if (kind === "map" && typeof key !== "object")
      statement(constant(literalBytes(dialect, key, beforeItem, afterKey)));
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
