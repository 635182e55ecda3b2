import { numberText, unicodeEscape } from "../text.js";

// How a string is written, so that YAML 1.1 and 1.2 both read it back as it is.

/** The specification's bound, in characters, on a key without a `?` before it. */
export const LONGEST_KEY = 1024;

/** What JSON leaves bare, but YAML forbids, drops or (in 1.1) takes for line breaks; and what reorders text. */
const UNPRINTABLE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: only an escape keeps these
const NEEDS_ESCAPE = /[\x00-\x09\x0b-\x1f\p{Surrogate}]/u;
/** A literal block keeps text exactly unless it starts with white space or a line ends in a space. */
const UNSAFE_IN_BLOCK = /^\s| \n| $/;
/** What would be taken for structure if it stood bare. */
const STRUCTURE = /^[ ,[\]{}#&*!|>'"%@`]|^[?-](?: |$)|: | #|[ :]$/;

/** What some reader of either version takes for another thing than a string, or for the edge of a document. */
const TYPED = new RegExp(
  `^(?:${[
    /(?:|~|=|<<)$/,
    /[-+]?0[box][\da-fA-F_,]+$/,
    /[-+]?(?:\d[\d_]*(?::[0-5]?\d)*(?:\.[\d_]*)?|\.[\d_]*)(?:[eE][-+]?\d+)?$/,
    /[-+]?[eE][-+]?\d+$/,
    /\d{4}-\d\d?-\d\d?$|-?\d{4}-\d\d?-\d\d?(?:[Tt]|\s+)\d\d?:\d\d?:\d/,
    // Ruby has symbols, and numbers with commas.
    /:./,
    /[-+]?\d[\d_,]*(?:\.\d*(?:[eE][-+]\d+)?)?$/,
    /%|---|\.\.\./,
  ]
    .map(({ source }) => source)
    .join("|")})`,
);

/** Ruby takes these in any case. */
const TYPED_WORD = /^(?:null|true|false|y|n|yes|no|on|off|[-+]?\.inf|\.nan)$/iu;

const looksTyped = (text: string): boolean => TYPED.test(text) || TYPED_WORD.test(text);

/** Whether text that holds nothing to escape and no `: ` or ` #` may stand bare, as far as its start goes. */
export function startsPlainly(text: string): boolean {
  const first = text.charCodeAt(0) | 0x20;
  if (first >= 0x61 && first <= 0x7a && first !== 0x65 && text.length > 5) return true;
  return !looksTyped(text) && !STRUCTURE.test(text);
}

/** The text of a string on one line, or undefined where it is written as a block. */
export function inlineText(text: string, mayBeBlock: boolean): string | undefined {
  const hasLines = text.includes("\n");
  const isUnsafe = hasLines ? !mayBeBlock || UNSAFE_IN_BLOCK.test(text) : looksTyped(text);
  if (isUnsafe || NEEDS_ESCAPE.test(text) || text.search(UNPRINTABLE) >= 0) {
    return JSON.stringify(text).replace(UNPRINTABLE, unicodeEscape);
  }
  if (hasLines) return undefined;
  if (!STRUCTURE.test(text)) return text;
  return text.includes('"') && !text.includes("'") ? `'${text}'` : JSON.stringify(text);
}

/** The text of a key that cannot stand bare. Ruby merges at `<<` even in quotes. */
export const keyText = (key: string): string => (key === "<<" ? '!!str "<<"' : (inlineText(key, false) as string));

/** A literal block, without the end of its last line. */
export function blockText(text: string, indent: number): string {
  const chomping = !text.endsWith("\n") ? "-" : text.endsWith("\n\n") ? "+" : "";
  const lines = chomping === "-" ? text : text.slice(0, -1);
  return `|${chomping}${`\n${lines}`.replace(/\n(?=[^\n])/g, `\n${" ".repeat(indent)}`)}`;
}

export function floatText(value: number): string {
  if (Number.isNaN(value)) return ".nan";
  if (!Number.isFinite(value)) return value > 0 ? ".inf" : "-.inf";
  // YAML 1.1 wants a point before an exponent.
  return numberText(value).replace(/^(-?\d)e/, "$1.0e");
}

/** A tag as it is written, with no directive to explain it. */
export function tagText(tag: string): string {
  const short = tag.replace("tag:yaml.org,2002:", "!!");
  return /^!!?[\w.:/-]+$/.test(short) ? short : `!<${encodeURI(tag)}>`;
}
