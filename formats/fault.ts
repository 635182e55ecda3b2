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
