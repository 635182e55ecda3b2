import { deflate, gzip, zlib } from "#zlib";
import type { Compression } from "../../../../compression/compression.js";
import type { Format } from "../../../../formats/format.js";
import { json } from "../../../../formats/json/index.js";
import { msgpack } from "../../../../formats/msgpack/index.js";
import { yaml } from "../../../../formats/yaml/index.js";
import { DefinitionError } from "../../errors/errors.js";

/** A format, alone or with a compression. `Deflate` is the raw stream, which has no checksum. */
export enum ByteCoding {
  Json = "json",
  JsonGzip = "json+gzip",
  JsonZlib = "json+zlib",
  JsonDeflate = "json+deflate",
  Msgpack = "msgpack",
  MsgpackGzip = "msgpack+gzip",
  MsgpackZlib = "msgpack+zlib",
  MsgpackDeflate = "msgpack+deflate",
  Yaml = "yaml",
  YamlGzip = "yaml+gzip",
  YamlZlib = "yaml+zlib",
  YamlDeflate = "yaml+deflate",
}

export interface CodingParts {
  readonly format: Format;
  readonly compression?: Compression | undefined;
}

/** A `ByteCoding`, its value, or any format with any compression. Those of `ByteCoding` may be named. */
export type Coding =
  | ByteCoding
  | `${ByteCoding}`
  | { readonly format: Format; readonly compression?: Compression | "gzip" | "zlib" | "deflate" | undefined };

export const FORMATS: readonly Format[] = [json, msgpack, yaml];
const COMPRESSIONS: readonly Compression[] = [gzip, zlib, deflate];

export function nameOf({ format, compression }: CodingParts): string {
  return compression ? `${format.name}+${compression.name}` : format.name;
}

/** The parts that a name such as `"json+gzip"` stands for, among those of `own` and ours. */
export function partsNamed(name: string, own: readonly Partial<CodingParts>[] = []): CodingParts | undefined {
  const [formatName, compressionName, ...more] = name.split("+");
  const format = [...own.map((one) => one.format), ...FORMATS].find((one) => one && one.name === formatName);
  const compression = [...own.map((one) => one.compression), ...COMPRESSIONS].find(
    (one) => one && one.name === compressionName,
  );
  const isWhole = format && more.length === 0 && (compression || compressionName === undefined);
  return isWhole ? { format, compression } : undefined;
}

function fulfils(part: unknown, ...methods: string[]): boolean {
  const members = Object(part) as Record<string, unknown>;
  return typeof members.name === "string" && methods.every((method) => typeof members[method] === "function");
}

export function partsOf(coding: Coding = ByteCoding.Msgpack): CodingParts {
  const named = COMPRESSIONS.find(({ name }) => name === (coding as { compression?: unknown } | null)?.compression);
  const given = coding as CodingParts;
  const parts =
    typeof coding === "string" ? partsNamed(coding) : named ? { format: given.format, compression: named } : given;
  const hasFormat = fulfils(parts?.format, "encode", "decode") && parts?.format.native;
  if (parts && hasFormat && (!parts.compression || fulfils(parts.compression, "compress", "decompress"))) return parts;
  const reason = typeof coding === "string" ? `unknown coding "${coding}"` : "the coding is malformed";
  throw new DefinitionError(
    `${reason}; pass a ByteCoding such as "json+gzip", or { format, compression } with a format such as cbor of bytefold/cbor`,
    {
      code: "coding",
    },
  );
}
