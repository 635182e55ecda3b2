import { type Dialect, literalBytes } from "../../../../formats/bytes/dialect.js";
import { StringTable } from "../../../../formats/bytes/string-table.js";
import { INPUT } from "../expressions.js";
import type { Program } from "../program.js";
import { asWords } from "../words.js";
import { keyIndex, peek, takeOneOf } from "./byte-lookups.js";
import { storeItem } from "./containers.js";
import type { Slot, Source } from "./source.js";

/** Reads through the byte reader `r`. */
export function byteSource(program: Program, dialect: Dialect): Source {
  const table = (strings: readonly string[], after?: number): string =>
    program.constant(new StringTable(strings, (text) => Uint8Array.from(literalBytes(dialect, text, after))));

  /** A condition that consumes this key, if it is next. A very long key is left to the table. */
  function takeKey(key: string): string {
    const words = asWords(literalBytes(dialect, key, dialect.afterKey));
    return words ? `r.take${words.method}(${words.values.join(", ")})` : "false";
  }

  const toValue = (): void => {
    if (dialect.afterKey) program.line("r.toValue();");
  };
  const next = (kind: "Item" | "Entry", left: string): string =>
    dialect.statesLengths ? `--${left}` : `(${left} = r.next${kind}())`;

  /** Opens a container, and returns the name of the reader's count of what is left in it. */
  function open(kind: "List" | "Map"): string {
    const left = program.local(`r.open${kind}()`);
    program.missIf(`${left} < 0`);
    return left;
  }

  function eachItem(left: string, keyword: "if" | "while", body: () => void): void {
    program.block(`${keyword} (${left} > 0)`, () => {
      body();
      program.line(`${next("Item", left)};`);
    });
  }

  /**
   * An array that grows gets room for 17 items at once, which is dear for a pair of coordinates. Where
   * the format states no length, a short list of numbers is taken to be as long as the one before it.
   */
  function list(item: (at: string) => string, holdsNumbers: boolean): string {
    const left = open("List");
    const stated = dialect.statesLengths;
    const guess = !stated && holdsNumbers ? `${program.constant(new Uint8Array(1))}[0]` : undefined;
    const unstated = guess ? `new Array(${guess})` : "[]";
    const array = program.local(stated ? `new Array(r.safeLength(${left}))` : unstated);
    const length = program.local("0");
    eachItem(left, "while", () => {
      storeItem(program, array, length, item(INPUT));
      program.line(`${length}++;`);
    });
    if (guess) {
      program.line(`if (${array}.length !== ${length}) ${array}.length = ${length};`);
      program.line(`${guess} = ${length} < 16 ? ${length} : 0;`);
    }
    return array;
  }

  /** Each case falls through to the next while the keys come in declared order. */
  function fields(slots: readonly Slot[], others: "skip" | "miss", depth: string): void {
    const left = open("Map");
    const advance = next("Entry", left);
    const keys = slots.map(({ key }) => key);
    const lookup = program.call(keyIndex, INPUT, table(keys, dialect.afterKey));
    const subject = slots[0] ? `${takeKey(slots[0].key)} ? 0 : ${lookup}` : lookup;
    program.block(`while (${left} > 0) switch (${subject})`, () => {
      slots.forEach(({ take }, index) => {
        program.block(`case ${index}:`, () => {
          toValue();
          take(INPUT);
        });
        const following = slots[index + 1];
        program.line(
          following ? `if (${advance} === 0 || !${takeKey(following.key)}) continue;` : `${advance}; continue;`,
        );
      });
      program.line(`default: ${others === "miss" ? "throw MISS;" : `r.toValue(); r.tree(${depth}); ${advance};`}`);
    });
  }

  return {
    floats: dialect.statesLengths ? "r.floats()" : undefined,
    scalar(name) {
      const isDirect = name === "date" ? dialect.hasDates : name !== "bigint" && name !== "bytes";
      return isDirect ? `r.${name}()` : undefined;
    },
    oneOf: (values) => program.call(takeOneOf, INPUT, table(values)),
    tree: (_, depth) => `r.tree(${depth})`,
    takeNull: () => "r.takeNull()",
    takeUndefined: () => (dialect.hasUndefined ? "r.takeUndefined()" : "false"),
    settled: (at) => at,
    kind: () => "r.kind()",
    peek(_, where, likely, depth) {
      const place = typeof where === "number" ? String(where) : table([where], dialect.afterKey);
      return program.call(peek, INPUT, place, table(likely.filter((value) => typeof value === "string")), depth);
    },
    list: (_, ...args) => list(...args),
    row(_, first, rest) {
      const left = open("List");
      for (const take of first) eachItem(left, "if", () => take(INPUT));
      eachItem(left, "while", () => rest(INPUT));
    },
    fields: (_, ...args) => fields(...args),
    entries(_, entry) {
      const left = open("Map");
      program.block(`for (; ${left} > 0; ${next("Entry", left)})`, () => {
        const key = program.local("r.key()");
        program.missIf(`${key} === undefined`);
        toValue();
        entry(key, INPUT);
      });
    },
  };
}
