import type { Chunks } from "../../compression/chunks.js";
import { cbor } from "../../formats/cbor/index.js";
import type { Format, ReadOptions } from "../../formats/format.js";
import { json } from "../../formats/json/index.js";
import { msgpack } from "../../formats/msgpack/index.js";
import { passOption } from "../../formats/problem.js";
import type { CodingParts } from "../core/coding/codings/byte-coding.js";
import { nameOf } from "../core/coding/codings/byte-coding.js";
import { announcedOptional } from "../core/coding/detect/coding.js";
import { blameCoding } from "../core/coding/detect/hint.js";
import { Pipeline } from "../core/coding/pipeline.js";
import { BytefoldError, DecodeError, DefinitionError, EncodeError } from "../core/errors/errors.js";
import { amended, reported } from "../core/errors/report.js";
import { ANY } from "../core/types/shorthands.js";
import type { RecordReader } from "../stores/records/cutter.js";
import { eachRecord, payloadOf } from "../stores/records/read.js";
import type { FileCoding } from "../stores/snapshot/extensions.js";
import { codingOfFile } from "../stores/snapshot/extensions.js";
import { readDocument } from "./convert/read/document.js";
import type { Document } from "./convert/values.js";
import { detectSource } from "./detect.js";
import type { Settings } from "./settings.js";
import { ByteSource } from "./source.js";

export function labelOf(coding: CodingParts, isLines: boolean): string {
  return isLines ? nameOf(coding).replace("json", "jsonl") : nameOf(coding);
}

export const isWholeJson = ({ format, isLines }: FileCoding): boolean => format === json && !isLines;

export const isBinary = (format: Format): boolean => format === msgpack || format === cbor;

/** Every ASCII character is a MessagePack number, so text under a wrong name would convert to nonsense. */
function refuseText(head: Uint8Array): void {
  if (!/^[\t\n\r -~]{4}/.test(String.fromCharCode(...head.subarray(0, 4)))) return;
  throw new DecodeError("the bytes look like text, not MessagePack; say which with --from", { code: "coding" });
}

async function codingOf(source: ByteSource, options: ReadOptions, trusts: "name" | "content"): Promise<FileCoding> {
  const named = codingOfFile(source.name);
  if (!named || (trusts === "content" && !named.isLines && named.format !== cbor)) {
    try {
      return { ...(await detectSource(source, options)), isLines: false };
    } catch (error) {
      if (!named) throw error;
    }
  }
  if (named.format === msgpack && !named.compression) refuseText(await source.peek(4));
  return named;
}

/** A file in a known coding, whose errors name it. */
export class Input {
  constructor(
    readonly source: ByteSource,
    readonly coding: FileCoding,
    readonly options: ReadOptions,
  ) {}

  /** The bytes in the format. */
  payload(): Chunks {
    return payloadOf(this.source.chunks(), this.coding, this.options.maxBytes);
  }

  async *records<T>(reader: RecordReader<T>, payload: Chunks = this.payload()): AsyncGenerator<T, void, undefined> {
    try {
      yield* eachRecord(payload, this.coding.format, reader, this.options);
    } catch (error) {
      throw this.explained(error);
    }
  }

  documents(to: Format): AsyncGenerator<Document, void, undefined> {
    const { format } = this.coding;
    return this.records({ read: (bytes) => readDocument(bytes, format, this.options, format === to) });
  }

  private explained(error: unknown): unknown {
    const packed = this.coding.compression ? undefined : announcedOptional(this.source.head);
    if (packed && error instanceof DecodeError) {
      const remedy = passOption("coding", `${labelOf(this.coding, this.coding.isLines)}+${packed}`);
      return reported(DecodeError, { reason: `the bytes look like ${packed}`, remedy }, { code: "coding" });
    }
    if (!(error instanceof BytefoldError) || this.coding.isLines || (error.record ?? 0) > 2) return error;
    // The start of another format can pass for one record, as the key in "a": 1 does.
    const hinted = blameCoding(error, this.source.head, this.coding, this.options);
    return hinted === error && error.record === 2 ? error : amended(hinted, { record: undefined });
  }
}

/** Opens a file in the coding given, or else in the one that its name or its content shows, whichever is trusted more. */
export async function withInput(
  file: string,
  { from, options }: Settings,
  trusts: "name" | "content",
  work: (input: Input) => Promise<void>,
): Promise<void> {
  const comments = options.comments ?? (from?.hasComments || codingOfFile(file)?.hasComments);
  const readOptions = new Pipeline(ANY, { ...options, comments, level: undefined }).readOptions;
  const source = new ByteSource(file);
  try {
    await work(new Input(source, from ?? (await codingOf(source, readOptions, trusts)), readOptions));
  } catch (error) {
    const isOfOutput = error instanceof DefinitionError || (error instanceof EncodeError && error.code === "coding");
    throw isOfOutput ? error : amended(error, { file: source.name });
  } finally {
    source.close();
  }
}
