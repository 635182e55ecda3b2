import { crc32 } from "../checksums.js";
import { concat } from "../concat.js";
import { Cursor } from "../cursor.js";
import { TRAILING_BYTES } from "../fault.js";

// The library neither bounds its output, nor reads several streams, nor writes a checksum. The
// container's layout gives all three without touching the compressed data.

const MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00];
const FOOTER_MAGIC = [0x59, 0x5a];
const CRC32_FLAGS = [0x00, 0x01];

export interface Stream {
  readonly bytes: Uint8Array;
  /** Each block's header and data, without its padding and check. */
  readonly blocks: readonly Uint8Array[];
  /** What the stream inflates to. */
  readonly size: number;
}

const paddingOf = (length: number): number => -length & 3;

function readNumber(input: Cursor): number {
  let value = 0;
  for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 128) {
    byte = input.uint(1);
    value += (byte & 0x7f) * scale;
  }
  return value;
}

/** Steps over a block's LZMA2 chunks, and returns the sum of the sizes that they inflate to. */
function skipChunks(input: Cursor): number {
  let size = 0;
  for (let control = input.uint(1); control !== 0; control = input.uint(1)) {
    const isPacked = control >= 0x80;
    const inflated = (isPacked ? (control & 0x1f) * 0x10000 : 0) + input.uint(2, "big") + 1;
    input.skip(isPacked ? input.uint(2, "big") + 1 + (control >= 0xc0 ? 1 : 0) : inflated);
    size += inflated;
  }
  return size;
}

function readStream(input: Cursor): Stream {
  const start = input.pos;
  const hasMagic = MAGIC.every((byte) => input.uint(1) === byte);
  input.check(hasMagic, start === 0 ? "incorrect header" : TRAILING_BYTES);
  const checkKind = input.uint(2, "big") & 0x0f;
  input.skip(4);
  const blocks: Uint8Array[] = [];
  let size = 0;
  for (let headerWords = input.uint(1); headerWords !== 0; headerWords = input.uint(1)) {
    const blockStart = input.pos - 1;
    input.skip(headerWords * 4 + 3);
    size += skipChunks(input);
    blocks.push(input.bytes.subarray(blockStart, input.pos));
    input.skip(paddingOf(input.pos - start) + (checkKind === 0 ? 0 : 2 << Math.ceil(checkKind / 3)));
  }
  for (let numbers = readNumber(input) * 2; numbers > 0; numbers--) readNumber(input);
  input.skip(paddingOf(input.pos - start) + 16);
  return { bytes: input.bytes.subarray(start, input.pos), blocks, size };
}

export function readStreams(bytes: Uint8Array): Stream[] {
  const input = new Cursor("xz", bytes);
  const streams: Stream[] = [];
  do {
    streams.push(readStream(input));
    while (bytes[input.pos] === 0) input.check(input.uint(4) === 0, TRAILING_BYTES);
  } while (!input.isAtEnd);
  return streams;
}

const uint32 = (value: number): number[] => [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);
const checksum = (bytes: ArrayLike<number>): number[] => uint32(crc32(bytes as Uint8Array));
const padded = (bytes: number[]): number[] => [...bytes, ...new Array(paddingOf(bytes.length)).fill(0)];
const number = (value: number): number[] =>
  value < 128 ? [value] : [0x80 | (value % 128), ...number(Math.floor(value / 128))];

/** A stream of one block, with the CRC-32 of the `data` that it inflates to. */
export function streamWithChecksum(block: Uint8Array, data: Uint8Array): Uint8Array {
  const index = padded([0, 1, ...number(block.length + 4), ...number(data.length)]);
  const footer = [...uint32(index.length / 4), ...CRC32_FLAGS];
  return concat([
    Uint8Array.of(...MAGIC, ...CRC32_FLAGS, ...checksum(CRC32_FLAGS)),
    block,
    new Uint8Array(paddingOf(block.length)),
    Uint8Array.of(...checksum(data), ...index, ...checksum(index), ...checksum(footer), ...footer, ...FOOTER_MAGIC),
  ]);
}
