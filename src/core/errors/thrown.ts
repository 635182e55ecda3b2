// Anything can be thrown, by the runtime or by code of the user's.

export function messageOf(error: unknown): string {
  const message = typeof error === "string" ? error : (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === "string" ? message : "an exception without a message";
}

/** Each runtime has its own error. No regular expression here: compiling one on a full stack crashes V8. */
export function isStackOverflow(error: unknown): boolean {
  const message = messageOf(error);
  return message.includes("call stack size") || message.includes("too much recursion");
}
