/** What would help. The command words one that has an `option` anew, for its flags. */
export interface Remedy {
  /** The advice for a program, as in "raise limits.maxDepth". */
  readonly text: string;
  readonly option?: string;
  /** What to do with the option, and the value to give it, if that is known. */
  readonly verb?: "raise" | "lower" | "pass";
  readonly value?: string;
}

/** A place in a text, both from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** What is wrong with some input, as the data from which its message is made. */
export interface Problem {
  readonly reason: string;
  readonly remedy?: Remedy | undefined;
  /** The format whose rules the input breaks. The position is worded only with it. */
  readonly format?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  readonly offset?: number | undefined;
  /** Whether the input ends too early, goes on after a whole value, or is valid but holds no value. */
  readonly extent?: "short" | "long" | "none" | undefined;
}

export function changeLimit(verb: "raise" | "lower", limit: string): Remedy {
  return { text: `${verb} limits.${limit}`, option: `limits.${limit}`, verb };
}

export function passOption(option: string, value: string | true): Remedy {
  return { text: `pass ${option}: ${JSON.stringify(value)}`, option, verb: "pass", ...(value !== true && { value }) };
}

export function wordProblem({ reason, remedy, format, line, column, offset }: Problem): string {
  const position = line === undefined ? `byte ${offset}` : `line ${line}, column ${column}`;
  return `${format ? `invalid ${format} at ${position}: ` : ""}${reason}${remedy ? `; ${remedy.text}` : ""}`;
}
