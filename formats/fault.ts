import { changeLimit, type Place, type Problem, wordProblem } from "./problem.js";

/** Why a format refuses its input. */
export class FormatFault extends Error {
  constructor(
    readonly code: "syntax" | "limit",
    readonly problem: Problem,
  ) {
    super(wordProblem(problem));
  }
}

export function pastLimit(limit: string, reason: string): FormatFault {
  return new FormatFault("limit", { reason, remedy: changeLimit("raise", limit) });
}

export function tooDeep(maxDepth: number, what = "input"): FormatFault {
  return pastLimit("maxDepth", `${what} nests deeper than ${maxDepth}`);
}

export function tooDeepForStack(what: string): FormatFault {
  const reason = `${what} nests deeper than the call stack allows`;
  return new FormatFault("limit", { reason, remedy: changeLimit("lower", "maxDepth") });
}

export function tooLarge(what: string, maxBytes: number): FormatFault {
  return pastLimit("maxBytes", `${what} is larger than ${maxBytes} bytes`);
}

export function tooManyValues(maxValues: number): FormatFault {
  return pastLimit("maxValues", `input holds more than ${maxValues} values`);
}

export function tooManyDigits(maxDigits: number): FormatFault {
  return pastLimit("maxDigits", `an integer has more than ${maxDigits} digits`);
}

const PASTED: readonly (readonly [RegExp, string])[] = [
  [/^```/, "a Markdown code fence is not part of the data; remove it"],
  [/^\u00a0/, "a no-break space stands where a plain space belongs"],
  [/^[\u201c\u201d]/, "curly quotes stand where straight ones belong"],
  [/^\{\{/, "{{ marks a template, as of Helm or Jinja; render it first, or put the value in quotes"],
];

/** Names what text copied from a web page, document or template brings along, if `rest` starts with such a thing. */
export function pastedMark(rest: string): string | undefined {
  return PASTED.find(([pattern]) => pattern.test(rest))?.[1];
}

/** The same fault of a limit, with its place in a text. */
export function placed(fault: unknown, text: string | Uint8Array, at: number, format: string): unknown {
  if (!(fault instanceof FormatFault)) return fault;
  return new FormatFault(fault.code, invalidText(text, at, { ...fault.problem, format }).problem);
}

export function invalidText(text: string | Uint8Array, at: number, problem: Problem): FormatFault {
  return new FormatFault("syntax", { ...problem, ...placeIn(text, at) });
}

/** The text is given as a string or as UTF-8, and `at` as an index into that. */
export function placeIn(text: string | Uint8Array, at: number): Place {
  const codeAt = (index: number): number =>
    typeof text === "string" ? text.charCodeAt(index) : (text[index] as number);
  let line = 1;
  let column = 1;
  for (let index = 0; index < at; index++) {
    const code = codeAt(index);
    if (code === 0x0a || (code === 0x0d && codeAt(index + 1) !== 0x0a)) {
      line++;
      column = 1;
    } else if (typeof text === "string" || code < 0x80) column++;
    // Columns count UTF-16 units, as editors do.
    else if (code >= 0xc0) column += code >= 0xf0 ? 2 : 1;
  }
  return { line, column };
}
