import { yamlLibrary } from "../library.js";

/** The lexer's documented signals, which are not in the text. Importing them would bring in all of the package's `CST`. */
const [DOCUMENT, FLOW_END, SCALAR] = ["\x02", "\x18", "\x1f"];

/** A bracket that ends its line. A map's first key must then have its colon beside it, as PyYAML also asks. */
const OPENS_LINES = /\[ *(?:#.*)?\n(?!\t)|\{ *(?:#.*)?\n(?!\t)(?=.*[:#])/y;

/**
 * Whether the lines of the flow collection at `offset` may stand at any indentation, as most readers allow.
 * YAML 1.2 forbids that, so it needs this sign, or YAML 1.1.
 */
export function opensLines(text: string, offset: number): boolean {
  OPENS_LINES.lastIndex = offset;
  return OPENS_LINES.test(text);
}

/** The package's lexemes, and where they have got to. */
export class Lexemes {
  /** Where the next one starts. */
  offset = 0;
  /** The brackets that would close what is open. */
  readonly closers: string[] = [];
  /** Whether the last one is the text of a plain or block scalar, whatever it looks like. */
  isText = false;
  /** Whether the directives are over. */
  hasContent = false;

  constructor(
    private readonly text: string,
    private readonly isOldYaml: boolean,
  ) {}

  isUnclosedQuote(lexeme: string): boolean {
    return !this.isText && /^["']/.test(lexeme) && (lexeme.length === 1 || lexeme.at(-1) !== lexeme[0]);
  }

  *[Symbol.iterator](): Generator<string> {
    const { Lexer } = yamlLibrary();
    const { closers } = this;
    let source = new Lexer().lex(this.text);
    let previous = "";
    for (let step = source.next(); !step.done; step = source.next()) {
      let lexeme = step.value;
      this.isText = previous === SCALAR;
      if (closers.length === 0 && this.isFreeOfIndentation(lexeme)) {
        // At a document's root the lexer asks for no indentation, so a new one goes on from here.
        source = new Lexer().lex(this.text.slice(this.offset));
        source.next();
        lexeme = source.next().value as string;
      }
      previous = lexeme;
      if (this.isText) this.offset += lexeme.length;
      else if (lexeme === FLOW_END) closers.length = 0;
      else if (lexeme === DOCUMENT) this.hasContent = true;
      else if (lexeme !== SCALAR) this.pass(lexeme);
      yield lexeme;
    }
  }

  private pass(lexeme: string): void {
    this.offset += lexeme.length;
    if (lexeme === "...") this.hasContent = false;
    if (lexeme === "[" || lexeme === "{") this.closers.push(lexeme === "[" ? "]" : "}");
    else if (lexeme === "]" || lexeme === "}") this.closers.pop();
  }

  private isFreeOfIndentation(lexeme: string): boolean {
    if (this.isText || (lexeme !== "[" && lexeme !== "{")) return this.isOldYaml && this.isUnclosedQuote(lexeme);
    return this.isOldYaml || opensLines(this.text, this.offset);
  }
}
