import type { Dialect } from "./dialect.js";
import type { Program } from "./program.js";
import type { Item, Sink } from "./sink.js";
import { wordsOf } from "./words.js";

/** Writes through the byte writer `w`. Keys and literals are encoded ahead, and written a word at a time. */
export function byteSink(program: Program, dialect: Dialect): Sink {
  const { beforeItem, afterKey } = dialect;
  const statement = (expression: string): void => program.line(`${expression};`);

  function constant(bytes: readonly number[]): string {
    const stores = wordsOf(bytes).map(({ offset, type, value }) => `w.view.set${type}(p + ${offset}, ${value}, true)`);
    const end = `p + ${bytes.length}`;
    return `((p = w.pos), ${end} > w.room && w.grow(${bytes.length}), ${stores.join(", ")}, (w.pos = ${end}))`;
  }

  function add(kind: "list" | "map", { key, write }: Item): void {
    const pieces: (readonly number[] | string)[] =
      kind === "list"
        ? [beforeItem]
        : typeof key === "object"
          ? [beforeItem, `w.string(${key.expression})`, afterKey]
          : [[...beforeItem, ...dialect.literalBytes(key), ...afterKey]];
    for (const piece of pieces) if (piece.length > 0) statement(typeof piece === "string" ? piece : constant(piece));
    write(statement);
  }

  return {
    scalar: (kind, value) => `w.${kind}(${value})`,
    literal: (value) => constant([...dialect.literalBytes(value)]),
    open(kind, count, leading) {
      const end = dialect.open(program, kind, count);
      for (const item of leading) add(kind, item);
      return { add: (item) => add(kind, item), close: () => program.line(end) };
    },
  };
}
