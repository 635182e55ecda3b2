import { readUtf8, startOfCharacter } from "../bytes/utf8.js";
import { type FormatFault, invalidText, pastedMark } from "../fault.js";
import type { Remedy } from "../problem.js";
import { NEWLINE, utf8Of } from "../text.js";

export function invalidYaml(bytes: Uint8Array, at: number, reason: string, remedy?: Remedy): FormatFault {
  return invalidText(bytes, at, { format: "YAML", reason, remedy });
}

/** The text from `start` up to `limit`, or to the start of the character that stands there. */
export function textUpTo(bytes: Uint8Array, start: number, limit: number): string {
  const text = readUtf8(bytes, start, limit < bytes.length ? startOfCharacter(bytes, limit) : bytes.length);
  // This throws, with the position.
  if (text === undefined) utf8Of(bytes, "YAML");
  return text as string;
}

/** Marks of pasted text and of templates: where they stand first, or after a colon or dash, they break the structure. */
const PASTED = /^```|(?<=^ {0,40}|[:-])\u00a0|(?<=^ {0,40}|[:-] {1,40})\{\{/m;
const MOST_SEARCHED = 4096;

/** A reader notices such a mark only by what it does to the lines around it, here those from `start` to `end`. */
export function pastedFault(bytes: Uint8Array, start: number, end: number): FormatFault | undefined {
  const from = start > 0 ? bytes.lastIndexOf(NEWLINE, start - 1) + 1 : 0;
  const lineEnd = bytes.indexOf(NEWLINE, end);
  const lines = textUpTo(bytes, from, Math.min(lineEnd < 0 ? bytes.length : lineEnd, from + MOST_SEARCHED));
  const mark = lines.search(PASTED);
  if (mark < 0) return undefined;
  return invalidYaml(bytes, from + utf8Length(lines, 0, mark), pastedMark(lines.slice(mark)) as string);
}

export function utf8Length(text: string, start: number, end: number): number {
  let length = end - start;
  for (let index = start; index < end; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0x80) length += code < 0x800 || code >> 11 === 0x1b ? 1 : 2;
  }
  return length;
}
