import { type BytefoldError, EncodeError, type ErrorCode, type Path } from "../../core/errors/errors.js";
import { issuesError } from "../../core/errors/report.js";
import { messageOf } from "../../core/errors/thrown.js";

/** The source does not fit the query or scheme. */
export function failure(code: ErrorCode, message: string, path: Path, cause?: unknown): BytefoldError {
  return issuesError(EncodeError, [{ code, message, path }], cause);
}

/** Runs a getter, hook or function of the user's, so that its exception gets a path. */
export function guarded<T>(path: Path, run: () => T): T {
  try {
    return run();
  } catch (error) {
    throw failure("custom", messageOf(error), path, error);
  }
}
