import { GIVE_UP } from "../../../formats/signals.js";
import type { Literal } from "../types/descriptor.js";

/** The one way in which a name or literal reaches generated source. */
export function quote(value: Literal | undefined): string {
  return JSON.stringify(value) ?? "undefined";
}

/** The source of a set of functions, and the values that they close over. */
export class Program {
  private source = "";
  private indent = "";
  private names = 0;
  private readonly constants = new Map<unknown, string>();
  private readonly functions = new Map<object, string>();
  private readonly unwritten: (() => void)[] = [];

  line(text: string): void {
    this.source += `${this.indent}${text}\n`;
  }

  block(head: string, body: () => void, end = "}"): void {
    const outer = this.indent;
    this.line(`${head} {`);
    this.indent += "  ";
    body();
    this.indent = outer;
    this.line(end);
  }

  branch(condition: string, then: () => void, otherwise: () => void): void {
    this.block(`if (${condition})`, then);
    this.block("else", otherwise);
  }

  /** Runs `body` under the condition, if there is one. */
  when(condition: string | undefined, body: () => void): void {
    if (condition === undefined) body();
    else this.block(`if (${condition})`, body);
  }

  giveUpIf(condition: string): void {
    this.line(`if (${condition}) throw GIVE_UP;`);
  }

  name(prefix: string): string {
    return prefix + this.names++;
  }

  /** Declares a variable and returns its name. */
  local(initial?: string): string {
    const name = this.name("v");
    this.line(initial === undefined ? `let ${name};` : `let ${name} = ${initial};`);
    return name;
  }

  /** The name under which generated code sees a value. */
  constant(value: unknown): string {
    const name = this.constants.get(value) ?? this.name("c");
    this.constants.set(value, name);
    return name;
  }

  call(target: unknown, ...args: string[]): string {
    return `${this.constant(target)}(${args.join(", ")})`;
  }

  /** The name of the one function for `key`. Its body is written later, so that recursion ends. */
  functionFor(key: object, parameters: string, body: () => void): string {
    let name = this.functions.get(key);
    if (!name) {
      name = this.name("f");
      this.functions.set(key, name);
      // The brackets tell V8 to compile it at once, rather than parse it now and again at its first call.
      this.unwritten.push(() => this.block(`const ${name} = (function (${parameters})`, body, "});"));
    }
    return name;
  }

  /** Returns the function named `entry`. Throws where the host forbids generated code. */
  link<F>(entry: string): F {
    for (const write of this.unwritten) write();
    const source = `"use strict";\nconst [${[...this.constants.values()]}] = constants;\n${this.source}return ${entry};`;
    return new Function("GIVE_UP", "constants", source)(GIVE_UP, [...this.constants.keys()]);
  }
}
