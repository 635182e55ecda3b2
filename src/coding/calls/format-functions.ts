import { encodeUtf8, isWellFormed, readUtf8 } from "../../../formats/bytes/utf8.js";
import { DecodeError } from "../../errors/errors.js";
import { checkOptions } from "../../types/check-options.js";
import type { Infer, TypeLike } from "../../types/type.js";
import type { BytesLike } from "../bytes.js";
import { inputBytes } from "../bytes.js";
import type { KnownFormat } from "../codings/known-format.js";
import { FORMAT_RULES, type FormatOptions } from "../options.js";
import { FormatStage } from "../stages/format-stage.js";
import { TreeStage } from "../stages/tree-stage.js";
import { cachedByCall } from "./call-cache.js";

export interface Dumps<Data> {
  <S extends TypeLike>(value: Infer<S>, type: S, options?: FormatOptions): Data;
  (value: unknown, options?: FormatOptions): Data;
  (value: unknown, type: undefined, options?: FormatOptions): Data;
  /** The same as the first. It stands last since TypeScript 7 explains a wrong call by the last signature alone. */
  <S extends TypeLike>(value: Infer<S>, type: S, options?: FormatOptions): Data;
}

export interface Loads<Data> {
  <S extends TypeLike>(data: Data, type: S, options?: FormatOptions): Infer<S>;
  (data: Data, options?: FormatOptions): unknown;
  (data: Data, type: undefined, options?: FormatOptions): unknown;
}

/** `dumps` and `loads` for one format, made without reference to any other. */
export function byteFunctions(known: KnownFormat): { dumps: Dumps<Uint8Array>; loads: Loads<BytesLike> } {
  const stageFor = cachedByCall((type, given: FormatOptions) => {
    const options = checkOptions(given, FORMAT_RULES);
    return new FormatStage(new TreeStage(type, options), known, options.indent);
  });
  return {
    dumps: (value: unknown, type?: unknown, options?: unknown) => stageFor(type, options).encode(value),
    loads: ((data: unknown, type?: unknown, options?: unknown) =>
      stageFor(type, options).decode(inputBytes(data))) as Loads<BytesLike>,
  };
}

function bytesOf(data: string | BytesLike): BytesLike {
  if (typeof data !== "string") return data;
  if (isWellFormed(data)) return encodeUtf8(data);
  throw new DecodeError("the text holds a lone surrogate that is not written as an escape", { code: "syntax" });
}

export function textFunctions(known: KnownFormat): { dumps: Dumps<string>; loads: Loads<string | BytesLike> } {
  const { dumps, loads } = byteFunctions(known);
  return {
    dumps(value: unknown, type?: unknown, options?: FormatOptions) {
      const bytes = dumps(value, type as undefined, options);
      return readUtf8(bytes, 0, bytes.length) as string;
    },
    loads: ((data: string | BytesLike, type?: undefined, options?: FormatOptions) =>
      loads(bytesOf(data), type, options)) as Loads<string | BytesLike>,
  };
}
