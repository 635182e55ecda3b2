import type { ForeignOptions, ReadOptions } from "../../../formats/format.js";
import { USUAL_DEPTH } from "../../../formats/tree.js";
import {
  checkOptions,
  FLAG,
  OBJECT,
  type OptionRules,
  oneOf,
  orFunction,
  SETTING_RULES,
  wholeNumber,
} from "../types/check-options.js";
import type { Settings } from "../types/options.js";

/** Options of `serialize` and `deserialize`. */
export interface TreeOptions extends Settings {
  /** `false` never generates code; nor does `BYTEFOLD_JIT=0` in the environment. */
  readonly jit?: boolean;
  readonly limits?: {
    /** How deep lists and maps may nest. Default 256. */
    readonly maxDepth?: number;
    /** How large the bytes may be, also once inflated. Default 256 MiB. */
    readonly maxBytes?: number;
    /** How many scalars, lists and maps the input may hold. Default: as many as fit in the heap, where the host tells its size. */
    readonly maxValues?: number;
    /** How many digits an integer may have. Default 100,000. */
    readonly maxDigits?: number;
  };
}

/** Options of `dumps` and `loads`. */
export interface FormatOptions extends TreeOptions, ForeignOptions {
  /** Spaces per level of pretty JSON. */
  readonly indent?: number;
}

export const FORMAT_RULES: OptionRules = {
  ...SETTING_RULES,
  jit: FLAG,
  limits: OBJECT,
  indent: wholeNumber(0, 10),
  tags: orFunction(oneOf("ignore", "reject")),
  yamlVersion: oneOf("1.1", "1.2"),
  comments: FLAG,
};
const LIMIT_RULES: OptionRules = {
  maxDepth: wholeNumber(0),
  maxBytes: wholeNumber(1),
  maxValues: wholeNumber(1),
  maxDigits: wholeNumber(20),
};

export interface Limits {
  readonly maxDepth: number;
  readonly maxBytes: number;
  readonly maxValues: number | undefined;
  readonly maxDigits: number;
}

export function limitsOf({ limits = {} }: TreeOptions): Limits {
  const {
    maxDepth = USUAL_DEPTH,
    maxBytes = 256 * 1024 * 1024,
    maxValues,
    maxDigits = 100_000,
  } = checkOptions(limits, LIMIT_RULES);
  return { maxDepth, maxBytes, maxValues, maxDigits };
}

export function readOptionsOf(options: FormatOptions): ReadOptions {
  const { tags, yamlVersion, comments } = options;
  return { ...limitsOf(options), tags, yamlVersion, comments };
}

interface Host {
  readonly process?: { readonly env?: Record<string, string | undefined> };
  readonly Deno?: { readonly permissions: { querySync(permission: object): { state: string } } };
}

export function mayGenerateCode({ jit }: TreeOptions): boolean {
  const { process, Deno } = globalThis as Host;
  // Deno would stop to ask for the permission, or throw.
  const mayLook = !Deno || Deno.permissions.querySync({ name: "env", variable: "BYTEFOLD_JIT" }).state === "granted";
  return jit !== false && !(mayLook && process?.env?.BYTEFOLD_JIT === "0");
}
