import { parseArgs } from "node:util";
import type { Options } from "../coding/pipeline.js";
import { messageOf } from "../errors/thrown.js";
import type { FileCoding } from "../stores/snapshot/extensions.js";
import { codingArgument, numberArgument, UsageError } from "./usage.js";

export interface Settings {
  readonly words: readonly string[];
  readonly help: boolean;
  readonly version: boolean;
  readonly from: FileCoding | undefined;
  readonly to: FileCoding | undefined;
  readonly options: Options;
  /** The flags of `generate`. */
  readonly out: string | undefined;
  readonly types: readonly string[];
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
  out: TEXT,
  type: { type: "string", multiple: true },
  check: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export function settingsOf(args: string[]): Settings {
  try {
    const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
    const number = (flag: "indent" | "level" | "max-bytes" | "max-depth" | "max-digits"): number | undefined =>
      numberArgument(`--${flag}`, values[flag]);
    return {
      words: positionals,
      help: values.help ?? false,
      version: values.version ?? false,
      from: codingArgument("--from", values.from),
      to: codingArgument("--to", values.to),
      out: values.out,
      types: values.type ?? [],
      check: values.check ?? false,
      options: {
        indent: number("indent"),
        level: number("level"),
        limits: { maxBytes: number("max-bytes"), maxDepth: number("max-depth"), maxDigits: number("max-digits") },
      },
    };
  } catch (error) {
    // Node's messages go on to give advice that does not fit here.
    throw new UsageError(messageOf(error).split(/\.\s/)[0]);
  }
}
