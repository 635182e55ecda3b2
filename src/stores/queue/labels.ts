import type { Compression } from "../../../compression/compression.js";
import { cbor } from "../../../formats/cbor/index.js";
import { type CodingParts, partsNamed } from "../../core/coding/codings/byte-coding.js";
import { announcedCompression } from "../../core/coding/detect/coding.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import { DecodeError } from "../../core/errors/errors.js";
import type { Labels } from "./received.js";

/** In HTTP, `deflate` is the zlib container. The raw stream takes its name from the Compression Streams standard. */
const ENCODINGS = new Map([
  ["zlib", "deflate"],
  ["deflate", "deflate-raw"],
  ["brotli", "br"],
]);
const COMPRESSIONS = new Map([...ENCODINGS].map(([name, encoding]) => [encoding, name]));
/** What Celery calls gzip is zlib. */
const CELERY_COMPRESSIONS = new Map([
  ["application/x-gzip", "zlib"],
  ["application/x-bz2", "bzip2"],
  ["application/x-brotli", "brotli"],
  ["application/x-lzma", "xz"],
  ["application/zstd", "zstd"],
]);
const FORMAT_SPELLINGS = new Map([
  ["messagepack", "msgpack"],
  ["yml", "yaml"],
]);
/** What Spring and Celery call any text or bytes that they were handed. */
const NAMES_NO_FORMAT = /^(?:|text\/plain|application\/(?:octet-stream|data))$/;
/** These say that there is no compression, or none any more. */
const KNOWN_ENCODING = /^(?:identity|(?:x-)?gzip|deflate)$/i;
const UNICODE = /^(?:utf-?(?:8|16(?:-?[lb]e)?)|(?:us-)?ascii|binary)$/;
const LEGACY_CHARSET = /^(?:iso-?8859|windows-|cp\d|latin)/;

export const encodingOf = ({ name }: Compression): string => ENCODINGS.get(name) ?? name;

function refuse(header: string, value: unknown): DecodeError {
  return new DecodeError(`unsupported ${header} ${JSON.stringify(value)}`, { code: "coding" });
}

function wordsOf(header: unknown, separator: RegExp): string[] {
  return String(header ?? "")
    .toLowerCase()
    .split(separator)
    .map((word) => word.trim());
}

/** Celery and Spring put the character set where the compression belongs, or after it: `gzip:UTF-8`. */
const isCharset = (word: string): boolean => UNICODE.test(word) || LEGACY_CHARSET.test(word);

/** The names of the compressions that were applied. More than one is more than we read. */
function compressionsOf(labels: Labels, bytes: Uint8Array, named: readonly CodingParts[]): string[] {
  const { contentEncoding, mayBeInflated, mayBeForeign, compression } = labels;
  const announced = announcedCompression(bytes)?.name;
  const names = wordsOf(contentEncoding, /[,:]/)
    .filter((word) => word !== "" && word !== "identity" && !isCharset(word))
    .map((word) => word.replace(/^x-/, ""))
    .map((word) => COMPRESSIONS.get(word) ?? word)
    .filter((name) => !mayBeForeign || partsNamed(`json+${name}`, named))
    .filter((name) => announced || !mayBeInflated || (name !== "gzip" && name !== "zlib"));
  const celery = CELERY_COMPRESSIONS.get(compression as string);
  if (!celery || names.length > 0) return names;
  return [celery === "zlib" && announced ? announced : celery];
}

/** The coding that the labels name. Undefined where they leave it to the `coding` option or to detection. */
export function codingOf(
  labels: Labels,
  bytes: Uint8Array,
  { coding: own, allowed }: Pipeline,
): CodingParts | undefined {
  const named = [...allowed.named, { format: cbor }];
  const { contentType, contentEncoding } = labels;
  // Spring Cloud Stream writes a header's value as JSON.
  const [mediaType = "", ...parameters] = wordsOf(String(contentType ?? "").replace(/^"(.*)"$/, "$1"), /;/);
  const compressions = compressionsOf(labels, bytes, named);
  const subtype = /^(?:application|text)\/(?:.*\+|x-|vnd\.)?([^+]+)$/.exec(mediaType)?.[1] ?? "";
  const isUntyped = NAMES_NO_FORMAT.test(mediaType) && !partsNamed(subtype, named);
  const format = isUntyped ? own?.format.name : (FORMAT_SPELLINGS.get(subtype) ?? subtype);
  if (format !== undefined && !partsNamed(format, named)) throw refuse("content type", contentType);

  // Text in another character set could pass for UTF-8 and mean something else, unless it is plain ASCII.
  const charset =
    parameters.map((parameter) => /^charset\s*=\s*"?([^"]*)/.exec(parameter)?.[1]).find(Boolean) ??
    wordsOf(contentEncoding, /[,:]/).find(isCharset);
  const isAscii = (): boolean => compressions.length === 0 && bytes.every((byte) => byte < 0x80);
  const isText = format === undefined ? mediaType === "text/plain" : format !== "msgpack" && format !== "cbor";
  if (charset && isText && !UNICODE.test(charset) && !isAscii()) throw refuse("character set", charset);

  // Detection finds the compression too; a given coding needs only to be told of it.
  const isSilent =
    !contentEncoding || (labels.mayBeForeign && !KNOWN_ENCODING.test(String(contentEncoding)) && !charset);
  if (format === undefined || (isUntyped && isSilent && compressions.length === 0)) return undefined;
  const coding = partsNamed([format, ...compressions].join("+"), named);
  if (coding) return allowed.admit(coding);
  const isCelerys = compressions[0] === CELERY_COMPRESSIONS.get(labels.compression as string);
  throw isCelerys ? refuse("compression", labels.compression) : refuse("content encoding", contentEncoding);
}
