import { writtenText } from "../../../../formats/bytes/output.js";
import { wholeText, withUtf8 } from "../../../../formats/bytes/whole-text.js";
import type { ReadOptions } from "../../../../formats/format.js";
import type { Tree } from "../../../../formats/tree.js";
import { USUAL_DEPTH } from "../../../../formats/tree.js";
import { DecodeError } from "../../errors/errors.js";
import { remembered } from "../../support/remembered.js";
import { type BytesLike, inputBytes } from "../bytes.js";
import { fromFault } from "../stages/faults.js";
import type { FormatStage } from "../stages/format-stage.js";
import type { Runnable } from "../stages/operation.js";
import type { Dumps, FormatCalls, Loads } from "./format-functions.js";

/** Reads a format's text with no bytes between, or gives undefined. */
type ParseText = (text: string, options: ReadOptions) => Tree | undefined;

/** The `dumps` and `loads` of a format of text. */
export function textFunctions(
  { stageFor }: FormatCalls,
  parse?: ParseText,
): { dumps: Dumps<string>; loads: Loads<string | BytesLike> } {
  const treeReaders = new WeakMap<FormatStage, Runnable<unknown, unknown>>();

  /** A type reads bytes faster than a tree, so only untyped and lossless values go this way. */
  function treeOf(text: string, { trees, readOptions }: FormatStage): Tree | undefined {
    if (trees.plan.startsGraph && readOptions.maxDepth > USUAL_DEPTH) return undefined;
    try {
      return trees.plan.kind === "any" ? parse?.(text, readOptions) : undefined;
    } catch (error) {
      throw fromFault(DecodeError, error, "syntax", "invalid text");
    }
  }

  function loads(data: unknown, type?: unknown, options?: unknown): unknown {
    const stage = stageFor(type, options);
    if (typeof data !== "string") return stage.decode(inputBytes(data));
    const tree = treeOf(data, stage);
    if (tree === undefined) return withUtf8(data, (bytes) => stage.decode(bytes ?? refuseSurrogate()));
    return remembered(treeReaders, stage, () => stage.trees.reader("owned")).run(tree);
  }

  return {
    dumps: (value: unknown, type?: unknown, options?: unknown) =>
      stageFor(type, options).encodeText(value, writtenText, wholeText),
    loads: loads as Loads<string | BytesLike>,
  };
}

function refuseSurrogate(): never {
  throw new DecodeError("the text holds a lone surrogate that is not written as an escape", { code: "syntax" });
}
