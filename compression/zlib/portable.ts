import {
  type DeflateOptions,
  deflateSync,
  Gunzip,
  gzipSync,
  Inflate,
  inflateSync,
  Unzlib,
  zlibSync,
} from "fflate/browser";
import { adler32, crc32 } from "../checksums.js";
import type { Compression } from "../compression.js";
import { concat } from "../concat.js";
import { Cursor } from "../cursor.js";
import { TRAILING_BYTES } from "../fault.js";
import { survey } from "./survey.js";

// fflate inflates; the containers are read here, since it verifies no checksum, length or ending.

class Input extends Cursor {
  private inflatedSize = 0;

  constructor(
    name: string,
    bytes: Uint8Array,
    private readonly maxBytes: number,
  ) {
    super(name, bytes);
  }

  /** Steps over a deflate stream, and returns the function that inflates it. */
  stream(): () => Uint8Array {
    const start = this.pos;
    const size = survey(this, this.maxBytes - this.inflatedSize, this.maxBytes);
    const bytes = this.bytes.subarray(start, this.pos);
    this.inflatedSize += size;
    return () => inflateSync(bytes, { out: new Uint8Array(size) });
  }
}

const GZIP_FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

interface Member {
  readonly inflate: () => Uint8Array;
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
  return { inflate: input.stream(), checksum: input.uint(4), length: input.uint(4) };
}

function verified(input: Input, { inflate, checksum, length }: Member): Uint8Array {
  const data = inflate();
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
    const inflate = input.stream();
    const data = inflate();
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
    const inflate = input.stream();
    const data = inflate();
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
