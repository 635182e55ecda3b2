import { brotli } from "../../../compression/brotli.js";
import { bzip2 } from "../../../compression/bzip2.js";
import type { Compression } from "../../../compression/compression.js";
import { xz } from "../../../compression/xz.js";
import { zstd } from "../../../compression/zstd.js";
import { cbor } from "../../../formats/cbor/index.js";
import { type CodingParts, partsNamed } from "../../core/coding/codings/byte-coding.js";

/** A coding, and what its name says of JSON beyond that. */
export interface FileCoding extends CodingParts {
  /** Whether it is JSON Lines rather than one value. */
  readonly isLines: boolean;
  readonly hasComments?: boolean;
}

const FORMATS: Readonly<Record<string, string>> = {
  mpk: "msgpack",
  yml: "yaml",
  jsonl: "json",
  ndjson: "json",
  jsonc: "json",
};
const COMPRESSIONS: Readonly<Record<string, string>> = {
  gz: "gzip",
  zz: "zlib",
  deflate: "deflate",
  zst: "zstd",
  br: "brotli",
  xz: "xz",
  bz2: "bzip2",
};
/** Each looks for what it needs only when it is used, and then says what to install. */
const OPTIONAL = [zstd, brotli, xz, bzip2].map((compression) => ({ compression }));
const EXTENSIONS = new RegExp(
  `(?:\\.(json|msgpack|cbor|yaml|${Object.keys(FORMATS).join("|")}))?(?:\\.(${Object.keys(COMPRESSIONS).join("|")}))?$`,
);

export const KNOWN_EXTENSIONS =
  ".json, .jsonc, .jsonl, .ndjson, .msgpack, .mpk, .cbor, .yaml or .yml, and then .gz, .zz, .deflate, .zst, .br, .xz or .bz2";

/** Takes the names of codings and of extensions alike: `"msgpack"` or `"mpk"`, `"gzip"` or `"gz"`. */
export function fileCoding(format: string, compression: string | undefined): FileCoding | undefined {
  const suffix = compression === undefined ? "" : `+${COMPRESSIONS[compression] ?? compression}`;
  const parts = partsNamed((FORMATS[format] ?? format) + suffix, [...OPTIONAL, { format: cbor }]);
  return parts && { ...parts, isLines: format === "jsonl" || format === "ndjson", hasComments: format === "jsonc" };
}

export function compressionNamed(name: string | undefined): Compression | undefined {
  return fileCoding("json", name)?.compression;
}

export function codingOfFile(path: string): FileCoding | undefined {
  const [, format, compression] = EXTENSIONS.exec(path.toLowerCase()) ?? [];
  return format ? fileCoding(format, compression) : undefined;
}

/** The compression that a name ends in, whether or not a format stands before it. */
export function compressionOfFile(path: string): Compression | undefined {
  return compressionNamed(EXTENSIONS.exec(path.toLowerCase())?.[2]);
}
