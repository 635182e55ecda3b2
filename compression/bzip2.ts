import type { Compression } from "./compression.js";
import { Cursor } from "./cursor.js";
import { corrupt, inflatesTooFar } from "./fault.js";
import { loadPeer } from "./peer.js";

const INSTALL = "libbzip2-wasm seek-bzip";
const DEFAULT_WORK_FACTOR = 30;

interface Compressor {
  compressBZ2(
    bytes: Uint8Array,
    level: number,
    workFactor: number,
  ): { error: number; output: Uint8Array; delete(): void };
}

type Instantiate = (imports: object, receive: (instance: object) => void) => object;

declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: object };
};

/**
 * As published, libbzip2-wasm starts asynchronously and takes over the process's error handlers. It
 * is started here from the binary in its own source, and those handlers are removed again.
 */
function startCompressor(): Compressor {
  const factory = loadPeer<(hooks: { instantiateWasm: Instantiate }) => Compressor>("bzip2", "libbzip2-wasm", INSTALL);
  const binary = Buffer.from(/base64,(AGFzb[^"]+)"/.exec(String(factory))?.[1] ?? "", "base64");
  const emitter: NodeJS.EventEmitter = process;
  const before = ["uncaughtException", "unhandledRejection"].map((event) => [event, emitter.listeners(event)] as const);
  try {
    return factory({
      instantiateWasm(imports, receive) {
        const instance = new WebAssembly.Instance(new WebAssembly.Module(binary), imports);
        receive(instance);
        return instance.exports;
      },
    });
  } finally {
    for (const [event, known] of before) {
      for (const listener of emitter.listeners(event))
        if (!known.includes(listener)) emitter.off(event, listener as () => void);
    }
  }
}

let compressor: Compressor | undefined;

interface Decompressor {
  decode(input: object, output: object, multistream: true): void;
}

/** seek-bzip's input stream. Its own reads zeros past the end, and so accepts some cut input. */
class Input extends Cursor {
  readByte(): number {
    return this.uint(1);
  }

  read(target: Uint8Array, offset: number, length: number): number {
    for (let index = 0; index < length; index++) target[offset + index] = this.readByte();
    return length;
  }

  /** Also asked between the blocks of a stream, where the input must not end; the next read refuses that. */
  eof(): boolean {
    return this.isAtEnd && endsStream(this.bytes);
  }
}

const END_MAGIC = 0x177245385090n;

/** A stream ends in its magic, a 32-bit checksum and up to seven bits of padding. */
function endsStream(bytes: Uint8Array): boolean {
  const tail = bytes.subarray(-11).reduce((bits, byte) => (bits << 8n) | BigInt(byte), 0n);
  return [0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n].some((padding) => BigInt.asUintN(48, tail >> (32n + padding)) === END_MAGIC);
}

class BoundedOutput {
  bytes: Uint8Array = new Uint8Array(1024);
  size = 0;

  constructor(private readonly maxBytes: number) {}

  writeByte(byte: number): void {
    if (this.size >= this.maxBytes) throw inflatesTooFar(this.maxBytes);
    if (this.size === this.bytes.length) {
      const full = this.bytes;
      this.bytes = new Uint8Array(Math.min(full.length * 2, this.maxBytes));
      this.bytes.set(full);
    }
    this.bytes[this.size++] = byte;
  }
}

/** bzip2. Needs the packages `libbzip2-wasm`, which compresses, and `seek-bzip`, which inflates within a bound. */
export const bzip2: Compression = {
  name: "bzip2",
  levels: [1, 9],
  compress(bytes, { level }) {
    compressor ??= startCompressor();
    const result = compressor.compressBZ2(new Uint8Array(bytes), level, DEFAULT_WORK_FACTOR);
    try {
      if (result.error !== 0) throw new Error(`libbzip2 failed with code ${result.error}`);
      return new Uint8Array(result.output);
    } finally {
      result.delete();
    }
  },
  decompress(bytes, { maxBytes }) {
    const decompressor = loadPeer<Decompressor>("bzip2", "seek-bzip", INSTALL);
    const output = new BoundedOutput(maxBytes);
    try {
      decompressor.decode(new Input("bzip2", bytes), output, true);
    } catch (error) {
      throw corrupt("bzip2", error);
    }
    return output.bytes.subarray(0, output.size);
  },
};
