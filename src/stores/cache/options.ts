import type { Coding } from "../../core/coding/codings/byte-coding.js";
import { CODEC_RULES, type Options } from "../../core/coding/pipeline.js";
import { type DecodeError, DefinitionError } from "../../core/errors/errors.js";
import {
  ANYTHING,
  FLAG,
  FUNCTION,
  type OptionRules,
  orFunction,
  TEXT,
  wholeNumber,
} from "../../core/types/check-options.js";
import type { CacheEvent } from "./events.js";

/** Options of `cache`. The compression of `coding`, or else gzip, is used from `threshold` on. */
export interface CacheOptions<Ttl = number> extends Options {
  /** Put before every key. */
  readonly prefix?: string;
  /**
   * How long an entry lives, in milliseconds. Default: until it is deleted. A function is given the value, and
   * answers 0 for one that is not to be cached, or undefined for one that does not expire.
   */
  readonly ttl?: Ttl;
  /** Entries of at least this many bytes are compressed. Default 1024, or 0 with a dictionary. */
  readonly threshold?: number;
  /** With false, an entry is its coding's bytes and nothing else, so that other code can share the keys. */
  readonly label?: boolean;
  /** The coding of entries that have no label, which are otherwise misses. */
  readonly unlabelled?: Coding;
  /** The longest wait for the store, in milliseconds. A slower read or write has failed. */
  readonly timeout?: number;
  /** Told of each hit, miss, load, write, delete and error. What it throws fails no call. */
  readonly onEvent?: (event: CacheEvent) => void;
  /** Told of each entry that does not decode, which counts as a miss. */
  readonly onError?: (error: DecodeError, key: string) => void;
  /** Told when the store cannot be read; the call then goes on as after a miss. Without it, the call throws. */
  readonly onReadError?: (error: unknown, key: string) => void;
  /** Told when `wrap` cannot cache what it has loaded; `wrap` then gives that value. Without it, `wrap` throws. */
  readonly onWriteError?: (error: unknown, key: string) => void;
}

/** The option `ttl`, of a cache or of one call. */
export type Ttl = number | ((value: unknown) => number | undefined) | undefined;

export const SET_RULES: OptionRules = {
  ttl: orFunction([
    "a positive number of milliseconds",
    (ttl) => typeof ttl === "number" && ttl > 0 && ttl <= Number.MAX_SAFE_INTEGER,
  ]),
};
export const WRAP_RULES: OptionRules = {
  ...SET_RULES,
  signal: ["an AbortSignal", (signal) => typeof (signal as AbortSignal | null)?.throwIfAborted === "function"],
};
export const CACHE_RULES: OptionRules = {
  ...SET_RULES,
  prefix: TEXT,
  threshold: wholeNumber(0),
  label: FLAG,
  unlabelled: ANYTHING,
  // Timers take no more.
  timeout: [
    "a positive number of milliseconds, below 2^31",
    (time) => typeof time === "number" && time > 0 && time < 2 ** 31,
  ],
  onEvent: FUNCTION,
  onError: FUNCTION,
  onReadError: FUNCTION,
  onWriteError: FUNCTION,
  ...CODEC_RULES,
};

/** Whole milliseconds, where 0 is not at all and undefined is for ever. */
export function lifetimeOf(value: unknown, ttl: Ttl): number | undefined {
  const time = typeof ttl === "function" ? ttl(value) : ttl;
  if (time !== undefined && (typeof time !== "number" || Number.isNaN(time)))
    throw new DefinitionError('the function of option "ttl" must give a number of milliseconds, or undefined');
  return time === undefined || time > Number.MAX_SAFE_INTEGER ? undefined : Math.max(0, Math.ceil(time));
}
