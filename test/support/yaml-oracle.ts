// What the yaml package writes with our rules for scalars. Our own writer must give the same bytes.
import { Document, type ScalarTag } from "yaml";
import { stringifyString } from "yaml/util";
import { toBase64 } from "../../formats/bytes/base64.js";
import { numberText, unicodeEscape } from "../../formats/text.js";
import { isBytes, type Tree } from "../../formats/tree.js";
import { OLD_BOOLEAN, resolvePlain } from "../../formats/yaml/scalars.js";

/** Integers, floats, base-60 numbers and timestamps, as loosely as readers of either version take them. */
const NUMBER_LIKE = [
  /^[-+]?0[box][\da-fA-F_]+$/,
  /^[-+]?(?:\d[\d_]*(?::[0-5]?\d)*(?:\.[\d_]*)?|\.[\d_]*)(?:[eE][-+]?\d+)?$/,
  /^\d{4}-\d\d?-\d\d?(?:$|(?:[Tt]|\s+)\d\d?:\d\d?:\d)/,
  /^[-+]?\.?[eE][-+]?\d+$/,
];

/** Psych's words, symbols, times and numbers with commas. */
const TYPED_IN_RUBY = [
  /^(?:null|true|false|yes|[-+]?\.inf|\.nan)$/iu,
  /^:./,
  /^-\d{4}-\d\d?-\d\d?(?:[Tt]|\s+)\d\d?:\d\d?:\d/,
  /^[-+]?(?:0[box][\da-fA-F_,]+|\d[\d_,]*(?:\.\d*(?:[eE][-+]\d+)?)?)$/,
];

/** Whether some YAML 1.1 or 1.2 reader would take the text, unquoted, for something other than a string. */
function looksTyped(text: string): boolean {
  if (text === "=" || text === "<<" || OLD_BOOLEAN.test(text)) return true;
  return (
    [...NUMBER_LIKE, ...TYPED_IN_RUBY].some((pattern) => pattern.test(text)) ||
    typeof resolvePlain(text, {}) !== "string"
  );
}

/** What JSON leaves bare, but YAML forbids, drops or (in 1.1) takes for line breaks; and what reorders text. */
const UNPRINTABLE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: only an escape keeps these
const NEEDS_ESCAPE = /[\x00-\x09\x0b-\x1f\p{Surrogate}]/u;
/** A literal block keeps text exactly unless it starts with white space or a line ends in a space. */
const UNSAFE_IN_BLOCK = /^\s| \n| $/;
const DOCUMENT_MARKER = /^(?:%|---|\.\.\.)/m;

function quote(text: string): string {
  return JSON.stringify(text).replace(UNPRINTABLE, unicodeEscape);
}

const stringTag: ScalarTag = {
  tag: "tag:yaml.org,2002:str",
  default: true,
  identify: (value) => typeof value === "string",
  resolve: (text) => text,
  stringify(item, context, onComment, onChompKeep) {
    const text = item.value as string;
    if (text === "<<" && context.implicitKey) return '!!str "<<"';
    const unsafe = text.includes("\n")
      ? context.implicitKey || context.indent === "" || UNSAFE_IN_BLOCK.test(text)
      : looksTyped(text) || DOCUMENT_MARKER.test(text);
    if (unsafe || NEEDS_ESCAPE.test(text) || text.search(UNPRINTABLE) >= 0) return quote(text);
    return stringifyString(item, context, onComment, onChompKeep);
  },
};

function floatText(value: number): string {
  if (Number.isNaN(value)) return ".nan";
  if (!Number.isFinite(value)) return value > 0 ? ".inf" : "-.inf";
  // YAML 1.1 wants a point before an exponent.
  return numberText(value).replace(/^(-?\d)e/, "$1.0e");
}

const otherScalarTag: ScalarTag = {
  tag: "!scalar",
  default: true,
  identify: (value) => value === null || isBytes(value) || (typeof value !== "object" && typeof value !== "string"),
  resolve: (text) => text,
  stringify({ value }) {
    if (isBytes(value)) return `!!binary ${toBase64(value) || '""'}`;
    return typeof value === "number" ? floatText(value) : String(value);
  },
};

export function writeWithLibrary(tree: Tree): string {
  const document = new Document(tree, {
    schema: "failsafe",
    customTags: (tags) => [
      stringTag,
      otherScalarTag,
      ...tags.filter((tag) => typeof tag === "object" && tag.collection),
    ],
    aliasDuplicateObjects: false,
  });
  return document.toString({ lineWidth: 0, blockQuote: "literal", doubleQuotedAsJSON: true });
}
