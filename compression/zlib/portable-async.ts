import { type Chunks, joined, slicesOf } from "../chunks.js";
import { Gathered } from "../concat.js";
import { Pace } from "../pace.js";
import type { Container } from "./containers.js";
import { compressChunks, inflateChunks } from "./portable-streams.js";

const SLICE = 64 * 1024;

/** Lets the event loop run whenever the work on these chunks has taken a while. */
async function* withPauses(chunks: Chunks | Iterable<Uint8Array>): Chunks {
  const pace = new Pace();
  for await (const chunk of chunks) {
    yield chunk;
    if (pace.isDue(SLICE)) await pace.pause();
  }
}

const WEB_NAMES = { gzip: "gzip", zlib: "deflate", deflate: "deflate-raw" } as const;
/** Compression Streams take neither a level nor a dictionary. */
const WEB_LEVEL = 6;

async function throughHost({ name }: Container, slices: Chunks): Promise<Uint8Array> {
  const { readable, writable } = new CompressionStream(WEB_NAMES[name]);
  const writer = writable.getWriter();
  const write = async (): Promise<void> => {
    for await (const slice of slices) await writer.write(slice);
    await writer.close();
  };
  const [output] = await Promise.all([new Response(readable).arrayBuffer(), write()]);
  return new Uint8Array(output);
}

export function compressAsync(container: Container, bytes: Uint8Array, level: number): Promise<Uint8Array> {
  // Browsers run Compression Streams on the caller's thread, so they too get slices.
  const slices = (): Chunks => withPauses(slicesOf(bytes, SLICE));
  const throughFflate = (): Promise<Uint8Array> => joined(compressChunks(container, slices(), level));
  // A host may lack the streams, one of their formats, or something that they rely on.
  return level === WEB_LEVEL && !container.dictionary
    ? throughHost(container, slices()).catch(throughFflate)
    : throughFflate();
}

/** Not a DecompressionStream: hosts differ on trailing bytes and on gzip's further members, and we may not. */
export function decompressAsync(container: Container, bytes: Uint8Array, maxBytes: number): Promise<Uint8Array> {
  return joined(withPauses(inflateChunks(container, withPauses([bytes]))), new Gathered(maxBytes));
}
