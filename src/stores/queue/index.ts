import type { Bytes } from "../../coding/bytes.js";
import { typeAndOptions } from "../../coding/calls/call-cache.js";
import { pipelineFor } from "../../coding/calls/functions.js";
import type { Options } from "../../coding/pipeline.js";
import type { Given, Infer, TypeLike } from "../../types/type.js";
import { codingOf, encodingOf } from "./labels.js";
import type { Received } from "./received.js";
import { opened } from "./received.js";

/** A payload with the two headers that say how to read it. */
export interface Message {
  body: Bytes;
  contentType: string;
  /** Absent when the body is not compressed. */
  contentEncoding?: string;
}

/** Turns a value into a message with standard headers, which consumers in any language can read. */
export function toMessage<S extends TypeLike>(value: Infer<S>, type: S, options?: Options): Message;
/** Turns an untyped value into a message. */
export function toMessage(value: unknown, options?: Options): Message;
/** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function toMessage<S extends TypeLike>(value: Given<Infer<S>>, type: S, options?: Options): Message;
export function toMessage(value: unknown, type?: unknown, options?: Options): Message {
  const pipeline = pipelineFor(type, options);
  const body = pipeline.encode(value);
  const { format, compression } = pipeline.writing;
  const message: Message = { body, contentType: `application/${format.name}` };
  if (compression) message.contentEncoding = encodingOf(compression);
  return message;
}

/** Reads a message by its headers. A bad message throws a DecodeError, so that it can be dead-lettered. */
export function fromMessage<S extends TypeLike>(message: Received, type: S, options?: Options): Infer<S>;
/** Reads a message by its headers, as plain data. */
export function fromMessage(message: Received, options?: Options): unknown;
export function fromMessage(message: Received, first?: unknown, second?: Options): unknown {
  const [type, options] = typeAndOptions(first, second);
  const pipeline = pipelineFor(type, { ...options, coding: options.coding ?? "auto" });
  const { bytes, labels } = opened(message);
  const coding = codingOf(labels, bytes, pipeline);
  return coding ? pipeline.decodeAs(bytes, coding) : pipeline.decode(bytes);
}
