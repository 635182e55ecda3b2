import { withUtf8 } from "../../../../formats/bytes/whole-text.js";
import { DecodeError } from "../../errors/errors.js";
import { checkOptions } from "../../types/check-options.js";
import type { Given, Infer, TypeLike } from "../../types/type.js";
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
  /** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
  <S extends TypeLike>(value: Given<Infer<S>>, type: S, options?: FormatOptions): Data;
}

export interface Loads<Data> {
  <S extends TypeLike>(data: Data, type: S, options?: FormatOptions): Infer<S>;
  (data: Data, options?: FormatOptions): unknown;
  (data: Data, type: undefined, options?: FormatOptions): unknown;
}

function stageFinder(known: KnownFormat): (type?: unknown, options?: unknown) => FormatStage {
  return cachedByCall((type, given: FormatOptions) => {
    const options = checkOptions(given, FORMAT_RULES);
    return new FormatStage(new TreeStage(type, options), known, options);
  });
}

/** `dumps` and `loads` for one format, made without reference to any other. */
export function byteFunctions(known: KnownFormat): { dumps: Dumps<Uint8Array>; loads: Loads<BytesLike> } {
  const stageFor = stageFinder(known);
  const loads = (data: unknown, type?: unknown, options?: unknown): unknown =>
    stageFor(type, options).decode(inputBytes(data));
  return {
    dumps: (value: unknown, type?: unknown, options?: unknown) => stageFor(type, options).encode(value),
    loads: loads as Loads<BytesLike>,
  };
}

export function textFunctions(known: KnownFormat): { dumps: Dumps<string>; loads: Loads<string | BytesLike> } {
  const stageFor = stageFinder(known);
  const loads = (data: unknown, type?: unknown, options?: unknown): unknown => {
    const stage = stageFor(type, options);
    return typeof data === "string"
      ? withUtf8(data, (bytes) => stage.decode(bytes ?? refuseSurrogate()))
      : stage.decode(inputBytes(data));
  };
  return {
    dumps: (value: unknown, type?: unknown, options?: unknown) => stageFor(type, options).encodeText(value),
    loads: loads as Loads<string | BytesLike>,
  };
}

function refuseSurrogate(): never {
  throw new DecodeError("the text holds a lone surrogate that is not written as an escape", { code: "syntax" });
}
