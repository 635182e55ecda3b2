import { type DeflateOptions, deflateSync, Gunzip, gzipSync, Inflate, Unzlib, zlibSync } from "fflate/browser";
import { adler32, crc32 } from "../checksums.js";
import type { Compression } from "../compression.js";
import { concat } from "../concat.js";
import { Cursor } from "../cursor.js";
import { CUT_SHORT, corrupt, inflatesTooFar, TRAILING_BYTES } from "../fault.js";

// fflate inflates; the containers are read here, since it verifies no checksum, length or ending.

/** Deflate expands about a thousandfold at most, so a slice overshoots `maxBytes` by at most 16 MiB. */
const SLICE = 16 * 1024;
/** For data that expands a hundredfold. With more at once, fflate would regrow its buffer every time. */
const SMALL_SLICE = 128;

/** Where a stream ends is not in fflate's API. Its version is pinned, and the tests hold it to this. */
interface InflateState {
  /** `f`: in the last block; `l`: the block is unfinished; `p`: bits used of the first unread byte. */
  readonly s: { readonly f?: number; readonly l?: unknown; readonly p?: number };
  /** The input not yet read. */
  readonly p: Uint8Array;
}

class Input extends Cursor {
  private inflatedSize = 0;

  constructor(
    name: string,
    bytes: Uint8Array,
    private readonly maxBytes: number,
  ) {
    super(name, bytes);
  }

  inflate(): Uint8Array[] {
    const parts: Uint8Array[] = [];
    const inflater = new Inflate((part) => {
      this.inflatedSize += part.length;
      if (this.inflatedSize > this.maxBytes) throw inflatesTooFar(this.maxBytes);
      parts.push(part);
    });
    const state = inflater as unknown as InflateState;
    for (let size = SMALL_SLICE; !state.s.f || state.s.l; ) {
      this.check(!this.isAtEnd, CUT_SHORT);
      const slice = this.bytes.subarray(this.pos, this.pos + size);
      this.pos += slice.length;
      try {
        inflater.push(slice);
      } catch (error) {
        throw corrupt(this.name, error);
      }
      size = (parts.at(-1)?.length ?? 0) > size * 100 ? SMALL_SLICE : SLICE;
    }
    this.pos -= state.p.length - (state.s.p ? 1 : 0);
    return parts;
  }
}

const GZIP_FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

interface Member {
  readonly parts: readonly Uint8Array[];
  readonly checksum: number;
  readonly length: number;
}

function readGzipMember(input: Input): Member {
  const start = input.pos;
  input.check(input.uint(3, "big") === 0x1f8b08, start === 0 ? "incorrect header" : TRAILING_BYTES);
  const flags = input.uint(1);
  input.check(!(flags & GZIP_FLAGS.reserved), "unknown header flags");
  input.skip(6);
  if (flags & GZIP_FLAGS.extra) input.skip(input.uint(2));
  for (const text of [GZIP_FLAGS.name, GZIP_FLAGS.comment]) {
    if (flags & text) while (input.uint(1) !== 0);
  }
  if (flags & GZIP_FLAGS.headerCrc) {
    const expected = crc32(input.bytes.subarray(start, input.pos)) & 0xffff;
    input.check(input.uint(2) === expected, "incorrect header checksum");
  }
  return { parts: input.inflate(), checksum: input.uint(4), length: input.uint(4) };
}

function verified(input: Input, { parts, checksum, length }: Member): Uint8Array {
  const data = concat(parts);
  input.check(checksum === crc32(data), "incorrect checksum");
  input.check(length === data.length % 2 ** 32, "incorrect length");
  return data;
}

export const gzip: Compression = {
  name: "gzip",
  compress: (bytes, { level }) => gzipSync(bytes, { level, mtime: 0 } as DeflateOptions),
  decompress(bytes, { maxBytes }) {
    const input = new Input("gzip", bytes, maxBytes);
    const members = [readGzipMember(input)];
    while (bytes[input.pos]) members.push(readGzipMember(input));
    input.check(!bytes.subarray(input.pos).some(Boolean), TRAILING_BYTES);
    // Last, so that input which inflates too far is refused without that work.
    return concat(members.map((member) => verified(input, member)));
  },
};

export const zlib: Compression = {
  name: "zlib",
  compress: (bytes, { level }) => zlibSync(bytes, { level } as DeflateOptions),
  decompress(bytes, { maxBytes }) {
    const input = new Input("zlib", bytes, maxBytes);
    const header = input.uint(2, "big");
    // Deflate, a window of at most 32 KiB, and no preset dictionary.
    input.check((header & 0x8f20) === 0x0800 && header % 31 === 0, "incorrect header");
    const data = concat(input.inflate());
    input.check(input.uint(4, "big") === adler32(data), "incorrect checksum");
    input.check(input.isAtEnd, TRAILING_BYTES);
    return data;
  },
};

export const deflate: Compression = {
  name: "deflate",
  compress: (bytes, { level }) => deflateSync(bytes, { level } as DeflateOptions),
  decompress(bytes, { maxBytes }) {
    const input = new Input("deflate", bytes, maxBytes);
    const data = concat(input.inflate());
    input.check(input.isAtEnd, TRAILING_BYTES);
    return data;
  },
};

/** What the first bytes of a stream inflate to, unchecked. Throws where they are not such a stream. */
export function inflateHead(name: "gzip" | "zlib" | "deflate", head: Uint8Array): Uint8Array {
  const parts: Uint8Array[] = [];
  const Stream = { gzip: Gunzip, zlib: Unzlib, deflate: Inflate }[name];
  new Stream((part) => parts.push(part)).push(head);
  return concat(parts);
}
