import type { Compression } from "../compression.js";
import { concat } from "../concat.js";
import { corrupt, inflatesTooFar } from "../fault.js";
import { loadPeer } from "../peer.js";
import { readStreams, streamWithChecksum } from "./container.js";

interface Lzma {
  readonly xz: { compressSync(bytes: Uint8Array): Uint8Array; decompressSync(bytes: Uint8Array): Uint8Array };
}

const library = (): Lzma["xz"] => loadPeer<Lzma>("xz", "@napi-rs/lzma").xz;

/** The xz container, with a CRC-32. Needs the package `@napi-rs/lzma`, which has no `level`. */
export const xz: Compression = {
  name: "xz",
  compress(bytes) {
    const unchecked = library().compressSync(bytes);
    const blocks = readStreams(unchecked)[0]?.blocks;
    return blocks?.length === 1 ? streamWithChecksum(blocks[0] as Uint8Array, bytes) : unchecked;
  },
  decompress(bytes, { maxBytes }) {
    const { decompressSync } = library();
    const streams = readStreams(bytes);
    if (streams.reduce((total, { size }) => total + size, 0) > maxBytes) throw inflatesTooFar(maxBytes);
    try {
      return concat(streams.map((stream) => decompressSync(stream.bytes)));
    } catch (error) {
      throw corrupt("xz", error);
    }
  },
};
