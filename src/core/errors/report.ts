import { type Problem, type Remedy, wordProblem } from "../../../formats/problem.js";
import { BytefoldError, DefinitionError, type Details, type ErrorClass, type Issue, type Path } from "./errors.js";

/** All that an error's message is made from. */
export interface Report extends Problem {
  readonly file?: string | undefined;
  /** The id of a document in a database. */
  readonly document?: string | undefined;
  readonly record?: number | undefined;
  /** The place in the value, where the message names it. */
  readonly at?: Path | undefined;
  /** Said last, in brackets. */
  readonly aside?: string | undefined;
}

const reports = new WeakMap<BytefoldError, Report>();

/** A key is input too, and may be of any length. */
const LONGEST_KEY_SHOWN = 1000;
const MOST_KEYS_SHOWN = 1000;

function renderStep(key: string | number): string {
  const shown = typeof key === "string" && key.length > LONGEST_KEY_SHOWN ? `${key.slice(0, LONGEST_KEY_SHOWN)}…` : key;
  return typeof shown === "string" && /^[A-Za-z_$][\w$]*$/.test(shown) ? `.${shown}` : `[${JSON.stringify(shown)}]`;
}

export function renderPath(path: Path): string {
  const skipped = path.length > MOST_KEYS_SHOWN ? "…" : "";
  return `$${skipped}${path.slice(-MOST_KEYS_SHOWN).map(renderStep).join("")}`;
}

export function wordReport(report: Report): string {
  const { file, document, record, at, line, column, aside } = report;
  const place = at ? ` at ${renderPath(at)}${line ? `, line ${line}, column ${column}` : ""}` : "";
  const context = [file, document && `document ${JSON.stringify(document)}`, record && `record ${record}`];
  const problem = `${wordProblem(report)}${place}${aside ? ` (${aside})` : ""}`;
  return [...context.filter(Boolean), problem].join(": ");
}

export function reportOf(error: BytefoldError): Report {
  return reports.get(error) ?? { reason: error.message };
}

/** An error whose message and fields are made from a report. */
export function reported<E extends BytefoldError>(
  Class: new (message: string, details: Details) => E,
  report: Report,
  details: Details,
): E {
  const error = new Class(wordReport(report), details);
  const { file, record, line, column, offset, remedy } = report;
  const fields = Object.entries({ file, record, line, column, offset, option: remedy?.option });
  reports.set(error, report);
  return Object.assign(error, Object.fromEntries(fields.filter(([, value]) => value !== undefined)));
}

/** Our error with more known of it, such as its file. Any other exception stays as it is. */
export function amended(error: unknown, more: Partial<Report>): unknown {
  if (!(error instanceof BytefoldError)) return error;
  return reported(error.constructor as typeof BytefoldError, { ...reportOf(error), ...more }, error);
}

export function definitionError(reason: string, path: Path): DefinitionError {
  return reported(DefinitionError, { reason, at: path }, { path });
}

/** An issue as it is found, with its remedy still apart from its message. */
export interface Finding extends Issue {
  readonly remedy?: Remedy | undefined;
}

/** One error for all that was found in a value, which is at least one thing. */
export function issuesError(Class: ErrorClass, findings: readonly Finding[], cause?: unknown): BytefoldError {
  const issues = findings.map(({ code, message, path, remedy }) => ({
    code,
    message: wordProblem({ reason: message, remedy }),
    path,
  }));
  const { code, path, message: reason, remedy } = findings[0] as Finding;
  // A path as long as the depth limit would bury the message.
  const at = remedy?.option === "limits.maxDepth" ? undefined : path;
  const aside = issues.length > 1 ? `and ${issues.length - 1} more` : undefined;
  return reported(Class, { reason, remedy, at, aside }, { code, path, issues, cause });
}
