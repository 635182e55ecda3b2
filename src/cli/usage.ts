import { type FileCoding, fileCoding } from "../stores/snapshot/extensions.js";

export const HELP = `Usage:
  bytefold convert IN OUT   write IN in another coding; OUT changes only on success
  bytefold show FILE        detect the coding, and print the content as YAML
  bytefold sizes FILE       print the size and time of every coding
  bytefold generate FILE    declare the types that a TypeScript file exports

A file named - is standard input or output.

Options:
  --from CODING    the input's coding; default: by extension, else detected
  --to CODING      the output's coding; default: by extension
  --indent N       spaces per level of JSON output
  --level N        compression level, 0 to 9; default 6
  --max-bytes N    the largest value or record; default 268435456
  --max-depth N    the deepest nesting; default 256
  --max-digits N   the most digits of an integer; default 100000
  --out FILE       for generate: where to write; default: NAME.bytefold.ts beside FILE
  --type NAME      for generate: only this type and what it uses; repeatable
  --check          for generate: write nothing, and exit 1 if the file is stale
  -h, --help       print this text
  -v, --version    print the version

A coding is json, jsonl, msgpack or yaml, alone or with +gzip, +zlib or +deflate.
Extensions: .json .jsonl .ndjson .msgpack .mpk .yaml .yml, then .gz .zz .deflate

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
