import { readWith } from "../bytes/reader.js";
import type { ReadOptions } from "../format.js";
import { withoutComments } from "../json/comments.js";
import { type JsonReader, jsonReaders } from "../json/reader.js";
import { utf8Of } from "../text.js";
import type { Sought } from "./sought.js";

function seek(reader: JsonReader, sought: Sought | undefined, depth: number): void {
  const kind = reader.kind();
  sought?.standsAt(reader.pos);
  if (sought && kind === "array") {
    for (let more = reader.openList(), index = 0; more > 0; more = reader.nextItem())
      seek(reader, sought.part(index++), depth + 1);
  } else if (sought && kind === "object") {
    for (let more = reader.openMap(); more > 0; more = reader.nextEntry()) {
      const key = reader.key();
      reader.toValue();
      seek(reader, sought.part(key), depth + 1);
    }
  } else reader.skip(depth);
}

/** Finds the values in one pass, and returns the text that their offsets are in. */
export function seekInJson(input: Uint8Array, root: Sought, options: ReadOptions): Uint8Array {
  const text = utf8Of(input, "JSON");
  readWith(jsonReaders, (reader) => seek(reader, root, 0), options.comments ? withoutComments(text) : text, options);
  return text;
}
