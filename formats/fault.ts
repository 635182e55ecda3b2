/** Why a format refuses its input. The message is complete and reaches the user as it is. */
export class FormatFault extends Error {
  constructor(
    readonly code: "syntax" | "limit",
    message: string,
  ) {
    super(message);
  }
}

export function tooDeep(maxDepth: number): FormatFault {
  return new FormatFault("limit", `input nests deeper than ${maxDepth}; raise limits.maxDepth`);
}

export function tooLarge(what: string, maxBytes: number): FormatFault {
  return new FormatFault("limit", `${what} is larger than ${maxBytes} bytes; raise limits.maxBytes`);
}

const PASTED: readonly (readonly [RegExp, string])[] = [
  [/^```/, "a Markdown code fence is not part of the data; remove it"],
  [/^\u00a0/, "a no-break space stands where a plain space belongs"],
  [/^[\u201c\u201d]/, "curly quotes stand where straight ones belong"],
];

/** Names what text copied from a web page or document brings along, if `rest` starts with such a thing. */
export function pastedMark(rest: string): string | undefined {
  return PASTED.find(([pattern]) => pattern.test(rest))?.[1];
}

/** A fault in text, placed at the end of `textBefore`. */
export function invalidText(format: string, textBefore: string, reason: string): FormatFault {
  let line = 1;
  let lineStart = 0;
  for (let at = textBefore.indexOf("\n"); at >= 0; at = textBefore.indexOf("\n", lineStart)) {
    line++;
    lineStart = at + 1;
  }
  const column = textBefore.length - lineStart + 1;
  return new FormatFault("syntax", `invalid ${format} at line ${line}, column ${column}: ${reason}`);
}
