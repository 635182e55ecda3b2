import { adler32 } from "../checksums.js";
import type { Streaming } from "../chunks.js";
import { byHead } from "../chunks.js";
import { CompressionFault } from "../fault.js";

/** The two bytes of zlib's header, and a dictionary's id if a flag in them says so. */
const HEADER_SIZE = 6;

export const idText = (id: number): string => `0x${id.toString(16).padStart(8, "0")}`;

function dictionaryIdIn([first = 0, flags = 0, ...id]: Uint8Array): number | undefined {
  const namesOne = (first & 0x8f) === 8 && (first * 256 + flags) % 31 === 0 && flags & 0x20 && id.length === 4;
  return namesOne ? id.reduce((sum, byte) => sum * 256 + byte, 0) : undefined;
}

/**
 * zlib that writes with the first dictionary, if there is any, and reads with the one that a stream names.
 * fflate does not look at that name, and Node does not tell it.
 */
export function zlibAmong(
  make: (dictionary?: Uint8Array) => Streaming,
  dictionaries: readonly Uint8Array[],
): Streaming {
  const plain = make();
  const byId = new Map(dictionaries.map((dictionary) => [adler32(dictionary), make(dictionary)]));
  const [writer = plain] = byId.values();
  function readerOf(bytes: Uint8Array): Streaming {
    const id = (bytes[1] ?? 0) & 0x20 ? dictionaryIdIn(bytes.subarray(0, HEADER_SIZE)) : undefined;
    const reader = id === undefined ? plain : byId.get(id);
    if (reader) return reader;
    const given = byId.size > 0 ? `, not ${[...byId.keys()].map(idText).join(" or ")}` : "";
    const remedy = { text: "pass it to zlibWith of bytefold/dictionary" };
    throw new CompressionFault(
      "corrupt",
      `the zlib data needs the dictionary with the id ${idText(id as number)}${given}`,
      undefined,
      remedy,
    );
  }
  const isEnough = (head: Uint8Array): boolean => head.length >= ((head[1] ?? 0x20) & 0x20 ? HEADER_SIZE : 2);
  return {
    ...writer,
    suitsSmallInput: byId.size > 0,
    decompress: (bytes, options) => readerOf(bytes).decompress(bytes, options),
    decompressAsync: async (bytes, options) =>
      readerOf(bytes).decompressAsync?.(bytes, options) as PromiseLike<Uint8Array>,
    inflateChunks: (chunks) => byHead(chunks, isEnough, (head, all) => readerOf(head).inflateChunks(all)),
  };
}
