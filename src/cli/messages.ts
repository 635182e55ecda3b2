import { BytefoldError } from "../core/errors/errors.js";
import { reportOf, wordReport } from "../core/errors/report.js";
import { messageOf } from "../core/errors/thrown.js";

const FLAGS: Readonly<Record<string, string>> = {
  coding: "--from",
  comments: "--comments",
  tags: "--tags",
  yamlVersion: "--yaml-version",
  "limits.maxBytes": "--max-bytes",
  "limits.maxDepth": "--max-depth",
  "limits.maxDigits": "--max-digits",
};

/** An error's message for a user of the command, whose options are flags. Advice that only a program can follow is left out. */
export function messageFor(error: unknown): string {
  const { code, path } = Object(error) as NodeJS.ErrnoException;
  if (code === "ENOENT" && path) return `no such file or folder: ${path}`;
  if (!(error instanceof BytefoldError)) return messageOf(error);
  const report = reportOf(error);
  const { option = "", verb, value } = report.remedy ?? {};
  const flag = FLAGS[option];
  return wordReport({ ...report, remedy: flag ? { text: [verb, flag, value].filter(Boolean).join(" ") } : undefined });
}
