import type { Composer, CST } from "yaml";
import { memory } from "../../memory/guard.js";

/** The most that the library takes to resolve a scalar, in bytes. It builds a quoted one character by character. */
const COST = { quotedCharacter: 34, character: 6, line: 160 };
const LONG_LEXEME = 1024;
const LEXEMES_PER_LOOK = 256;

type OnError = (source: unknown, code: string, message: string, isWarning?: boolean) => void;

const isLeaf = (token: CST.Token): boolean => !("items" in token) || token.items.length <= 1;

function costOf(lexeme: string): number {
  let lines = 0;
  for (let at = lexeme.indexOf("\n"); at >= 0; at = lexeme.indexOf("\n", at + 1)) lines++;
  return lexeme.length * (lexeme[0] === '"' ? COST.quotedCharacter : COST.character) + lines * COST.line;
}

/**
 * Keeps the library within the heap. It composes a whole document in one call and has no hook for that,
 * so some tokens get a `type` that looks at the heap when the composer comes to read it.
 */
export class Watch {
  private lexemes = 0;
  private latest: CST.Token | undefined;
  private failure: unknown;

  constructor(composer: Composer) {
    // The composer catches what we throw, and keeps an exception for each fault. Only the first is of use.
    const internals = composer as unknown as { onError: OnError };
    const record = internals.onError;
    let hasError = false;
    internals.onError = (source, code, message, isWarning) => {
      if (this.failure) throw this.failure;
      if (!isWarning && !hasError) record(source, code, message);
      hasError ||= !isWarning;
    };
  }

  /** To be called after each lexeme, with the token that it has gone into. */
  after(lexeme: string, token: CST.Token | undefined): void {
    memory.count();
    const cost = lexeme.length >= LONG_LEXEME ? costOf(lexeme) : 0;
    this.lexemes++;
    // A token that has just begun is a node of its own. The others would be looked at again and again.
    const isNew = token !== undefined && token !== this.latest;
    this.latest = token;
    if (token && (cost > 0 || (isNew && this.lexemes >= LEXEMES_PER_LOOK && isLeaf(token)))) this.lookAt(token, cost);
  }

  private lookAt(token: CST.Token, cost: number): void {
    const { type } = token;
    this.lexemes = 0;
    const get = (): string => {
      try {
        memory.count(Math.max(cost, LEXEMES_PER_LOOK * LONG_LEXEME));
        return type;
      } catch (error) {
        this.failure = error;
        throw error;
      }
    };
    Object.defineProperty(token, "type", { get, configurable: true, enumerable: true });
  }
}
