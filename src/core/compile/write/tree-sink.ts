import { isWellFormed } from "../../../../formats/bytes/utf8.js";
import type { Native } from "../../../../formats/format.js";
import { copyScalar, setKey } from "../../../../formats/tree.js";
import { withWireKeys } from "../../../../formats/wire-keys.js";
import { withoutNegativeZero } from "../expressions.js";
import { type Program, quote } from "../program.js";
import type { Item, Sink } from "./sink.js";

/** Builds a tree: each container as one literal where it can, then a run of assignments. */
export function treeSink(program: Program, native: Native): Sink {
  const checkText = (text: string): void => {
    if (!native.loneSurrogates) program.giveUpIf(`!${program.call(isWellFormed, text)}`);
  };
  const keyOf = ({ key }: Item): string => (typeof key === "object" ? key.expression : quote(key));

  return {
    scalar(kind, value) {
      if (kind === "string") checkText(value);
      if (kind === "tree" || kind === "date") return program.call(copyScalar, value);
      return kind === "int" || kind === "number" ? withoutNegativeZero(value) : value;
    },
    literal: quote,
    open(kind, count, leading, wireKeys) {
      const parts = leading.map((item) => {
        const tree = program.local();
        item.write((expression) => program.line(`${tree} = ${expression};`));
        return kind === "map" ? `${keyOf(item)}: ${tree}` : tree;
      });
      const list = parts.length > 0 ? `[${parts.join(", ")}]` : `new Array(${count})`;
      const container = program.local(kind === "map" ? `{ ${parts.join(", ")} }` : list);
      return {
        add(item) {
          const key = keyOf(item);
          const isData = kind === "map" && typeof item.key === "object";
          if (isData) checkText(key);
          item.write((tree) =>
            program.line(isData ? `${program.call(setKey, container, key, tree)};` : `${container}[${key}] = ${tree};`),
          );
        },
        close: (put) => put(wireKeys ? program.call(withWireKeys, container, program.constant(wireKeys)) : container),
      };
    },
  };
}
