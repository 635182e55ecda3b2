import type { Format } from "../../../../formats/format.js";
import type { Tree } from "../../../../formats/tree.js";
import { checkOptions } from "../../types/check-options.js";
import type { Given, Infer, TypeLike } from "../../types/type.js";
import { inputBytes } from "../bytes.js";
import { FormatPipeline } from "../format-pipeline.js";
import { FORMAT_RULES, type FormatOptions } from "../options.js";
import type { FormatStage } from "../stages/format-stage.js";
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

export function formatCalls(format: Format): FormatCalls {
  const pipelineFor = cachedByCall(
    (type, given: FormatOptions) => new FormatPipeline(type, checkOptions(given, FORMAT_RULES)),
  );
  const stageFor: FormatCalls["stageFor"] = (type, options) => pipelineFor(type, options).stageFor(format);
  return {
    encode: (value, type, options) => stageFor(type, options).encode(value),
    decode: (data, type, options) => stageFor(type, options).decode(inputBytes(data)),
    serialize: (value: unknown, type?: unknown, options?: unknown) => pipelineFor(type, options).serializer.run(value),
    deserialize: (tree: unknown, type?: unknown, options?: unknown) =>
      pipelineFor(type, options).deserializer.run(tree) as never,
    stageFor,
  };
}
