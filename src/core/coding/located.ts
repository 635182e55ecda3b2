import { findPlaces, hasPlaces } from "../../../formats/places/index.js";
import { DecodeError } from "../errors/errors.js";
import { movedTo } from "../errors/places.js";
import { reportOf } from "../errors/report.js";
import type { FormatStage } from "./stages/format-stage.js";

/** Whether the input was read, and did not fit its type. */
export const isMisfit = (error: unknown): error is DecodeError =>
  error instanceof DecodeError && reportOf(error).at !== undefined;

/** What a stage threw for these bytes, with the line and column of each issue if they are JSON or YAML. */
export function located(error: unknown, bytes: Uint8Array, { format, readOptions }: FormatStage): unknown {
  if (!isMisfit(error) || !hasPlaces(format)) return error;
  try {
    const placeOf = findPlaces(
      bytes,
      format,
      error.issues.map(({ path }) => path),
      readOptions,
    );
    return movedTo(error, ({ path }) => placeOf(path));
  } catch {
    // The search may run out of memory or stack, which must not hide what is wrong with the value.
    return error;
  }
}

/** Decodes as the stage does, and locates what it throws. */
export function decodeLocated(stage: FormatStage, bytes: Uint8Array): unknown {
  try {
    return stage.decode(bytes);
  } catch (error) {
    throw located(error, bytes, stage);
  }
}
