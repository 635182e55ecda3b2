import { type FileCoding, fileCoding } from "../stores/snapshot/extensions.js";

export const HELP = `Usage:
  bytefold convert [IN [OUT]]  write IN in another coding; OUT changes only on success
  bytefold show [FILE]         detect the coding, and print the content as YAML
  bytefold check [FILE] --type MODULE#EXPORT  print all that does not fit the type
  bytefold sizes [FILE]        print the size and time of twelve codings
  bytefold generate FILE       declare the types that a TypeScript file exports

A file that is left out, or named -, is standard input or output, so
"bytefold convert IN OUT" and "bytefold convert < IN > OUT" both work.

Reading:
  --from CODING       the input's coding; default: by extension, else detected
  --base64            the input is a message's body as text; a cache entry needs no flag
  --dictionary FILE   what the input was compressed with; repeatable
  --comments          let JSON have comments and trailing commas; on for .jsonc
  --yaml-version V    1.2, or 1.1 for octal 0644, yes and 1_000; a %YAML line wins
  --tags WHAT         ignore or reject unknown tags of YAML and CBOR
  --max-bytes SIZE    the largest value or record, such as 500K or 1G; default 256M
  --max-depth N       the deepest nesting; default 256
  --max-digits N      the most digits of an integer; default 100000

Writing:
  --to CODING         the output's coding; default: by extension, else JSON values
  --strict            write nothing, and exit 1, if the conversion would change data
  --split             write the items of a list as records
  --indent N          spaces per level of JSON; default: 2 on a terminal, else none
  --level N           compression level; default 6

Generating:
  --out FILE          where to write; default: NAME.bytefold.ts beside FILE
  --type NAME         only this type and what it uses; repeatable
  --use NAME=MODULE#EXPORT  use that type wherever NAME stands; repeatable
  --check             write nothing, and exit 1 if the file is stale

  -h, --help          print this text
  -v, --version       print the version

A coding is json, jsonl, msgpack, cbor or yaml, alone or with +gzip, +zlib,
+deflate, +zstd, +brotli, +xz or +bzip2.
Extensions: .json .jsonc .jsonl .ndjson .msgpack .mpk .cbor .yaml .yml, and then
.gz .zz .deflate .zst .br .xz .bz2

Exit codes: 0 done, 1 bad data or file, 2 bad usage.
`;

/** The command line is wrong, whatever the files hold. */
export class UsageError extends Error {}

export function codingArgument(flag: string, text: string | undefined): FileCoding | undefined {
  if (text === undefined) return undefined;
  const [format = "", compression, ...more] = text.toLowerCase().split(/[+.]/);
  const coding = more.length === 0 && fileCoding(format, compression);
  if (coding) return coding;
  throw new UsageError(`${flag} takes a coding such as json, jsonl, yaml or msgpack+gzip, not "${text}"`);
}

export function numberArgument(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new UsageError(`${flag} takes a whole number, not "${text}"`);
}

export function sizeArgument(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, bytes, count = bytes, unit] = /^(?:(\d+)B?|(\d+(?:\.\d+)?)([KMGT])(?:i?B)?)$/i.exec(text) ?? [];
  if (count) return Math.floor(Number(count) * 1024 ** (unit ? "KMGT".indexOf(unit.toUpperCase()) + 1 : 0));
  throw new UsageError(`${flag} takes a size such as 4096, 500K, 64M or 1G, not "${text}"`);
}

export function wordArgument<const W extends string>(
  flag: string,
  text: string | undefined,
  words: readonly W[],
): W | undefined {
  if (text === undefined || words.includes(text as W)) return text as W | undefined;
  throw new UsageError(`${flag} takes ${words.join(" or ")}, not "${text}"`);
}
