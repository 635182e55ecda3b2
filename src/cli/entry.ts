import type { Compression } from "../../compression/compression.js";
import { fromBase64 } from "../../formats/bytes/base64.js";
import { asBuffer } from "../../formats/bytes/buffer.js";
import type { ReadOptions } from "../../formats/format.js";
import { NEWLINE } from "../../formats/text.js";
import { nameOf } from "../core/coding/codings/byte-coding.js";
import { decompress } from "../core/coding/stages/compression-stage.js";
import { DecodeError } from "../core/errors/errors.js";
import { amended } from "../core/errors/report.js";
import { type FileCoding, fileCoding } from "../stores/snapshot/extensions.js";
import { readDocument } from "./convert/read/document.js";
import { withDictionary } from "./detect.js";
import type { ByteSource } from "./source.js";

/** What stood around the bytes of a value. */
export interface Wrapping {
  readonly kind: "a cache entry" | "a cache entry in base64" | "a body in base64";
  /** The size of the bytes within. */
  readonly size: number;
  readonly coding?: FileCoding;
  readonly expiresAt?: Date | undefined;
}

/** Enough for a time of expiry and the longest label in base64. */
const HEAD_SIZE = 64;
/** In a store of strings, the time of expiry may stand before an entry. */
const STAMP = /^(?:(\d{1,17}):)?/;

const latin1 = (bytes: Uint8Array): string => (asBuffer(bytes) as Buffer).toString("latin1");

function labelledCoding(head: Uint8Array | undefined): FileCoding | undefined {
  const [, name, format = "", compression] =
    /^(([a-z]+)(?:\+([a-z\d]+))?)\n./s.exec(latin1(head?.subarray(0, HEAD_SIZE) ?? new Uint8Array())) ?? [];
  const coding = fileCoding(format, compression);
  return coding && nameOf(coding) === name ? coding : undefined;
}

function base64In(text: string): Uint8Array {
  const bytes = fromBase64(text.replace(/\s/g, ""));
  if (bytes) return bytes;
  throw new DecodeError("the input is not base64", { code: "coding" });
}

/** An entry is one value, so trying tells whether a line end after it is its own, or came from `redis-cli`. */
function bodyOf(
  bytes: Uint8Array,
  { format, compression }: FileCoding,
  options: ReadOptions,
  mayEndLine: boolean,
): Uint8Array {
  function checked(body: Uint8Array): Uint8Array {
    readDocument(compression ? decompress(compression, body, options.maxBytes) : body, format, options, true);
    return body;
  }
  try {
    return checked(bytes);
  } catch (error) {
    if (!mayEndLine || bytes.at(-1) !== NEWLINE) throw error;
    return checked(bytes.subarray(0, -1));
  }
}

/** If the source holds a cache entry, this leaves only its value there. */
export async function openEntry(
  source: ByteSource,
  options: ReadOptions,
  dictionary: Compression | undefined,
): Promise<Wrapping | undefined> {
  const first = (await source.peek(1)).subarray(0, HEAD_SIZE);
  // A slow pipe is waited for only if what it has sent may yet become an entry.
  const head = /^[\w+/:]*\n?$/.test(latin1(first)) ? (await source.peek(HEAD_SIZE)).subarray(0, HEAD_SIZE) : first;
  const [stamp = "", time] = STAMP.exec(latin1(head)) ?? [];
  const digits = /^(?:[\w+/]{4})*(?:[\w+/]{2}==|[\w+/]{3}=)?/.exec(latin1(head).slice(stamp.length))?.[0] ?? "";
  const asBytes = labelledCoding(head);
  const named = asBytes ?? labelledCoding(fromBase64(digits));
  if (!named) return undefined;
  const coding = { ...named, compression: withDictionary(named.compression, dictionary) };
  try {
    const stored = await source.whole(options.maxBytes);
    const entry = asBytes ? stored : base64In(latin1(stored).slice(stamp.length));
    const body = bodyOf(entry.subarray(entry.indexOf(NEWLINE) + 1), coding, options, entry === stored);
    source.replaceWith(body);
    const kind = asBytes ? "a cache entry" : "a cache entry in base64";
    return { kind, size: body.length, coding, expiresAt: time ? new Date(Number(time)) : undefined };
  } catch (error) {
    throw amended(error, { aside: `in a cache entry of ${nameOf(coding)}` });
  }
}

/** Leaves in the source the bytes that its text stands for. */
export async function openBase64(source: ByteSource, { maxBytes }: ReadOptions): Promise<Wrapping> {
  const bytes = base64In(latin1(await source.whole(maxBytes)).replace(STAMP, ""));
  source.replaceWith(bytes);
  return { kind: "a body in base64", size: bytes.length };
}
