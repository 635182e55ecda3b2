import { fromBase64, toBase64 } from "../../../../formats/bytes/base64.js";
import { readUtf8 } from "../../../../formats/bytes/utf8.js";
import { json } from "../../../../formats/json/index.js";
import { isBytes } from "../../../../formats/tree.js";
import { EncodeError } from "../../../core/errors/errors.js";
import { type Entry, Parsed } from "./backend.js";

// How a store of strings holds an entry: unlabelled JSON as it is, and all else in base64. Where the store is vague
// about expiry, a stamp goes before a labelled entry: the time in milliseconds, and a colon.

export const textOf = ({ bytes, form }: Entry): string =>
  form === "json" ? (readUtf8(bytes, 0, bytes.length) as string) : toBase64(bytes);

export const stampedText = (entry: Entry, ttl: number | undefined): string =>
  (ttl && entry.form === "labelled" ? `${Date.now() + ttl}:` : "") + textOf(entry);

/** Gives undefined for an entry whose time is up, and else takes off the stamp. */
export function unstamped(stored: unknown): unknown {
  const stamp = typeof stored === "string" && /^(\d{1,17}):/.exec(stored);
  const text = stamp && stored.slice(stamp[0].length);
  // Another program's string may start like a stamp, but goes on with no label's newline.
  if (!text || !fromBase64(text.slice(0, 88))?.includes(0x0a)) return stored;
  return Number(stamp[1]) <= Date.now() ? undefined : text;
}

/** For a store that will give the entry back through `JSON.parse`. */
export function parsableText(entry: Entry): string {
  const text = textOf(entry);
  if (entry.form !== "json" || !/\d{16}/.test(text)) return text;
  JSON.stringify(
    json.decode(entry.bytes, { maxDepth: Number.POSITIVE_INFINITY, maxBytes: Number.POSITIVE_INFINITY }),
    (_, value) => {
      if (typeof value !== "bigint") return value;
      throw new EncodeError(`this store would round ${value} in an entry with no label; declare it as t.bigint`, {
        code: "coding",
      });
    },
  );
  return text;
}

/** Whether what a store gave is this very entry. */
export function isStored(entry: Entry, stored: unknown): boolean {
  const value = stored instanceof Parsed ? stored.value : stored;
  if (isBytes(value)) return value.length === entry.bytes.length && value.every((byte, at) => byte === entry.bytes[at]);
  if (stored instanceof Parsed && entry.form === "json")
    return JSON.stringify(value) === JSON.stringify(JSON.parse(textOf(entry)));
  return value === textOf(entry);
}
