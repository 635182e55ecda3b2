import { zlibWithAll } from "#zlib";
import { adler32 } from "../../../compression/checksums.js";
import type { Compression } from "../../../compression/compression.js";
import { idText } from "../../../compression/zlib/dictionaries.js";
import type { BytesLike } from "../../core/coding/bytes.js";
import { DefinitionError } from "../../core/errors/errors.js";
import { bytesOf } from "./bytes.js";
import { PreparedDictionary } from "./prepared.js";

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
  const prepared = Array.from(byId, ([id, bytes]) => new PreparedDictionary(id, bytes));
  return withSmallMessages(zlibWithAll([...byId.values()]), prepared);
}

/**
 * A back end prepares the dictionary anew for each message, which takes longer than a small message does. It gets
 * only streams and what the prepared dictionaries leave, and so it words every error.
 */
function withSmallMessages(backEnd: Compression, prepared: readonly PreparedDictionary[]): Compression {
  const writer = prepared[0] as PreparedDictionary;
  function read(bytes: Uint8Array, maxBytes: number): Uint8Array | undefined {
    let message: Uint8Array | undefined;
    for (const reader of prepared) message ??= reader.decompress(bytes, maxBytes);
    return message;
  }
  const { compress, decompress, compressAsync = compress, decompressAsync = decompress } = backEnd;
  return {
    ...backEnd,
    compress: (bytes, options) => writer.compress(bytes, options.level) ?? compress(bytes, options),
    decompress: (bytes, options) => read(bytes, options.maxBytes) ?? decompress(bytes, options),
    compressAsync: async (bytes, options) => writer.compress(bytes, options.level) ?? compressAsync(bytes, options),
    decompressAsync: async (bytes, options) => read(bytes, options.maxBytes) ?? decompressAsync(bytes, options),
  };
}
