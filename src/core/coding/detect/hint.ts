import { deflate, inflateHead } from "#zlib";
import type { Compression } from "../../../../compression/compression.js";
import { startOfCharacter } from "../../../../formats/bytes/utf8.js";
import { FormatFault } from "../../../../formats/fault.js";
import type { Format, ReadOptions } from "../../../../formats/format.js";
import { json } from "../../../../formats/json/index.js";
import { msgpack } from "../../../../formats/msgpack/index.js";
import { yaml } from "../../../../formats/yaml/index.js";
import { BytefoldError, DecodeError } from "../../errors/errors.js";
import { reported } from "../../errors/report.js";
import type { CodingParts } from "../codings/byte-coding.js";
import { ByteCoding, nameOf } from "../codings/byte-coding.js";
import { announcedCompression, detect, startsWith } from "./coding.js";
import { likelyFormat, startsContainer } from "./format.js";

// A hint is about a coding that nobody chose, so it is worth no more than a look at the first bytes.

const HEAD_SIZE = 4096;
/** This holds a block's tables and the start of its data, and inflates to a megabyte at most. */
const COMPRESSED_HEAD_SIZE = 1024;

const TITLES: Readonly<Record<string, string>> = {
  json: "JSON",
  msgpack: "MessagePack",
  yaml: "YAML",
  cbor: "CBOR",
  deflate: "raw deflate",
};
const titleOf = ({ name }: Format | Compression): string => TITLES[name] ?? name;

/** Decoding MessagePack or a container's header as UTF-8 leaves U+FFFD in place of the first or second byte. */
function wentThroughText(bytes: Uint8Array): boolean {
  return [[], [0x1f], [0x78]].some((before) => startsWith(bytes, [...before, 0xef, 0xbf, 0xbd]));
}

/** The format in which a list or map could start with these bytes and go on. */
function formatOfHead(bytes: Uint8Array, limits: ReadOptions): Format | undefined {
  const head = bytes.subarray(0, startOfCharacter(bytes, Math.min(bytes.length - 1, HEAD_SIZE)));
  const format = likelyFormat(head);
  if (format === msgpack && !startsContainer(head)) return undefined;
  try {
    // YAML cannot tell that it is cut, but its first lines are mostly a document of their own.
    const tree = format.decode(
      format === yaml ? head.subarray(0, head.lastIndexOf(0x0a) + 1 || undefined) : head,
      limits,
    );
    return format === yaml && typeof tree === "object" && tree !== null ? format : undefined;
  } catch (error) {
    return error instanceof FormatFault && error.problem.extent === "short" ? format : undefined;
  }
}

function guess(bytes: Uint8Array, limits: ReadOptions): CodingParts | undefined {
  if (bytes.length <= HEAD_SIZE) {
    const found = detect(bytes, { ...limits, maxBytes: Math.min(limits.maxBytes, HEAD_SIZE) });
    if (!(found instanceof BytefoldError)) return found;
    if (found.code !== "limit") return undefined;
  }
  for (const compression of new Set([announcedCompression(bytes), undefined, deflate])) {
    try {
      const head = compression
        ? inflateHead(compression.name as "gzip", bytes.subarray(0, COMPRESSED_HEAD_SIZE))
        : bytes;
      const format = formatOfHead(head, { ...limits, maxBytes: Number.POSITIVE_INFINITY });
      if (format) return { format, compression };
    } catch {
      // The bytes are not in this compression.
    }
  }
  return undefined;
}

/** Where bytes failed to decode because they are in another coding, an error that names it. */
export function blameCoding(error: unknown, bytes: Uint8Array, tried: CodingParts, limits: ReadOptions): unknown {
  if (!(error instanceof DecodeError) || (error.code !== "syntax" && error.code !== "corrupt")) return error;
  if (wentThroughText(bytes)) {
    const advice =
      "the bytes were turned into a string on their way, which ruins them; keep them in a Buffer or Uint8Array";
    return new DecodeError(advice, { code: "corrupt", cause: error });
  }
  // A few bytes of YAML's aliases can stand for very many values.
  const found = guess(bytes, { ...limits, maxValues: HEAD_SIZE, plainKeys: true });
  if (!found || nameOf(found) === nameOf(tried)) return error;
  // A few bytes of CBOR are often MessagePack too, by chance.
  if (tried.format.name === "cbor" && found.format === msgpack && bytes.length < 16) return error;
  const sameCompression = tried.compression === found.compression;
  // JSON is YAML too, so its own fault is the one to tell.
  if (sameCompression && tried.format === yaml && found.format === json) return error;

  const value = nameOf(found);
  const [member] = Object.entries(ByteCoding).find(([, name]) => name === value) ?? [];
  const wrong = (!sameCompression && tried.compression) || tried.format;
  const right = (!sameCompression && found.compression) || found.format;
  // YAML reads some text that was meant as JSON, whose own fault then matters more.
  const fault = wrong === json && right === yaml && { aside: error.message, line: error.line, column: error.column };
  const remedy = {
    text: `pass coding: ByteCoding.${member} or "auto"`,
    option: "coding",
    verb: "pass",
    value,
  } as const;
  const reason = `not ${titleOf(wrong)}: the bytes look like ${titleOf(right)}`;
  return reported(DecodeError, { reason, remedy, ...fault }, { code: "coding", cause: error });
}
