import nodeZlib from "node:zlib";
import type { Compression } from "./compression.js";
import { concat } from "./concat.js";
import { Cursor } from "./cursor.js";
import { CompressionFault, inflatesTooFar, TRAILING_BYTES } from "./fault.js";
import { inflateWhole } from "./zlib/node-inflate.js";

interface ZstdSupport {
  zstdCompressSync(bytes: Uint8Array, options: { params: Record<number, number> }): Uint8Array;
  zstdDecompressSync(bytes: Uint8Array): unknown;
  readonly constants: { readonly ZSTD_c_compressionLevel: number; readonly ZSTD_c_checksumFlag: number };
}

function support(): ZstdSupport {
  if ("zstdCompressSync" in nodeZlib) return nodeZlib as unknown as ZstdSupport;
  throw new CompressionFault("coding", "zstd needs a node:zlib that has it; install Node 22.15 or newer");
}

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const RUN_BLOCK = 1;

/** node:zlib may stop after the first frame, or take a cut one for whole, so the frames are found here. */
function* frames(bytes: Uint8Array): Generator<Uint8Array> {
  const input = new Cursor("zstd", bytes);
  do {
    const start = input.pos;
    const magic = input.uint(4);
    if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) {
      input.skip(input.uint(4));
      continue;
    }
    input.check(magic === FRAME_MAGIC, start === 0 ? "incorrect header" : TRAILING_BYTES);
    const flags = input.uint(1);
    const isOneSegment = (flags >> 5) & 1;
    const sizeWidth = flags >> 6 ? 1 << (flags >> 6) : isOneSegment;
    input.skip(1 - isOneSegment + ((1 << (flags & 3)) >> 1) + sizeWidth);
    for (let header = 0; (header & 1) === 0; ) {
      header = input.uint(3);
      input.skip(((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3);
    }
    input.skip(flags & 4);
    yield bytes.subarray(start, input.pos);
  } while (!input.isAtEnd);
}

/** Zstandard with its checksum, through node:zlib of Node 22.15 or newer. */
export const zstd: Compression = {
  name: "zstd",
  levels: [1, 22],
  compress(bytes, { level }) {
    const { zstdCompressSync, constants } = support();
    return zstdCompressSync(bytes, {
      params: { [constants.ZSTD_c_compressionLevel]: level, [constants.ZSTD_c_checksumFlag]: 1 },
    });
  },
  decompress(bytes, { maxBytes }) {
    const { zstdDecompressSync } = support();
    const parts: Uint8Array[] = [];
    let size = 0;
    for (const frame of frames(bytes)) {
      const part = inflateWhole("zstd", zstdDecompressSync, frame, maxBytes);
      size += part.length;
      if (size > maxBytes) throw inflatesTooFar(maxBytes);
      parts.push(part);
    }
    return concat(parts);
  },
};
