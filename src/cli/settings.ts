import { parseArgs } from "node:util";
import type { Options } from "../core/coding/pipeline.js";
import { messageOf } from "../core/errors/thrown.js";
import type { FileCoding } from "../stores/snapshot/extensions.js";
import { codingArgument, numberArgument, sizeArgument, UsageError, wordArgument } from "./usage.js";

export interface Settings {
  readonly words: readonly string[];
  readonly help: boolean;
  readonly version: boolean;
  readonly from: FileCoding | undefined;
  readonly to: FileCoding | undefined;
  readonly options: Options;
  /** The flags of `convert`. */
  readonly strict: boolean;
  readonly split: boolean;
  /** The flags of `generate`. */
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
    throw new UsageError(messageOf(error).split(/\.\s/)[0]);
  }
}
