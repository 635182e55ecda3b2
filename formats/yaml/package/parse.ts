import type { CST, Document, ParsedNode } from "yaml";
import { type FormatFault, invalidText, tooDeep, tooDeepForStack, tooManyValues } from "../../fault.js";
import type { ReadOptions } from "../../format.js";
import type { Remedy } from "../../problem.js";
import { CONTROL_CHARACTER } from "../../text.js";
import { DEEPEST_YAML, tooDeepForYaml } from "../depth.js";
import { yamlLibrary } from "../library.js";
import { Lexemes } from "./lexemes.js";
import type { Extent } from "./parts.js";
import { Watch } from "./watch.js";

/** The parser's stack also holds the document, the scalar in hand, and perhaps a list from the part's lead. */
const STACK_OVERHEAD = 3;
/** Empty documents may follow the one that counts. They take no memory, so nothing else would bound their time. */
const MOST_EMPTY_DOCUMENTS = 10_000;
/** The composer makes an exception for each, and only the first is of use. */
const MOST_STRAY_TOKENS = 100;

const UNCLOSED_QUOTE = "the closing quote is missing, or the string's next line must be indented more";

/** The usual typos, by the start of the package's message. */
const REMEDIES: readonly (readonly [string, string])[] = [
  ["Implicit keys of flow", "look for a missing comma or closing bracket"],
  ["Implicit", "look for a missing colon, or the space after one"],
  ["Nested mappings", "put a value that holds a colon in quotes"],
  ["Unexpected scalar at node end", "look for a stray or missing quote, here or above"],
];

export interface Excerpt extends Extent {
  readonly text: string;
  /** Makes the error for what stands from `start` to `end`. */
  fault(start: number, end: number, reason: string, remedy?: Remedy): FormatFault;
}

/** Parses a text that holds one document, and returns that document's root. */
export function parseDocument(excerpt: Excerpt, options: ReadOptions): ParsedNode | null {
  const { text, end, fault } = excerpt;
  // The library does not look for these.
  const control = text.slice(0, end).search(CONTROL_CHARACTER);
  if (control >= 0) throw fault(control, control, "a control character must be escaped, in double quotes");

  const { Composer } = yamlLibrary();
  // Scalars and duplicate keys are left to us: we need their spelling, and the library's key check is quadratic.
  const composer = new Composer({ schema: "failsafe", resolveKnownTags: false, merge: false, uniqueKeys: false });
  let first: Document.Parsed | undefined;
  let count = 0;
  const source = withOneVersion(tokens(lexemesOf(excerpt, options), options, new Watch(composer)), excerpt);
  for (const document of composer.compose(source, true, end)) {
    const [error] = document.errors;
    if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeepForStack("input");
    if (error) {
      const text = REMEDIES.find(([start]) => error.message.startsWith(start))?.[1];
      const reason = error.message.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
      throw fault(...error.pos, reason, text ? { text } : undefined);
    }
    if (first && (!isEmpty(document) || ++count > MOST_EMPTY_DOCUMENTS)) {
      const [start] = document.range;
      throw fault(start, start, "the input holds several documents", { text: "read them with loadRecords" });
    }
    first ??= document;
  }
  if (excerpt.isWhole && (!first || (isEmpty(first) && !first.directives.docStart && !first.contents?.anchor)))
    throw invalidText("", 0, { format: "YAML", reason: "the input is empty", extent: "none" });
  return first?.contents ?? null;
}

function isEmpty({ contents }: Document.Parsed): boolean {
  return (
    contents === null || (yamlLibrary().isScalar(contents) && contents.range[0] === contents.range[1] && !contents.tag)
  );
}

function* lexemesOf({ text, end, closesBrackets, fault }: Excerpt, options: ReadOptions): Generator<string> {
  const lexemes = new Lexemes(text, options.yamlVersion === "1.1");
  for (const lexeme of lexemes) {
    const { offset } = lexemes;
    if (lexemes.isUnclosedQuote(lexeme)) throw fault(offset - lexeme.length, offset - lexeme.length, UNCLOSED_QUOTE);
    yield lexeme;
    if (offset >= end && end < text.length) return yield* closesBrackets ? lexemes.closers.reverse() : [];
  }
}

/** The specification allows one %YAML directive for a document; the library takes the last. */
function* withOneVersion(source: Iterable<CST.Token>, { fault }: Excerpt): Generator<CST.Token> {
  let hasVersion = false;
  for (const token of source) {
    if (token.type === "document") hasVersion = false;
    if (token.type === "directive" && /^%YAML\s/.test(token.source)) {
      if (hasVersion) throw fault(token.offset, token.offset, "a second %YAML directive");
      hasVersion = true;
    }
    yield token;
  }
}

/** Stops at runaway nesting or size before the composer meets it. */
function* tokens(lexemes: Iterable<string>, options: ReadOptions, watch: Watch): Generator<CST.Token> {
  const { maxDepth, maxValues = Number.POSITIVE_INFINITY } = options;
  const parser = new (yamlLibrary().Parser)();
  let strays = 0;
  let marks = 0;
  for (const lexeme of lexemes) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error" && ++strays > MOST_STRAY_TOKENS) return;
    }
    watch.after(lexeme, parser.stack.at(-1));
    // A value has at most a colon and a comma to itself. The exact count is made of the nodes.
    if ((lexeme === "-" || lexeme === ":" || lexeme === ",") && ++marks > maxValues * 4) throw tooManyValues(maxValues);
    if (parser.stack.length > maxDepth + STACK_OVERHEAD) throw tooDeep(maxDepth);
    if (parser.stack.length > DEEPEST_YAML + STACK_OVERHEAD) throw tooDeepForYaml();
  }
  yield* parser.end();
}
