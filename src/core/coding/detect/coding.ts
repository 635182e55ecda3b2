import { deflate, gzip, zlib } from "#zlib";
import type { Compression } from "../../../../compression/compression.js";
import type { Format, ReadOptions } from "../../../../formats/format.js";
import { msgpack } from "../../../../formats/msgpack/index.js";
import { traitsOf } from "../../../../formats/traits.js";
import { BytefoldError, DecodeError } from "../../errors/errors.js";
import type { BytesLike } from "../bytes.js";
import { inputBytes } from "../bytes.js";
import type { Allowed } from "../codings/allowed.js";
import { ALL_CODINGS } from "../codings/allowed.js";
import { type ByteCoding, type CodingParts, FORMATS, nameOf } from "../codings/byte-coding.js";
import { limitsOf } from "../options.js";
import { decompress, decompressAsync } from "../stages/compression-stage.js";
import { withinLimit } from "../stages/faults.js";
import { faultAs, likelyFormat, startsContainer, undetectable } from "./format.js";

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

/** The name of the optional compression that the first bytes announce. Brotli announces nothing. */
export function announcedOptional(bytes: Uint8Array): string | undefined {
  return Object.entries(OPTIONAL_COMPRESSIONS).find(([, magic]) => startsWith(bytes, magic))?.[0];
}

type Inflate = typeof decompress;

const isError = (outcome: unknown): outcome is BytefoldError => outcome instanceof BytefoldError;

/** Ten bytes of deflate are often one MessagePack number by chance, but detection is for maps and lists. */
function likelier(...both: [Detected, Detected]): Detected | BytefoldError {
  const [first, second] = both.filter(({ format, payload }) => format !== msgpack || startsContainer(payload));
  return first && !second ? first : undetectable(`it could be ${both.map(nameOf).join(" or ")}`);
}

/** CBOR is tried only where it is listed, since it is often valid MessagePack too. */
function formatAmong(
  allowed: Allowed,
  compression: Compression | undefined,
  payload: Uint8Array,
  limits: ReadOptions,
): Format {
  const likely = likelyFormat(payload);
  const formats =
    allowed.listed?.flatMap((one) => (one.compression?.name === compression?.name ? one.format : [])) ?? [];
  const other = formats.find((format) => traitsOf(format) && !FORMATS.includes(format));
  if (!other || !formats.includes(likely)) return other ?? likely;
  if (faultAs(other, payload, limits)) return likely;
  if (faultAs(likely, payload, limits)) return other;
  throw undetectable(`it could be ${likely.name} or ${other.name}`);
}

/** The one coding that reads the bytes whole, or the error that best says why there is none. */
export function detect(
  bytes: Uint8Array,
  limits: ReadOptions,
  allowed: Allowed = ALL_CODINGS,
  inflate: Inflate = decompress,
): Detected | BytefoldError {
  const strict = { ...limits, plainKeys: true };
  function attempt(suspected: Compression | undefined, options: ReadOptions = strict): Detected | BytefoldError {
    try {
      const compression = allowed.admitCompression(suspected);
      const payload = withinLimit(
        DecodeError,
        compression ? inflate(compression, bytes, limits.maxBytes) : bytes,
        limits.maxBytes,
      );
      const format = formatAmong(allowed, compression, payload, strict);
      if (payload.length > 0) allowed.admit({ format, compression });
      return faultAs(format, payload, options) ?? { format, compression, payload };
    } catch (error) {
      return error as BytefoldError;
    }
  }

  const announced = announcedCompression(bytes);
  const contained = announced && attempt(announced, limits);
  // Text can start like zlib by chance, but no text or MessagePack starts like gzip.
  const mayBeText = isError(contained) && (contained.code === "corrupt" || !allowed.withCompression(announced));
  if (contained && (announced === gzip || !mayBeText)) return contained;

  const plain = attempt(undefined);
  const raw = attempt(deflate);
  if (!isError(plain)) return isError(raw) ? plain : likelier(plain, raw);
  if (!isError(raw) || raw.code === "limit") return raw;
  // MessagePack with rare keys or raw bytes in its strings comes last, since other codings can pass for that.
  const rare = startsContainer(bytes) ? attempt(undefined, limits) : plain;
  if (!isError(rare)) return rare;
  const rareRaw = raw.code === "syntax" ? attempt(deflate, limits) : raw;
  if (!isError(rareRaw)) return rareRaw;

  const optional = announcedOptional(bytes);
  if (optional) return undetectable(`the bytes look like ${optional}, which is in bytefold/${optional}`);
  return contained && plain.code === "coding" ? contained : plain;
}

/** As `detect`. The one compression that is likely to take long is tried ahead, off the event loop. */
export async function detectAsync(
  bytes: Uint8Array,
  limits: ReadOptions,
  allowed: Allowed,
): Promise<Detected | BytefoldError> {
  const suspected = announcedCompression(bytes) ?? deflate;
  const ahead = async (): Promise<Uint8Array> =>
    decompressAsync(allowed.admitCompression(suspected) as Compression, bytes, limits.maxBytes);
  const [outcome] = await Promise.allSettled([ahead()]);
  return detect(bytes, limits, allowed, (compression, ...rest) => {
    if (compression.name !== suspected.name) return decompress(compression, ...rest);
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  });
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
