import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import type { Compression } from "../../compression/compression.js";
import type { Options } from "../core/coding/pipeline.js";
import { zlibWith } from "../extras/dictionary/zlib-with.js";
import type { FileCoding } from "../stores/snapshot/extensions.js";
import { messageFor } from "./messages.js";
import { codingArgument, numberArgument, sizeArgument, UsageError, wordArgument } from "./usage.js";

export interface Settings {
  readonly words: readonly string[];
  readonly help: boolean;
  readonly version: boolean;
  readonly from: FileCoding | undefined;
  readonly to: FileCoding | undefined;
  readonly options: Options;
  readonly base64: boolean;
  /** zlib with the dictionaries that were named. */
  readonly dictionary: Compression | undefined;
  /** The flags of `convert`. */
  readonly strict: boolean;
  readonly split: boolean;
  /** The flags of `generate`. `check` takes a type too. */
  readonly out: string | undefined;
  readonly types: readonly string[];
  readonly uses: readonly string[];
  readonly check: boolean;
}

const TEXT = { type: "string" } as const;
const FLAGS = {
  from: TEXT,
  to: TEXT,
  indent: TEXT,
  level: TEXT,
  "max-bytes": TEXT,
  "max-depth": TEXT,
  "max-digits": TEXT,
  tags: TEXT,
  "yaml-version": TEXT,
  base64: { type: "boolean" },
  dictionary: { type: "string", multiple: true },
  comments: { type: "boolean" },
  strict: { type: "boolean" },
  split: { type: "boolean" },
  out: TEXT,
  type: { type: "string", multiple: true },
  use: { type: "string", multiple: true },
  check: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export function settingsOf(args: string[]): Settings {
  try {
    const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
    const number = (flag: "indent" | "level" | "max-depth" | "max-digits"): number | undefined =>
      numberArgument(`--${flag}`, values[flag]);
    return {
      words: positionals,
      help: values.help ?? false,
      version: values.version ?? false,
      from: codingArgument("--from", values.from),
      to: codingArgument("--to", values.to),
      base64: values.base64 ?? false,
      dictionary: values.dictionary && zlibWith(...(values.dictionary.map((file) => readFileSync(file)) as [Buffer])),
      strict: values.strict ?? false,
      split: values.split ?? false,
      out: values.out,
      types: values.type ?? [],
      uses: values.use ?? [],
      check: values.check ?? false,
      options: {
        indent: number("indent"),
        level: number("level"),
        tags: wordArgument("--tags", values.tags, ["ignore", "reject"]),
        yamlVersion: wordArgument("--yaml-version", values["yaml-version"], ["1.1", "1.2"]),
        comments: values.comments,
        limits: {
          maxBytes: sizeArgument("--max-bytes", values["max-bytes"]),
          maxDepth: number("max-depth"),
          maxDigits: number("max-digits"),
        },
      },
    };
  } catch (error) {
    // Node's messages go on to give advice that does not fit here.
    throw new UsageError(messageFor(error).split(/\.\s/)[0]);
  }
}
