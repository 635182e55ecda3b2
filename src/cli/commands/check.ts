import { decodeLocated, isMisfit } from "../../core/coding/located.js";
import { Pipeline } from "../../core/coding/pipeline.js";
import type { DecodeError } from "../../core/errors/errors.js";
import { amended, wordReport } from "../../core/errors/report.js";
import { CommandError } from "../command-error.js";
import { exportedType } from "../exported-type.js";
import { type Input, withInput } from "../input.js";
import { emptyInput } from "../lookahead.js";
import { messageFor } from "../messages.js";
import type { Settings } from "../settings.js";
import { complain, oneLine, print } from "../terminal.js";
import { UsageError } from "../usage.js";

function linesOf(error: DecodeError, file: string): string[] {
  if (!isMisfit(error)) return [messageFor(amended(error, { file }))];
  const { record } = error;
  return error.issues.map(({ message, path, line, column }) =>
    wordReport({ file, record, reason: message, at: path, line, column }),
  );
}

async function checkRecords(input: Input, pipeline: Pipeline): Promise<void> {
  const { source, coding } = input;
  const stage = pipeline.stageFor(coding.format);
  let [good, bad] = [0, 0];
  const read = (bytes: Uint8Array): unknown => decodeLocated(stage, bytes);
  function onError(error: DecodeError): Promise<void> {
    bad++;
    // It stands even if the reader closes the pipe.
    process.exitCode = 1;
    return print(
      linesOf(error, source.name)
        .map((line) => `${oneLine(line)}\n`)
        .join(""),
    );
  }
  for await (const _ of input.records({ read, stage }, undefined, onError)) good++;
  if (good + bad === 0 && !coding.isLines) throw emptyInput();
  const summary = `${source.name}: ${good} good and ${bad} bad`;
  if (bad > 0) throw new CommandError([summary]);
  complain([summary]);
}

export async function check([file = "-"]: readonly string[], settings: Settings): Promise<void> {
  const [named, ...more] = settings.types;
  if (!named || more.length > 0) throw new UsageError("check takes one --type, such as ./types.js#Order");
  const type = await exportedType(named);
  return withInput(file, settings, "name", (input) =>
    checkRecords(input, new Pipeline(type, { ...settings.options, comments: input.options.comments })),
  );
}
