import { encodeUtf8, isWellFormed } from "../../formats/bytes/utf8.js";
import type { Bytes, BytesLike } from "../coding/bytes.js";
import { inputBytes } from "../coding/bytes.js";
import { typeAndOptions } from "../coding/calls/call-cache.js";
import { pipelineFor } from "../coding/calls/functions.js";
import { type CodingParts, partsNamed } from "../coding/codings/byte-coding.js";
import type { Options } from "../coding/pipeline.js";
import { DecodeError } from "../errors/errors.js";
import type { Given, Infer, TypeLike } from "../types/type.js";

/** A payload with the two headers that say how to read it. */
export interface Message {
  body: Bytes;
  contentType: string;
  /** Absent when the body is not compressed. */
  contentEncoding?: string;
}

interface Headers {
  readonly contentType?: string | null | undefined;
  readonly contentEncoding?: string | null | undefined;
}

/** What `toMessage` returns, or what amqplib delivers. */
type Received =
  (Headers & { readonly body: BytesLike | string }) | { readonly content: BytesLike; readonly properties: Headers };

/** In HTTP, `deflate` is the zlib container. The raw stream takes its name from the Compression Streams standard. */
const ENCODINGS = new Map([
  ["zlib", "deflate"],
  ["deflate", "deflate-raw"],
  ["brotli", "br"],
]);
const COMPRESSIONS = new Map([...ENCODINGS].map(([name, encoding]) => [encoding, name]));
const FORMAT_SPELLINGS = new Map([
  ["messagepack", "msgpack"],
  ["yml", "yaml"],
]);
/** Celery and Spring put the character set where the compression belongs. */
const NOT_COMPRESSED = /^(?:|identity|binary|utf-?8|(?:us-)?ascii)$/;
const UNICODE = /^(?:utf-?(?:8|16(?:-?[lb]e)?)|(?:us-)?ascii|binary)$/;

/** Turns a value into a message with standard headers, which consumers in any language can read. */
export function toMessage<S extends TypeLike>(value: Infer<S>, type: S, options?: Options): Message;
/** Turns an untyped value into a message. */
export function toMessage(value: unknown, options?: Options): Message;
/** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function toMessage<S extends TypeLike>(value: Given<Infer<S>>, type: S, options?: Options): Message;
export function toMessage(value: unknown, type?: unknown, options?: Options): Message {
  const pipeline = pipelineFor(type, options);
  const body = pipeline.encode(value);
  const { format, compression } = pipeline.coding as CodingParts;
  const message: Message = { body, contentType: `application/${format.name}` };
  if (compression) message.contentEncoding = ENCODINGS.get(compression.name) ?? compression.name;
  return message;
}

/** Reads a message by its headers. A bad message throws a DecodeError, so that it can be dead-lettered. */
export function fromMessage<S extends TypeLike>(message: Received, type: S, options?: Options): Infer<S>;
/** Reads a message by its headers, as plain data. */
export function fromMessage(message: Received, options?: Options): unknown;
export function fromMessage(message: Received, first?: unknown, second?: Options): unknown {
  const [type, options] = typeAndOptions(first, second);
  const pipeline = pipelineFor(type, { ...options, coding: options.coding ?? "auto" });
  if (typeof message !== "object" || message === null) throw new DecodeError("there is no message", { code: "type" });
  const [body, headers] =
    "properties" in message && "content" in message ? [message.content, message.properties] : [message.body, message];
  const bytes = typeof body === "string" && isWellFormed(body) ? encodeUtf8(body) : inputBytes(body);
  const coding = codingOf(headers ?? {}, bytes, pipeline.coding);
  return coding ? pipeline.decodeAs(bytes, coding) : pipeline.decode(bytes);
}

function refuse(header: string, value: unknown): DecodeError {
  return new DecodeError(`unsupported ${header} ${JSON.stringify(value)}`, { code: "coding" });
}

/** Undefined where the headers do not name a format. `own` lends the names of a user's own parts. */
function codingOf(
  { contentType, contentEncoding }: Headers,
  bytes: Uint8Array,
  own: CodingParts | undefined,
): CodingParts | undefined {
  const [mediaType = "", ...parameters] = String(contentType ?? "")
    .toLowerCase()
    .split(";")
    .map((part) => part.trim());
  const isUntyped = mediaType === "" || mediaType === "application/octet-stream";
  // Detection finds the compression too; a given coding needs only to be told of it.
  if (isUntyped && !(own && contentEncoding)) return undefined;

  const subtype = /^(?:application|text)\/(?:.*\+|x-|vnd\.)?([^+]+)$/.exec(mediaType)?.[1] ?? "";
  const format = isUntyped && own ? own.format.name : (FORMAT_SPELLINGS.get(subtype) ?? subtype);
  if (!partsNamed(format, own)) throw refuse("content type", contentType);

  const encoding = String(contentEncoding ?? "")
    .trim()
    .toLowerCase()
    .replace(/^x-/, "");
  const coding = partsNamed(
    NOT_COMPRESSED.test(encoding) ? format : `${format}+${COMPRESSIONS.get(encoding) ?? encoding}`,
    own,
  );
  if (!coding) throw refuse("content encoding", contentEncoding);

  // Text in another character set could pass for UTF-8 and mean something else, unless it is plain ASCII.
  const charset = parameters.map((parameter) => /^charset\s*=\s*"?([^"]*)/.exec(parameter)?.[1]).find(Boolean);
  const isAscii = (): boolean => !coding.compression && bytes.every((byte) => byte < 0x80);
  if (charset && format !== "msgpack" && !UNICODE.test(charset) && !isAscii()) throw refuse("character set", charset);
  return coding;
}
