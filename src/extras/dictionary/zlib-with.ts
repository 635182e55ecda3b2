import { zlibWithAll } from "#zlib";
import { adler32 } from "../../../compression/checksums.js";
import type { Compression } from "../../../compression/compression.js";
import { idText } from "../../../compression/zlib/dictionaries.js";
import type { BytesLike } from "../../core/coding/bytes.js";
import { DefinitionError } from "../../core/errors/errors.js";
import { bytesOf } from "./bytes.js";

/**
 * Standard zlib with a preset dictionary, whose id stands in the header. It writes with the first dictionary, and
 * reads what was written with any of them, or with none.
 */
export function zlibWith(dictionary: BytesLike, ...older: BytesLike[]): Compression {
  const byId = new Map<number, Uint8Array>();
  for (const given of [dictionary, ...older]) {
    // A copy, since a change to the caller's bytes would change what is written under the same id.
    const bytes = bytesOf(given, "a dictionary").slice();
    if (bytes.length === 0) throw new DefinitionError("a dictionary cannot be empty");
    const id = adler32(bytes);
    if (byId.has(id) && String(byId.get(id)) !== String(bytes))
      throw new DefinitionError(
        `two different dictionaries have the id ${idText(id)}; train the new one again with another size`,
      );
    byId.set(id, bytes);
  }
  return zlibWithAll([...byId.values()]);
}
