import { deflate, gzip, zlib } from "#zlib";
import type { Compression } from "../../../compression/compression.js";
import { msgpack } from "../../../formats/msgpack/index.js";
import { BytefoldError, DecodeError } from "../../errors/errors.js";
import type { BytesLike } from "../bytes.js";
import { inputBytes } from "../bytes.js";
import { type ByteCoding, type CodingParts, nameOf } from "../codings/byte-coding.js";
import { type Limits, limitsOf } from "../options.js";
import { decompress } from "../stages/compression-stage.js";
import { withinLimit } from "../stages/faults.js";
import { detectFormat, startsContainer, undetectable } from "./format.js";

interface Detected extends CodingParts {
  /** The bytes in the format, once inflated. */
  readonly payload: Uint8Array;
}

const OPTIONAL_COMPRESSIONS = {
  xz: [0xfd, 0x37, 0x7a, 0x58],
  bzip2: [0x42, 0x5a, 0x68],
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
};

export const startsWith = (bytes: Uint8Array, magic: number[]): boolean =>
  magic.every((byte, at) => bytes[at] === byte);

/** The container that the first bytes announce. Raw deflate announces nothing. */
export function announcedCompression(bytes: Uint8Array): Compression | undefined {
  if (startsWith(bytes, [0x1f, 0x8b])) return gzip;
  const [first = 0, second = 0] = bytes;
  return bytes.length > 2 && (first & 0x8f) === 8 && (first * 256 + second) % 31 === 0 ? zlib : undefined;
}

function attempt(bytes: Uint8Array, compression: Compression | undefined, limits: Limits): Detected | BytefoldError {
  try {
    const payload = compression ? decompress(compression, bytes, limits.maxBytes) : bytes;
    const format = detectFormat(withinLimit(DecodeError, payload, limits.maxBytes), limits);
    return format instanceof BytefoldError ? format : { format, compression, payload };
  } catch (error) {
    return error as BytefoldError;
  }
}

const isError = (outcome: unknown): outcome is BytefoldError => outcome instanceof BytefoldError;

/** Ten bytes of deflate are often one MessagePack number by chance, but detection is for maps and lists. */
function likelier(...both: [Detected, Detected]): Detected | BytefoldError {
  const [first, second] = both.filter(({ format, payload }) => format !== msgpack || startsContainer(payload));
  return first && !second ? first : undetectable(`it could be ${both.map(nameOf).join(" or ")}`);
}

/** The one coding that reads the bytes whole, or the error that best says why there is none. */
export function detect(bytes: Uint8Array, limits: Limits): Detected | BytefoldError {
  const announced = announcedCompression(bytes);
  const contained = announced && attempt(bytes, announced, limits);
  // Text can start like zlib by chance, but no text or MessagePack starts like gzip.
  if (contained && (announced === gzip || !isError(contained) || contained.code !== "corrupt")) return contained;

  const plain = attempt(bytes, undefined, limits);
  const raw = attempt(bytes, deflate, limits);
  if (!isError(plain)) return isError(raw) ? plain : likelier(plain, raw);
  if (!isError(raw) || raw.code === "limit") return raw;

  const [optional] = Object.entries(OPTIONAL_COMPRESSIONS).find(([, magic]) => startsWith(bytes, magic)) ?? [];
  if (optional) return undetectable(`the bytes look like ${optional}, which is in bytefold/${optional}`);
  return contained && plain.code === "coding" ? contained : plain;
}

/**
 * Finds which of the twelve codings the bytes are in, by reading them whole. Throws a DecodeError where
 * none reads them, or where more than one could, as for a bare `1`.
 */
export function detectCoding(bytes: BytesLike): ByteCoding {
  const found = detect(inputBytes(bytes), limitsOf({}));
  if (isError(found)) throw found;
  return nameOf(found) as ByteCoding;
}
