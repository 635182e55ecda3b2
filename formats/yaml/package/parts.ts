import type { YAMLMap, YAMLSeq } from "yaml";
import { Lexemes } from "./lexemes.js";

export type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;

/** A part of the input for the yaml package to read, as a document of its own. */
export interface Part {
  /** Stands before the part, in place of what the input has there. */
  readonly lead: string;
  /** Whether the part has ended with the lexeme that has just come. */
  endsAfter(lexeme: string, text: string, lexemes: Lexemes): boolean;
  /** For an entry, takes away what the lead has added to the document. */
  entriesIn?(root: Collection): Collection;
}

export const WHOLE: Part = { lead: "", endsAfter: () => false };

/** What follows a document's root. */
export const TAIL: Part = { ...WHOLE, lead: '""\n' };

const CONTENT_OF_LINE = /( *)(?:([-:][ \t\n]|[-:]$)|[^ \t\n#])/y;

/** One entry of a block list or map. A map gets an entry before it, so that a lone word is an error. */
export function blockEntry(column: number, isMap: boolean): Part {
  const indentation = " ".repeat(column);
  return {
    lead: isMap ? `${indentation}k: ""\n${indentation}` : indentation,
    endsAfter(_, text, { closers, offset }) {
      if (closers.length > 0 || text[offset - 1] !== "\n") return false;
      CONTENT_OF_LINE.lastIndex = offset;
      const [, spaces, mark] = CONTENT_OF_LINE.exec(text) ?? [];
      return spaces !== undefined && spaces.length < column + (isMap && mark ? 0 : 1);
    },
    entriesIn(root) {
      if (isMap) root.items.shift();
      return root;
    },
  };
}

const CLOSER = /(?:[ \t\n]|#.*\n)*[\]}]/y;

/** One item of a flow collection whose lines need that indentation, with its comma. */
export function flowItem(opening: string, leastIndent: number): Part {
  return {
    lead: leastIndent > 0 ? `${" ".repeat(leastIndent - 1)}- ${opening}` : opening,
    endsAfter(lexeme, text, { closers, offset }) {
      CLOSER.lastIndex = offset;
      return closers.length === 1 && (lexeme === "," || (/^[^ \t\n#]/.test(lexeme) && CLOSER.test(text)));
    },
    entriesIn: (root) => (leastIndent > 0 ? (root.items[0] as Collection) : root),
  };
}

/** What a lexeme is may depend on so many characters after it. */
const LOOKAHEAD = 8;

export interface Extent {
  readonly end: number;
  /** If not, the part goes on, but what stands before `end` is valid by itself unless the part is not. */
  readonly isWhole: boolean;
  /** Whether the brackets that are open at `end` are open only because the text is cut there. */
  readonly closesBrackets: boolean;
}

/** How far a part reaches in a text that starts with its lead, and that ends where the input does if `isLast`. */
export function extentOf(part: Part, text: string, isLast: boolean, isOldYaml: boolean): Extent {
  const lexemes = new Lexemes(text, isOldYaml);
  let end = 0;
  for (const lexeme of lexemes) {
    const { offset } = lexemes;
    if (!isLast && offset > text.length - LOOKAHEAD) break;
    if (offset <= part.lead.length) continue;
    if (part.endsAfter(lexeme, text, lexemes))
      return { end: offset, isWhole: true, closesBrackets: lexemes.closers.length > 0 };
    if (!lexemes.isText && lexemes.hasContent && /^[-?:,[{\n]$/.test(lexeme)) end = offset;
  }
  return { end: isLast ? text.length : end, isWhole: isLast, closesBrackets: !isLast };
}
