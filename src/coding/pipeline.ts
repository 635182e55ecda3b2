import type { Format } from "../../formats/format.js";
import type { Tree } from "../../formats/tree.js";
import { BytefoldError, EncodeError } from "../errors/errors.js";
import { remembered } from "../support/remembered.js";
import { PLAIN_TREE } from "../tree/natives.js";
import { ANYTHING, checkOptions, type OptionRules } from "../types/check-options.js";
import type { Descriptor } from "../types/descriptor.js";
import type { Bytes } from "./bytes.js";
import { inputBytes } from "./bytes.js";
import { type Coding, type CodingParts, knownFormat, partsOf } from "./codings/byte-coding.js";
import { detect } from "./detect/coding.js";
import { blameCoding } from "./detect/hint.js";
import { FORMAT_RULES, type FormatOptions } from "./options.js";
import { compress, decompress, levelFor } from "./stages/compression-stage.js";
import { FormatStage } from "./stages/format-stage.js";
import type { Direction, Operation } from "./stages/operation.js";
import { TreeStage } from "./stages/tree-stage.js";

/** Options of `encode`, `decode` and `codec`. */
export interface Options extends FormatOptions {
  /** The format and compression; `"auto"` detects them when decoding. Default `ByteCoding.Msgpack`. */
  readonly coding?: Coding | "auto";
  /** The compression level. Default 6. */
  readonly level?: number;
}

export const CODEC_RULES: OptionRules = { coding: ANYTHING, level: ANYTHING, ...FORMAT_RULES };

/** Joins the three stages for one type and one set of options. Each part is compiled when first used. */
export class Pipeline {
  readonly trees: TreeStage;
  readonly serializer: Operation<unknown, Tree>;
  readonly deserializer: Direction<unknown, unknown>;
  readonly level: number;
  /** Undefined for `"auto"`. */
  readonly coding: (CodingParts & { readonly stage: FormatStage }) | undefined;
  private readonly stages = new Map<Format, FormatStage>();
  private readonly indent: number | undefined;

  constructor(type: Descriptor, given: Options) {
    const options = checkOptions(given, CODEC_RULES);
    const parts = options.coding === "auto" ? undefined : partsOf(options.coding);
    this.level = levelFor(parts?.compression, options.level);
    this.indent = options.indent;
    this.trees = new TreeStage(type, options);
    this.serializer = this.trees.writer(PLAIN_TREE);
    this.deserializer = this.trees.reader("borrowed");
    this.coding = parts && { format: parts.format, compression: parts.compression, stage: this.stageFor(parts.format) };
  }

  /** Compiles every part now, and says whether they all run generated code. */
  prepare(): boolean {
    const stage = this.coding?.stage;
    const parts = [...(stage ? [stage.writer, stage.reader] : []), this.serializer, this.deserializer];
    return parts.every((part) => part.prepare());
  }

  stageFor(format: Format): FormatStage {
    return remembered(this.stages, format, () => new FormatStage(this.trees, knownFormat(format), this.indent));
  }

  encode(value: unknown): Bytes {
    if (!this.coding)
      throw new EncodeError('coding "auto" is for decoding; name a coding to encode', { code: "coding" });
    const { stage, compression } = this.coding;
    const bytes = stage.encode(value);
    return (compression ? compress(compression, bytes, this.level, this.trees.limits.maxBytes) : bytes) as Bytes;
  }

  decode(input: unknown): unknown {
    const bytes = inputBytes(input);
    if (this.coding) return this.decodeAs(bytes, this.coding, this.coding.stage);
    const found = detect(bytes, this.trees.limits);
    if (found instanceof BytefoldError) throw found;
    return this.stageFor(found.format).decode(found.payload);
  }

  decodeAs(bytes: Uint8Array, coding: CodingParts, stage: FormatStage = this.stageFor(coding.format)): unknown {
    const { limits } = this.trees;
    try {
      return stage.decode(coding.compression ? decompress(coding.compression, bytes, limits.maxBytes) : bytes);
    } catch (error) {
      throw blameCoding(error, bytes, coding, limits);
    }
  }
}
