import { adler32, crc32 } from "../checksums.js";
import type { Cursor } from "../cursor.js";
import { isPadding, TRAILING_BYTES } from "../fault.js";

// fflate verifies no checksum, length or ending, so what stands around a deflate stream is read here.

export interface Container {
  readonly name: "gzip" | "zlib" | "deflate";
  readonly dictionary?: Uint8Array | undefined;
  readHeader(input: Cursor, isFirst: boolean): void;
  checksum(data: Uint8Array, soFar?: number): number;
  /** Returns the check of the data, which may be inflated later. */
  readTrailer(input: Cursor): (checksum: number, size: number) => void;
}

const GZIP_FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

export const gzipContainer: Container = {
  name: "gzip",
  readHeader(input, isFirst) {
    const start = input.pos;
    input.check(input.uint(3, "big") === 0x1f8b08, isFirst ? "incorrect header" : TRAILING_BYTES);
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
  },
  checksum: crc32,
  readTrailer(input) {
    const [stated, length] = [input.uint(4), input.uint(4)];
    return (checksum, size) => {
      input.check(stated === checksum, "incorrect checksum");
      input.check(length === size % 2 ** 32, "incorrect length");
    };
  },
};

export function zlibContainer(dictionary?: Uint8Array): Container {
  return {
    name: "zlib",
    dictionary,
    readHeader(input) {
      const header = input.uint(2, "big");
      // Deflate, a window of at most 32 KiB, and a preset dictionary only if we have one.
      input.check((header & 0x8f20) === (dictionary ? 0x0820 : 0x0800) && header % 31 === 0, "incorrect header");
      if (dictionary) input.skip(4);
    },
    checksum: adler32,
    readTrailer(input) {
      const stated = input.uint(4, "big");
      return (checksum) => input.check(stated === checksum, "incorrect checksum");
    },
  };
}

export const noContainer: Container = {
  name: "deflate",
  readHeader: () => undefined,
  checksum: () => 0,
  readTrailer: () => () => undefined,
};

/** gzip alone may go on with another member. */
export function hasNextMember({ name }: Container, input: Cursor): boolean {
  return name === "gzip" && Boolean(input.bytes[input.pos]);
}

export function refuseTrailingBytes({ name }: Container, input: Cursor): void {
  input.check(isPadding(name, input.bytes.subarray(input.pos)), TRAILING_BYTES);
}
