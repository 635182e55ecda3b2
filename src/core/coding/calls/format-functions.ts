import type { Tree } from "../../../../formats/tree.js";
import { PLAIN_TREE } from "../../interpret/natives.js";
import { checkOptions } from "../../types/check-options.js";
import type { Given, Infer, TypeLike } from "../../types/type.js";
import { inputBytes } from "../bytes.js";
import type { KnownFormat } from "../codings/known-format.js";
import { FORMAT_RULES, type FormatOptions } from "../options.js";
import { FormatStage } from "../stages/format-stage.js";
import { TreeStage } from "../stages/tree-stage.js";
import { cachedByCall } from "./call-cache.js";

/** The type of a format's `dumps`. */
export interface Dumps<Data> {
  <S extends TypeLike>(value: Infer<S>, type: S, options?: FormatOptions): Data;
  (value: unknown, options?: FormatOptions): Data;
  (value: unknown, type: undefined, options?: FormatOptions): Data;
  /** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
  <S extends TypeLike>(value: Given<Infer<S>>, type: S, options?: FormatOptions): Data;
}

/** The type of a format's `loads`. */
export interface Loads<Data> {
  <S extends TypeLike>(data: Data, type: S, options?: FormatOptions): Infer<S>;
  (data: Data, options?: FormatOptions): unknown;
  (data: Data, type: undefined, options?: FormatOptions): unknown;
}

type Call = (input: unknown, type?: unknown, options?: unknown) => unknown;

/** The functions of one format's entry, made without reference to any other format. */
export interface FormatCalls {
  readonly encode: Call;
  readonly decode: Call;
  readonly serialize: Dumps<Tree>;
  readonly deserialize: Loads<unknown>;
  readonly stageFor: (type?: unknown, options?: unknown) => FormatStage;
}

export function formatCalls(known: KnownFormat): FormatCalls {
  const partsFor = cachedByCall((type, given: FormatOptions) => {
    const options = checkOptions(given, FORMAT_RULES);
    const trees = new TreeStage(type, options);
    return {
      stage: new FormatStage(trees, known, options),
      out: trees.writer(PLAIN_TREE),
      in: trees.reader("borrowed"),
    };
  });
  const stageFor: FormatCalls["stageFor"] = (type, options) => partsFor(type, options).stage;
  const serialize: Call = (value, type, options) => partsFor(type, options).out.run(value);
  const deserialize: Call = (tree, type, options) => partsFor(type, options).in.run(tree);
  return {
    encode: (value, type, options) => stageFor(type, options).encode(value),
    decode: (data, type, options) => stageFor(type, options).decode(inputBytes(data)),
    serialize: serialize as Dumps<Tree>,
    deserialize: deserialize as Loads<unknown>,
    stageFor,
  };
}
