import { adler32 } from "../../../compression/checksums.js";
import { Cursor } from "../../../compression/cursor.js";
import { copyOf } from "../../../formats/bytes/buffer.js";
import { BlockWriter } from "./block.js";
import { Inflation } from "./inflate.js";
import { Matcher, REACH } from "./matcher.js";
import { ALPHABET, Symbols } from "./symbols.js";

// Up to these sizes our code is about as quick as node:zlib, or quicker. Inflating gains less, since node:zlib has
// only to copy the dictionary for that.
export const MOST_TO_DEFLATE = 6 * 1024;
export const MOST_TO_INFLATE = 320;
/** Room for what that many bytes inflate to, unless they repeat very much. */
const ROOM = 16 * 1024;
/** Deflate with a window of 32 KiB, and a preset dictionary. */
const HEADER = 0x78bb;
const HEADER_SIZE = 6;
const CHECKSUM_SIZE = 4;

function putUint32(bytes: Uint8Array, at: number, value: number): void {
  for (let index = 0; index < 4; index++) bytes[at + index] = value >>> (24 - 8 * index);
}

/** Writes and reads small messages in zlib's container. Each direction is prepared at its first use. */
export class PreparedDictionary {
  private readonly tail: Uint8Array;
  private writing: { matcher: Matcher; symbols: Symbols; block: BlockWriter } | undefined;
  private window: Uint8Array | undefined;

  constructor(
    private readonly id: number,
    dictionary: Uint8Array,
  ) {
    this.tail = dictionary.subarray(-REACH);
  }

  /** Undefined for a large message, and at level 0, which only stores. */
  compress(message: Uint8Array, level: number): Uint8Array | undefined {
    if (message.length > MOST_TO_DEFLATE || level < 1) return undefined;
    this.writing ??= {
      matcher: new Matcher(this.tail, MOST_TO_DEFLATE),
      symbols: new Symbols(ALPHABET, MOST_TO_DEFLATE + 1),
      block: new BlockWriter(),
    };
    const { matcher, symbols, block } = this.writing;
    symbols.clear();
    matcher.split(message, 1 << level, symbols);
    const bytes = block.write(message, symbols, HEADER_SIZE, CHECKSUM_SIZE);
    putUint32(bytes, 0, HEADER << 16);
    putUint32(bytes, 2, this.id);
    putUint32(bytes, bytes.length - CHECKSUM_SIZE, adler32(message));
    return bytes;
  }

  /** Undefined unless the bytes are a small and sound message with this dictionary, within the limit. */
  decompress(bytes: Uint8Array, maxBytes: number): Uint8Array | undefined {
    if (bytes.length < HEADER_SIZE || bytes.length > MOST_TO_INFLATE) return undefined;
    const input = new Cursor("zlib", bytes);
    const header = input.uint(2, "big");
    // Two bits tell the writer's level, and five make the header a multiple of 31.
    if ((header ^ HEADER) & 0xff20 || header % 31 !== 0 || input.uint(4, "big") !== this.id) return undefined;
    const start = this.tail.length;
    if (!this.window) {
      this.window = new Uint8Array(start + ROOM);
      this.window.set(this.tail);
    }
    const inflation = new Inflation(input, this.window, start, maxBytes);
    if (inflation.advance() || input.pos + CHECKSUM_SIZE !== bytes.length) return undefined;
    const message = this.window.subarray(start, start + inflation.size);
    return input.uint(CHECKSUM_SIZE, "big") === adler32(message) ? copyOf(message) : undefined;
  }
}
