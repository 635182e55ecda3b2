import type { Place } from "../../../formats/problem.js";
import type { BytefoldError, Issue } from "./errors.js";
import { reported, reportOf } from "./report.js";

/** The error with another place in a text, for itself and for each issue. What `placeOf` gives no place stays as it is. */
export function movedTo(
  error: BytefoldError,
  placeOf: (fault: Pick<Issue, "path" | "line" | "column">) => Place | undefined,
): BytefoldError {
  const { code, path, cause } = error;
  const issues = error.issues.map((issue) => ({ ...issue, ...placeOf(issue) }));
  const report = { ...reportOf(error), ...placeOf(error) };
  return reported(error.constructor as typeof BytefoldError, report, { code, path, cause, issues });
}
