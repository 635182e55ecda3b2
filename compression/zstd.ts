import nodeZlib from "node:zlib";
import type { Chunks, Streaming } from "./chunks.js";
import type { Compression } from "./compression.js";
import { Gathered } from "./concat.js";
import { CompressionFault, corrupt } from "./fault.js";
import { type AsyncCall, Inflater, later, type SyncCall } from "./zlib/node-calls.js";
import { compressThrough, Pump, type ZlibStream } from "./zlib/node-streams.js";
import { Frames } from "./zstd-frames.js";

interface ZstdSupport {
  readonly zstdCompressSync: SyncCall;
  readonly zstdCompress: AsyncCall;
  readonly zstdDecompressSync: SyncCall;
  readonly zstdDecompress: AsyncCall;
  createZstdCompress(options: object): ZlibStream;
  createZstdDecompress(): ZlibStream;
  readonly constants: Readonly<Record<"ZSTD_c_compressionLevel" | "ZSTD_c_checksumFlag" | "ZSTD_e_flush", number>>;
}

function support(): ZstdSupport {
  if ("zstdCompressSync" in nodeZlib) return nodeZlib as unknown as ZstdSupport;
  throw new CompressionFault("coding", "zstd needs a node:zlib that has it; install Node 22.15 or newer");
}

function settings(level: number): object {
  const { constants } = support();
  return { params: { [constants.ZSTD_c_compressionLevel]: level, [constants.ZSTD_c_checksumFlag]: 1 } };
}

const newInflater = (): Inflater => new Inflater("zstd", support().zstdDecompressSync, support().zstdDecompress);

function framesOf(bytes: Uint8Array): Uint8Array[] {
  const frames = new Frames();
  const parts = Array.from(frames.cut(bytes), ({ part }) => part);
  frames.end();
  return parts;
}

async function* inflateChunks(chunks: Chunks): Chunks {
  const { createZstdDecompress } = support();
  const frames = new Frames();
  let pump: Pump | undefined;
  try {
    for await (const chunk of chunks) {
      for (const { part, endsFrame } of frames.cut(chunk)) {
        pump ??= new Pump(createZstdDecompress(), (error) => corrupt("zstd", error));
        yield* pump.write(part);
        if (!endsFrame) continue;
        pump.stream.destroy();
        pump = undefined;
      }
    }
    frames.end();
  } finally {
    pump?.stream.destroy();
  }
}

const streaming: Streaming = {
  name: "zstd",
  levels: [1, 22],
  compress: (bytes, { level }) => support().zstdCompressSync(bytes, settings(level)) as Uint8Array,
  compressAsync: async (bytes, { level }) => later(support().zstdCompress, bytes, settings(level)),
  decompress(bytes, { maxBytes }) {
    const [inflater, output] = [newInflater(), new Gathered(maxBytes)];
    for (const frame of framesOf(bytes)) output.add(inflater.now(frame, maxBytes));
    return output.whole();
  },
  async decompressAsync(bytes, { maxBytes }) {
    const [inflater, output] = [newInflater(), new Gathered(maxBytes)];
    for (const frame of framesOf(bytes)) output.add(await inflater.later(frame, maxBytes));
    return output.whole();
  },
  compressChunks: (chunks, level) =>
    compressThrough(() => support().createZstdCompress(settings(level)), support().constants.ZSTD_e_flush, chunks),
  inflateChunks,
};

/** Zstandard with its checksum, through node:zlib of Node 22.15 or newer. */
export const zstd: Compression = streaming;
