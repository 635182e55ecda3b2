import { type CodingParts, partsNamed } from "../../coding/codings/byte-coding.js";

/** A coding, and whether its name promises JSON Lines rather than one JSON value. */
export interface FileCoding extends CodingParts {
  readonly isLines: boolean;
}

const FORMATS: Readonly<Record<string, string>> = { mpk: "msgpack", yml: "yaml", jsonl: "json", ndjson: "json" };
const COMPRESSIONS: Readonly<Record<string, string>> = { gz: "gzip", zz: "zlib" };
const EXTENSION = /\.(json|msgpack|mpk|yaml|yml|jsonl|ndjson)(?:\.(gz|zz|deflate))?$/i;

export const KNOWN_EXTENSIONS = ".json, .jsonl, .ndjson, .msgpack, .mpk, .yaml or .yml, and then .gz, .zz or .deflate";

/** Takes the names of codings and of extensions alike: `"msgpack"` or `"mpk"`, `"gzip"` or `"gz"`. */
export function fileCoding(format: string, compression: string | undefined): FileCoding | undefined {
  const suffix = compression === undefined ? "" : `+${COMPRESSIONS[compression] ?? compression}`;
  const parts = partsNamed((FORMATS[format] ?? format) + suffix);
  return parts && { ...parts, isLines: FORMATS[format] === "json" };
}

export function codingOfFile(path: string): FileCoding | undefined {
  const [, format, compression] = EXTENSION.exec(path.toLowerCase()) ?? [];
  return format ? fileCoding(format, compression) : undefined;
}
