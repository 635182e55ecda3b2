import { placeIn } from "../fault.js";
import type { Format, ReadOptions } from "../format.js";
import { json } from "../json/index.js";
import { guarded } from "../memory/guard.js";
import type { Place } from "../problem.js";
import { yaml } from "../yaml/index.js";
import { seekInJson } from "./json.js";
import { type Path, Sought } from "./sought.js";
import { seekInYaml } from "./yaml.js";

export const hasPlaces = (format: Format): boolean => format === json || format === yaml;

/** The lines and columns of offsets, in one pass over the text. */
function placesAt(text: Uint8Array, offsets: readonly number[]): Map<number, Place> {
  const places = new Map<number, Place>();
  let [from, last] = [0, { line: 1, column: 1 }];
  for (const offset of [...offsets].sort((a, b) => a - b)) {
    const { line, column } = placeIn(text.subarray(from), offset - from);
    last = { line: last.line + line - 1, column: line > 1 ? column : last.column + column - 1 };
    places.set(offset, last);
    from = offset;
  }
  return places;
}

/**
 * Reads a valid JSON or YAML text again, to tell where the value at each of the paths starts, or else the nearest one
 * around it.
 */
export function findPlaces(
  input: Uint8Array,
  format: Format,
  paths: readonly Path[],
  options: ReadOptions,
): (path: Path) => Place | undefined {
  const seek = format === json ? seekInJson : seekInYaml;
  const root = new Sought();
  for (const path of paths) root.add(path);
  const text = guarded({ run: () => seek(input, root, options) });
  const places = placesAt(
    text,
    paths.map((path) => root.offsetOf(path)),
  );
  return (path) => places.get(root.offsetOf(path));
}
