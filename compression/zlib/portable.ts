import { type DeflateOptions, deflateSync, Gunzip, gzipSync, Inflate, inflateSync, Unzlib, zlibSync } from "#fflate";
import type { Streaming } from "../chunks.js";
import { concat } from "../concat.js";
import { Cursor } from "../cursor.js";
import { smallAtOnce } from "../small.js";
import {
  type Container,
  gzipContainer,
  hasNextMember,
  noContainer,
  refuseTrailingBytes,
  zlibContainer,
} from "./containers.js";
import { zlibAmong } from "./dictionaries.js";
import { compressAsync, decompressAsync } from "./portable-async.js";
import { compressChunks, inflateChunks } from "./portable-streams.js";
import { Survey } from "./survey.js";

function decompress(container: Container, bytes: Uint8Array, maxBytes: number): Uint8Array {
  const { name, dictionary } = container;
  const input = new Cursor(name, bytes);
  const members: (() => Uint8Array)[] = [];
  let total = 0;
  do {
    container.readHeader(input, members.length === 0);
    const start = input.pos;
    const survey = new Survey(input, dictionary?.length ?? 0, maxBytes - total, maxBytes);
    const fault = survey.advance();
    if (fault) throw fault;
    const stream = bytes.subarray(start, input.pos);
    const { size } = survey;
    const verify = container.readTrailer(input);
    total += size;
    members.push(() => {
      const data = inflateSync(stream, { out: new Uint8Array(size), dictionary });
      verify(container.checksum(data), data.length);
      return data;
    });
  } while (hasNextMember(container, input));
  refuseTrailingBytes(container, input);
  // Last, so that input which inflates too far is refused without that work.
  return concat(members.map((inflate) => inflate()));
}

function through(container: Container): Streaming {
  const { name, dictionary } = container;
  const compress = { gzip: gzipSync, zlib: zlibSync, deflate: deflateSync }[name];
  return smallAtOnce({
    name,
    compress: (bytes, { level }) => compress(bytes, { level, mtime: 0, dictionary } as DeflateOptions),
    decompress: (bytes, { maxBytes }) => decompress(container, bytes, maxBytes),
    compressAsync: (bytes, { level }) => compressAsync(container, bytes, level),
    decompressAsync: (bytes, { maxBytes }) => decompressAsync(container, bytes, maxBytes),
    compressChunks: (chunks, level) => compressChunks(container, chunks, level),
    inflateChunks: (chunks) => inflateChunks(container, chunks),
  });
}

export const gzip: Streaming = through(gzipContainer);
export const zlibWithAll = (dictionaries: readonly Uint8Array[]): Streaming =>
  zlibAmong((one) => through(zlibContainer(one)), dictionaries);
export const zlib: Streaming = zlibWithAll([]);
export const deflate: Streaming = through(noContainer);

/** What the first bytes of a stream inflate to, unchecked. Throws where they are not such a stream. */
export function inflateHead(name: "gzip" | "zlib" | "deflate", head: Uint8Array): Uint8Array {
  const parts: Uint8Array[] = [];
  const Stream = { gzip: Gunzip, zlib: Unzlib, deflate: Inflate }[name];
  new Stream((part) => parts.push(part)).push(head);
  return concat(parts);
}
