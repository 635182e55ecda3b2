/** Several reasons why a command fails, each of which gets a line. */
export class CommandError extends Error {
  constructor(readonly problems: readonly string[]) {
    super(problems.join("\n"));
  }
}
