import * as node from "node:zlib";
import { crc32 } from "../checksums.js";
import type { Compression } from "../compression.js";
import { concat } from "../concat.js";
import { type AsyncCall, later } from "./node-calls.js";

const BLOCK = 512 * 1024;
/** How far back deflate looks. Each block is given that much of the one before. */
const WINDOW = 32 * 1024;
/** Node's pool has four threads, and files and DNS need one too. */
const THREADS = 3;
/** A cut between blocks costs up to some 150 bytes, which is more than 1% of a block that shrinks below this. */
const LEAST_DEFLATED = 16 * 1024;
/** Node has its own, which is several times as quick, from 20.15. */
const checksumOf = (node as Partial<typeof node>).crc32 ?? crc32;

/** Every block but the last ends on a whole byte and leaves the stream open, so together they are one stream. */
function deflateBlock(bytes: Uint8Array, start: number, level: number): Promise<Uint8Array> {
  return later(node.deflateRaw as AsyncCall, bytes.subarray(start, start + BLOCK), {
    level,
    chunkSize: BLOCK,
    dictionary: start > 0 ? bytes.subarray(start - WINDOW, start) : undefined,
    finishFlush: start + BLOCK < bytes.length ? node.constants.Z_SYNC_FLUSH : node.constants.Z_FINISH,
  });
}

async function deflateBlocks(bytes: Uint8Array, level: number): Promise<[blocks: Uint8Array[], checksum: number]> {
  const blocks: Uint8Array[] = [];
  let [next, checksum] = [0, 0];
  async function work(): Promise<void> {
    while (next * BLOCK < bytes.length) {
      const index = next++;
      const deflating = deflateBlock(bytes, index * BLOCK, level);
      checksum = checksumOf(bytes.subarray(index * BLOCK, (index + 1) * BLOCK), checksum);
      blocks[index] = await deflating;
    }
  }
  await Promise.all(Array.from({ length: THREADS }, work));
  return [blocks, checksum];
}

/** A gzip that deflates a large input on several threads. The result is one standard member, at most 1% larger. */
export function gzipInBlocks(gzip: Compression): Compression {
  const whole = gzip.compressAsync ?? gzip.compress;
  return {
    ...gzip,
    async compressAsync(bytes, { level }) {
      if (bytes.length < 2 * BLOCK) return whole(bytes, { level });
      const [blocks, checksum] = await deflateBlocks(bytes, level);
      const size = blocks.reduce((sum, block) => sum + block.length, 0);
      if (size < blocks.length * LEAST_DEFLATED) return whole(bytes, { level });
      const header = gzip.compress(new Uint8Array(0), { level }).subarray(0, 10);
      const trailer = Buffer.alloc(8);
      trailer.writeUInt32LE(checksum);
      trailer.writeUInt32LE(bytes.length % 2 ** 32, 4);
      return concat([header, ...blocks, trailer]);
    },
  };
}
