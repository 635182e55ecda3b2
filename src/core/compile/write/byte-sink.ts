import type { BracketMarks, CountedMarks, Dialect } from "../../../../formats/bytes/dialect.js";
import { bytesFrom, literalBytes } from "../../../../formats/bytes/dialect.js";
import { chunk, FULL, flush, SLACK, writeRaw } from "../../../../formats/bytes/output.js";
import type { PlainOptions } from "../../../../formats/bytes/plain.js";
import { wordWriters } from "../../../../formats/bytes/word-writers.js";
import type { AnyPlan, Plan } from "../../plan/plan.js";
import type { Program } from "../program.js";
import { asWords } from "../words.js";
import type { Item, Put, Sink } from "./sink.js";

/** The name of the position in generated writers. Each function takes it and returns the next. */
const AT = "w";

/** No item takes more than this without checking the position itself. */
const MOST_PER_ITEM = 128;
/** So many are written between two checks. The rest of the slack is for a string before them. */
const ITEMS_PER_CHECK = SLACK / MOST_PER_ITEM / 4;

/** Writes bytes into the chunk. Keys and literals are encoded ahead, and written a word at a time. */
export function byteSink(
  program: Program,
  dialect: Dialect,
  options: PlainOptionsFor,
  handOver: (plan: Plan) => unknown,
): Sink {
  const { writer, marks, afterKey } = dialect;
  const advance: Put = (expression) => expression !== AT && program.line(`${AT} = ${expression};`);
  const checkRoom = (): void => program.line(`if (${AT} > ${FULL}) ${AT} = ${program.call(flush, AT)};`);
  const writeByte = (value: string | number): void => program.line(`${program.constant(chunk)}[${AT}++] = ${value};`);

  /** The expression that writes bytes which are known now. */
  function constant(bytes: readonly number[]): string {
    if (bytes.length === 0) return AT;
    if (bytes.length === 1) return `(${program.constant(chunk)}[${AT}] = ${bytes[0]}, ${AT} + 1)`;
    const words = asWords(bytes);
    if (!words) return program.call(writeRaw, AT, program.constant(Uint8Array.from(bytes)));
    return program.call(wordWriters[words.method], AT, words.values.join(", "));
  }

  /** Writes an item after the bytes `before`, which become one constant with its key. */
  function add(kind: Kind, before: readonly number[], { key, write }: Item): void {
    if (kind === "map" && typeof key !== "object")
      advance(constant(before.concat(literalBytes(dialect, key, afterKey))));
    else advance(constant(before));
    if (kind === "map" && typeof key === "object") {
      advance(program.call(writer.string, AT, key.expression));
      if (afterKey) writeByte(afterKey);
    }
    write(advance);
  }

  /** What goes before each item, and at the end. A function that gives no bytes has generated code instead. */
  function counted({ open }: CountedMarks, kind: Kind, count: string, hasLeading: boolean): Punctuation {
    const isKnown = /^\d+$/.test(count);
    const header = isKnown ? bytesFrom(open[kind], Number(count)) : [];
    if (!isKnown) advance(program.call(open[kind], AT, count));
    else if (!hasLeading) advance(constant(header));
    return { before: (index) => (index === 0 && hasLeading ? header : []), close: () => undefined };
  }

  function bracketed({ brackets, separator }: BracketMarks, kind: Kind, hasLeading: boolean): Punctuation {
    const [opening, closing] = brackets[kind];
    if (hasLeading) return { before: (index) => [index === 0 ? opening : separator], close: () => writeByte(closing) };
    // Which item comes first is known only at run time.
    const next = program.local(String(opening));
    return {
      before() {
        writeByte(next);
        program.line(`${next} = ${separator};`);
        return [];
      },
      close() {
        program.block(`if (${next} === ${opening})`, () => writeByte(opening));
        writeByte(closing);
      },
    };
  }

  return {
    hasIntegerKeys: dialect.hasIntegerKeys,
    scalar: (kind, value) => program.call(writer[kind], AT, value),
    literal: (value) => constant(literalBytes(dialect, value)),
    interpreted: (plan, value, depth) => program.call(handOver(plan), value, depth, AT),
    plain:
      dialect.plainWriter &&
      ((plan, value, depth) => program.call(dialect.plainWriter?.(options(plan)), AT, value, depth)),
    open(kind, count, leading) {
      const hasLeading = leading.length > 0;
      // The rest check the position before each item.
      if (hasLeading) checkRoom();
      const punctuation =
        "open" in marks ? counted(marks, kind, count, hasLeading) : bracketed(marks, kind, hasLeading);
      leading.forEach((item, index) => {
        if (index > 0 && index % ITEMS_PER_CHECK === 0) checkRoom();
        add(kind, punctuation.before(index), item);
      });
      return {
        add(item) {
          checkRoom();
          add(kind, punctuation.before(1), item);
        },
        close(put) {
          punctuation.close();
          // Otherwise what each level of a deep value writes last would add up.
          if (hasLeading || !("open" in marks)) checkRoom();
          put(AT);
        },
      };
    },
  };
}

type Kind = "list" | "map";

interface Punctuation {
  before(index: number): readonly number[];
  close(): void;
}

export type PlainOptionsFor = (plan: AnyPlan) => PlainOptions;
