import { type Dialect, keyTable, literalBytes, valueTable } from "../../../../formats/bytes/dialect.js";
import { LONG } from "../../../../formats/memory/guard.js";
import type { WireKeys } from "../../../../formats/wire-keys.js";
import { interpreter } from "../../features/interpreter.js";
import type { Step, TreeLimits } from "../../interpret/run.js";
import { INPUT } from "../expressions.js";
import type { Program } from "../program.js";
import { inPlaceStep } from "../walk.js";
import { asWords } from "../words.js";
import { storeItem } from "./containers.js";
import type { Entry, KnownKey, Source } from "./source.js";

/** Reads through the byte reader `r`. */
export function byteSource(program: Program, dialect: Dialect, limits: TreeLimits): Source {
  const keysOf = (keys: readonly string[], wireKeys?: WireKeys): string =>
    program.constant(keyTable(dialect, keys, wireKeys));
  const valuesOf = (values: readonly unknown[]): string => program.constant(valueTable(dialect, values));

  /** A condition that consumes this key, if it is next. A very long key is left to the table. */
  function takeKey(key: string, wireKeys: WireKeys | undefined): string {
    const words = asWords(
      literalBytes(dialect, (dialect.hasIntegerKeys && wireKeys?.get(key)) ?? key, dialect.afterKey),
    );
    return words ? `r.take${words.method}(${words.values.join(", ")})` : "false";
  }

  const toValue = (): void => {
    if (dialect.afterKey) program.line("r.toValue();");
  };
  const next = (kind: "Item" | "Entry", left: string): string =>
    dialect.lengths === "always" ? `--${left}` : `(${left} = r.next${kind}(${left}))`;

  /** Opens a container, and returns the name of the reader's count of what is left in it. */
  function open(kind: "List" | "Map"): string {
    const left = program.local(`r.open${kind}()`);
    program.giveUpIf(`${left} < 0`);
    return left;
  }

  function eachItem(left: string, keyword: "if" | "while", body: () => void): void {
    program.block(`${keyword} (${left} > 0)`, () => {
      body();
      program.line(`${next("Item", left)};`);
    });
  }

  /**
   * Where the format states no length, a list gets room for as many items as a recent one had. One that then has
   * room to spare is copied, since that room can be several times its size.
   */
  function list(item: (at: string) => string): string {
    const left = open("List");
    const guess = dialect.lengths !== "never" ? undefined : `${program.constant(new Uint8Array(1))}[0]`;
    const room = program.local(guess ? `${left} && ${guess}` : `r.safeLength(${left})`);
    const array = program.local(`${left} > 0 ? new Array(${room}) : []`);
    const length = program.local("0");
    eachItem(left, "while", () => {
      storeItem(program, array, length, item(INPUT));
      program.line(`${length}++;`);
    });
    if (guess)
      program.block(`if (${length} !== ${room} && ${length} < ${LONG})`, () => {
        const copy = program.local(`new Array(${length})`);
        program.line(`for (let at = 0; at < ${length}; at++) ${copy}[at] = ${array}[at];`);
        program.line(`${array} = ${copy};`);
        program.line(`${guess} = Math.min(Math.max(${length}, ${room} - 1), 16);`);
      });
    return array;
  }

  /** Each case falls through to the next while the keys come in declared order. */
  function fields(knownKeys: readonly KnownKey[], others: Entry | undefined, depth: string, wireKeys?: WireKeys): void {
    const left = open("Map");
    const advance = next("Entry", left);
    const keys = knownKeys.map(({ key }) => key);
    const table = keysOf(keys, wireKeys);
    const key = others && program.local();
    const index = others && program.local();
    const lookup = key
      ? `(${index} = r.takeKnown(${table})) >= 0 ? ${index} : ${table}.indexOf(${key} = r.anyKey(${depth}))`
      : `r.keyIndex(${table}, ${depth})`;
    const subject = knownKeys[0] ? `${takeKey(knownKeys[0].key, wireKeys)} ? 0 : ${lookup}` : lookup;
    program.block(`while (${left} > 0) switch (${subject})`, () => {
      knownKeys.forEach(({ take }, index) => {
        program.block(`case ${index}:`, () => {
          toValue();
          take(INPUT);
        });
        const following = knownKeys[index + 1];
        program.line(
          following
            ? `if (${advance} === 0 || !${takeKey(following.key, wireKeys)}) continue;`
            : `${advance}; continue;`,
        );
      });
      program.block("default:", () => {
        toValue();
        if (key) others(key, INPUT);
        else program.line(`r.skip(${depth} + 1);`);
        program.line(`${advance};`);
      });
    });
  }

  return {
    floats: dialect.lengths !== "never" ? "r.floats()" : undefined,
    scalar(name) {
      const isDirect = name === "date" ? dialect.writer.date : name !== "bigint" && name !== "bytes";
      return isDirect ? `r.${name}()` : undefined;
    },
    oneOf: (values) => `r.takeOneOf(${valuesOf(values)})`,
    tree: (_, depth) => `r.tree(${depth})`,
    readScalar: (_, depth) => `r.readScalar(${depth})`,
    skip: (_, depth) => program.line(`r.skip(${depth});`),
    interpreted(plan, _, depth) {
      const read = interpreter.readNodes(dialect)(plan).work as Step;
      return program.call(inPlaceStep(read, "reading", limits), INPUT, depth);
    },
    takeNull: () => "r.takeNull()",
    takeUndefined: () => "r.takeUndefined()",
    unwrapped: (at) => at,
    kind: () => "r.kind()",
    peek: (_, where, likely, depth) =>
      `r.peek(${typeof where === "number" ? where : keysOf([where])}, ${depth}, ${valuesOf(likely)})`,
    peekKey: (_, keys, depth) => `r.peekKey(${keysOf(keys)}, ${depth})`,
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
        const key = program.local("r.anyKey(d)");
        toValue();
        entry(key, INPUT);
      });
    },
  };
}
