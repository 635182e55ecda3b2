import type { CST, Document, ParsedNode, YAMLError } from "yaml";
import { type FormatFault, invalidText, pastedMark, tooDeep, tooDeepForStack, tooManyValues } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { CONTROL_CHARACTER } from "../text.js";
import { DEEPEST_YAML, tooDeepForYaml } from "./depth.js";
import { FlowIndent } from "./flow-indent.js";
import { yamlLibrary } from "./library.js";
import { Watch } from "./watch.js";

/** The parser's stack also holds the document and the scalar in hand. */
const STACK_OVERHEAD = 2;
/** Empty documents may follow the one that counts. They take no memory, so nothing else would bound their time. */
const MOST_EMPTY_DOCUMENTS = 10_000;
/** The composer makes an exception for each, and only the first is of use. */
const MOST_STRAY_TOKENS = 100;

/** Parses a text that holds one document, and returns that document's root. */
export function parseDocument(text: string, options: ReadOptions): ParsedNode | null {
  const fail = (at: number, reason: string): FormatFault => invalidText(text, at, { format: "YAML", reason });
  // The library does not look for these.
  const control = text.search(CONTROL_CHARACTER);
  if (control >= 0) throw fail(control, "a control character must be escaped, in double quotes");

  const { Composer } = yamlLibrary();
  // Scalars and duplicate keys are left to us: we need their spelling, and the library's key check is quadratic.
  const composer = new Composer({ schema: "failsafe", resolveKnownTags: false, merge: false, uniqueKeys: false });
  let first: Document.Parsed | undefined;
  let count = 0;
  const source = withOneVersion(tokens(text, options, new Watch(composer)), fail);
  for (const document of composer.compose(source, true, text.length)) {
    const [error] = document.errors;
    if (error?.code === "RESOURCE_EXHAUSTION") {
      throw tooDeepForStack("input");
    }
    if (error) throw fail(...causeOf(error, text));
    if (first && (!isEmpty(document) || ++count > MOST_EMPTY_DOCUMENTS)) {
      const problem = { reason: "the input holds several documents", remedy: { text: "read them with loadRecords" } };
      throw invalidText(text, document.range[0], { format: "YAML", ...problem });
    }
    first ??= document;
  }
  if (!first || (isEmpty(first) && !first.directives.docStart)) throw fail(0, "the input is empty");
  return first.contents;
}

/** Marks of pasted text and of templates: where they stand first, or after a colon or dash, they break the structure. */
const PASTED = /^```|(?<=^ {0,40}|[:-])\u00a0|(?<=^ {0,40}|[:-] {1,40})\{\{/m;

/** The version that a directive at the start of the text names. */
export function statedVersion(text: string): "1.1" | "1.2" | undefined {
  // Whatever else starts a line, but a comment or another directive, ends the search.
  return /^(?:%YAML[ \t]+(1\.[12])(?!\S)|[ \t]*[^\s#%])/m.exec(text)?.[1] as "1.1" | "1.2" | undefined;
}

/** The parser notices such a mark only by what it does to the lines around it. */
function causeOf({ pos: [start, end], message }: YAMLError, text: string): [at: number, reason: string] {
  const from = text.lastIndexOf("\n", start) + 1;
  const lineEnd = text.indexOf("\n", end);
  const mark = text.slice(from, lineEnd < 0 ? undefined : lineEnd).search(PASTED);
  if (mark >= 0) return [from + mark, pastedMark(text.slice(from + mark)) as string];
  return [start, message.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase())];
}

function isEmpty({ contents }: Document.Parsed): boolean {
  return (
    contents === null || (yamlLibrary().isScalar(contents) && contents.range[0] === contents.range[1] && !contents.tag)
  );
}

/** The specification allows one %YAML directive for a document; the library takes the last. */
function* withOneVersion(
  source: Iterable<CST.Token>,
  fail: (at: number, reason: string) => Error,
): Generator<CST.Token> {
  let hasVersion = false;
  for (const token of source) {
    if (token.type === "document") hasVersion = false;
    if (token.type === "directive" && /^%YAML\s/.test(token.source)) {
      if (hasVersion) throw fail(token.offset, "a second %YAML directive");
      hasVersion = true;
    }
    yield token;
  }
}

/** Stops at runaway nesting or size before the composer meets it. */
function* tokens(text: string, options: ReadOptions, watch: Watch): Generator<CST.Token> {
  const { maxDepth, maxValues = Number.POSITIVE_INFINITY } = options;
  const { Lexer, Parser } = yamlLibrary();
  const parser = new Parser();
  let strays = 0;
  let marks = 0;
  const lexer = new Lexer();
  const flowIndent = new FlowIndent(lexer, text);
  for (const lexeme of lexer.lex(text)) {
    flowIndent.before(lexeme, parser.offset, options.yamlVersion === "1.1");
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error" && ++strays > MOST_STRAY_TOKENS) return;
    }
    watch.after(lexeme, parser.stack.at(-1));
    // A value has at most a colon and a comma to itself. The exact count is made of the tree.
    if ((lexeme === "-" || lexeme === ":" || lexeme === ",") && ++marks > maxValues * 4) throw tooManyValues(maxValues);
    if (parser.stack.length > maxDepth + STACK_OVERHEAD) throw tooDeep(maxDepth);
    if (parser.stack.length > DEEPEST_YAML + STACK_OVERHEAD) throw tooDeepForYaml();
  }
  yield* parser.end();
}
