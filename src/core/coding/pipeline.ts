import { copyOf } from "../../../formats/bytes/buffer.js";
import type { ReadOptions } from "../../../formats/format.js";
import { BytefoldError, EncodeError } from "../errors/errors.js";
import { ANYTHING, checkOptions, type OptionRules } from "../types/check-options.js";
import type { Descriptor } from "../types/descriptor.js";
import type { Bytes } from "./bytes.js";
import { inputBytes } from "./bytes.js";
import { Allowed } from "./codings/allowed.js";
import { type Coding, type CodingParts, FORMATS, partsOf } from "./codings/byte-coding.js";
import { detect, detectAsync } from "./detect/coding.js";
import { blameCoding } from "./detect/hint.js";
import { FormatPipeline } from "./format-pipeline.js";
import { FORMAT_RULES, type FormatOptions, readOptionsOf } from "./options.js";
import { compress, compressAsync, decompress, decompressAsync, levelFor } from "./stages/compression-stage.js";
import type { FormatStage } from "./stages/format-stage.js";

/** Options of `encode`, `decode` and `codec`. */
export interface Options extends FormatOptions {
  /** The format and compression; `"auto"` detects them when decoding. Default `ByteCoding.Msgpack`. */
  readonly coding?: Coding | "auto";
  /** The codings that a sender may choose, where headers or detection decide. Others are refused before any work. */
  readonly codings?: readonly Coding[];
  /** The compression level. Default 6. */
  readonly level?: number;
}

export const CODEC_RULES: OptionRules = {
  coding: ANYTHING,
  codings: ["a list of codings", (list) => Array.isArray(list) && list.length > 0],
  level: ANYTHING,
  ...FORMAT_RULES,
};

/** Adds the choice of a coding, and its compression. */
export class Pipeline extends FormatPipeline {
  readonly level: number;
  /** Undefined for `"auto"`. */
  readonly coding: (CodingParts & { readonly stage: FormatStage }) | undefined;
  readonly allowed: Allowed;
  readonly readOptions: ReadOptions;

  constructor(type: Descriptor, given: Options) {
    const options = checkOptions(given, CODEC_RULES);
    const coding = options.coding === undefined ? options.codings && "auto" : options.coding;
    const parts = coding === "auto" ? undefined : partsOf(coding);
    super(type, options);
    this.allowed = new Allowed(options.codings, parts);
    this.level = levelFor(parts?.compression, options.level);
    this.readOptions = readOptionsOf(options);
    this.coding = parts && { format: parts.format, compression: parts.compression, stage: this.stageFor(parts.format) };
  }

  /** Compiles every part now, and says whether they all run generated code. */
  prepare(): boolean {
    const stage = this.coding?.stage;
    const formats = this.allowed.listed?.map(({ format }) => format) ?? FORMATS;
    const detected = stage ? [] : formats.map((format) => this.stageFor(format).reader);
    const parts = [...(stage ? [stage.writer, stage.reader] : detected), this.serializer, this.deserializer];
    return parts.every((part) => part.prepare());
  }

  /** The coding that is written. */
  get writing(): CodingParts & { readonly stage: FormatStage } {
    if (this.coding) return this.coding;
    throw new EncodeError('coding "auto" is for decoding; name a coding to encode', { code: "coding" });
  }

  encode(value: unknown): Bytes {
    const { stage, compression } = this.writing;
    const bytes = stage.encode(value);
    return (compression ? compress(compression, bytes, this.level, this.trees.limits.maxBytes) : bytes) as Bytes;
  }

  async encodeAsync(value: unknown): Promise<Bytes> {
    return this.compressAsync(this.writing.stage.encode(value)) as Promise<Bytes>;
  }

  /** The last stage alone. */
  compressAsync(bytes: Uint8Array): Uint8Array | Promise<Uint8Array> {
    const { compression } = this.writing;
    return compression ? compressAsync(compression, bytes, this.level, this.trees.limits.maxBytes) : bytes;
  }

  decode(input: unknown): unknown {
    const bytes = inputBytes(input);
    if (this.coding) return this.decodeAs(bytes, this.coding, this.coding.stage);
    return this.decodeDetected(detect(bytes, this.readOptions, this.allowed));
  }

  async decodeAsync(input: unknown): Promise<unknown> {
    if (this.coding && !this.coding.compression) return this.decode(input);
    // The caller may reuse its bytes as soon as this returns.
    const bytes = copyOf(inputBytes(input));
    if (this.coding) return this.decodeAsyncAs(bytes, this.coding);
    return this.decodeDetected(await detectAsync(bytes, this.readOptions, this.allowed));
  }

  decodeAs(bytes: Uint8Array, coding: CodingParts, stage: FormatStage = this.stageFor(coding.format)): unknown {
    const { maxBytes } = this.trees.limits;
    try {
      return stage.decode(coding.compression ? decompress(coding.compression, bytes, maxBytes) : bytes);
    } catch (error) {
      throw this.withHint(error, bytes, coding);
    }
  }

  /** The bytes must stay as they are until it has finished. */
  async decodeAsyncAs(bytes: Uint8Array, coding: CodingParts): Promise<unknown> {
    const { format, compression } = coding;
    try {
      const payload = compression ? await decompressAsync(compression, bytes, this.trees.limits.maxBytes) : bytes;
      return this.stageFor(format).decode(payload);
    } catch (error) {
      throw this.withHint(error, bytes, coding);
    }
  }

  private decodeDetected(found: ReturnType<typeof detect>): unknown {
    if (found instanceof BytefoldError) throw found;
    return this.stageFor(found.format).decode(found.payload);
  }

  /** A hint tries other codings, which a list of the allowed ones forbids. */
  private withHint(error: unknown, bytes: Uint8Array, coding: CodingParts): unknown {
    return this.allowed.listed ? error : blameCoding(error, bytes, coding, this.trees.limits);
  }
}
