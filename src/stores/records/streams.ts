import type { Chunks } from "../../../compression/chunks.js";
import { isBytes } from "../../../formats/tree.js";
import { type BytesLike, inputBytes } from "../../core/coding/bytes.js";
import { typeAndOptions } from "../../core/coding/calls/call-cache.js";
import { pipelineFor } from "../../core/coding/calls/functions.js";
import type { Options, Pipeline } from "../../core/coding/pipeline.js";
import { DecodeError, DefinitionError } from "../../core/errors/errors.js";
import { expected } from "../../core/interpret/wording.js";
import type { Given, Infer, TypeLike } from "../../core/types/type.js";
import { framingOf } from "./framings.js";
import { eachRecord, type OnError, payloadOf, takeOnError } from "./read.js";
import { closingOnFailure, isSource, type Owned, own, type Source } from "./sources.js";
import { ownRecords, writeRecords } from "./write.js";

/** Options of `encodeRecords` and `decodeRecords`. Limits apply to each record. */
export interface StreamOptions extends Options {
  /** Stops the work and closes the source, even one that has stalled. */
  readonly signal?: AbortSignal;
}

/** Options of `decodeRecords`. */
export interface DecodeRecordsOptions extends StreamOptions, OnError {}

/** Bytes that own their memory, so that they can be transferred. */
type OwnBytes = ReturnType<Uint8Array["slice"]>;

function settingsOf(first: unknown, second: StreamOptions | undefined): [Pipeline, AbortSignal | undefined] {
  const [type, { signal, ...options }] = typeAndOptions(first, second);
  // Each JSON record has to stay on its line.
  const pipeline = pipelineFor(type, { ...options, indent: undefined });
  if (!pipeline.coding) throw new DefinitionError('records need a named coding, not "auto"', { code: "coding" });
  framingOf(pipeline.coding.format);
  return [pipeline, signal];
}

/** Turns values into a stream of JSON Lines, MessagePack or CBOR values or YAML documents. They are taken as it is read. */
export function encodeRecords<S extends TypeLike>(
  values: Source<Infer<S>>,
  type: S,
  options?: StreamOptions,
): ReadableStream<OwnBytes>;
/** The same, for untyped values. */
export function encodeRecords(values: Source, options?: StreamOptions): ReadableStream<OwnBytes>;
/** The same, for read-only values. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function encodeRecords<S extends TypeLike>(
  values: Source<Given<Infer<S>>>,
  type: S,
  options?: StreamOptions,
): ReadableStream<OwnBytes>;
export function encodeRecords(values: Source, type?: unknown, options?: StreamOptions): ReadableStream<OwnBytes> {
  const [pipeline, signal] = closingOnFailure(values, () => settingsOf(type, options));
  const records = ownRecords(values, signal);
  const stop = new AbortController();
  const chunks = writeRecords(records, pipeline, { signal: stop.signal, isLive: true })[Symbol.asyncIterator]();
  let onAbort = (): void => undefined;
  const forgetSignal = (): void => signal?.removeEventListener("abort", onAbort);

  async function cancel(reason: unknown): Promise<void> {
    forgetSignal();
    stop.abort(reason);
    await Promise.all([records.close(), chunks.return?.()]);
  }

  async function pull(controller: ReadableStreamDefaultController<OwnBytes>): Promise<void> {
    try {
      let step = await chunks.next();
      // A byte stream further on would refuse an empty chunk.
      while (!step.done && step.value.length === 0) step = await chunks.next();
      if (step.done) forgetSignal();
      if (stop.signal.aborted) return;
      // A copy, since a reader may transfer it, and ours can share Node's pool or zlib's buffer.
      if (step.done) controller.close();
      else controller.enqueue(new Uint8Array(step.value));
    } catch (error) {
      forgetSignal();
      await records.close();
      controller.error(error);
    }
  }

  function start(controller: ReadableStreamDefaultController<OwnBytes>): void {
    onAbort = () => {
      controller.error(signal?.reason);
      cancel(signal?.reason).catch(() => undefined);
    };
    if (signal?.aborted) onAbort();
    else signal?.addEventListener("abort", onAbort);
  }

  return new ReadableStream({ start, pull, cancel }, { highWaterMark: 0 });
}

/** Null is the body of a response that has none. */
type Input = Source<BytesLike> | Uint8Array | null;

async function* chunksOf(source: Owned<BytesLike>): Chunks {
  for await (const chunk of source) {
    if (typeof chunk === "string")
      throw new DecodeError("expected a Uint8Array, got string; pass the stream itself, with no encoding", {
        code: "type",
      });
    yield inputBytes(chunk);
  }
}

/** Reads records from a web stream or any iterable of bytes. A bad one throws, with its number, after those before it. */
export function decodeRecords<S extends TypeLike>(
  input: Input,
  type: S,
  options?: DecodeRecordsOptions,
): AsyncGenerator<Infer<S>, void>;
/** The same, for plain data. */
export function decodeRecords(input: Input, options?: DecodeRecordsOptions): AsyncGenerator<unknown, void>;
export function decodeRecords(
  input: Input,
  first?: unknown,
  second?: DecodeRecordsOptions,
): AsyncGenerator<unknown, void> {
  const [pipeline, signal, onError] = closingOnFailure(input, () => {
    const [type, options, onError] = takeOnError(first, second);
    return [...settingsOf(type, options), onError] as const;
  });
  if (input !== null && !isSource(input)) {
    throw new DecodeError(expected("a stream or an iterable of bytes, such as response.body", input), { code: "type" });
  }
  const source = own(isBytes(input) ? [input] : (input ?? []), signal);
  const { writing: coding, readOptions } = pipeline;
  const payload = payloadOf(chunksOf(source), coding, readOptions.maxBytes);
  const read = (bytes: Uint8Array): unknown => coding.stage.decode(bytes);
  const records = eachRecord(payload, coding.format, { read, stage: coding.stage }, readOptions, {
    signal,
    onError,
    source,
  });
  // A generator's own methods would wait behind a read, and do nothing at all before the first.
  for (const name of ["return", "throw"] as const) {
    const leave = records[name].bind(records) as (value: unknown) => Promise<unknown>;
    const value = async (given: unknown): Promise<unknown> => (await Promise.all([leave(given), source.close()]))[0];
    Object.defineProperty(records, name, { value, configurable: true, writable: true });
  }
  return records;
}
