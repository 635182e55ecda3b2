import type { Lexer } from "yaml";

interface LexerState {
  readonly flowLevel: number;
  /** The least indentation of the lines that go on with the node in hand. */
  indentNext: number;
}

/** A bracket that ends its line. A map's first key must then have its colon beside it, as PyYAML also asks. */
const OPENS_LINES = /\[ *(?:#.*)?\n(?!\t)|\{ *(?:#.*)?\n(?!\t)(?=.*[:#])/y;

/**
 * Lets the lines of a flow collection stand at any indentation, as most readers do. YAML 1.2 forbids that, so it
 * is allowed only under 1.1, or where the opening bracket ends its line. The library has no option for it.
 */
export class FlowIndent {
  private readonly state: LexerState;
  private outerIndent: number | undefined;

  constructor(
    lexer: Lexer,
    private readonly text: string,
  ) {
    this.state = lexer as unknown as LexerState;
  }

  /** To be called with each lexeme, before the lexer goes on. */
  before(lexeme: string, offset: number, isOldYaml: boolean): void {
    const { state } = this;
    if (state.flowLevel > 0) return;
    if (this.outerIndent !== undefined) state.indentNext = this.outerIndent;
    this.outerIndent = undefined;
    OPENS_LINES.lastIndex = offset;
    if ((lexeme !== "[" && lexeme !== "{") || !(isOldYaml || OPENS_LINES.test(this.text))) return;
    this.outerIndent = state.indentNext;
    state.indentNext = 0;
  }
}
