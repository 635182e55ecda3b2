import { constants } from "node:buffer";
import { corrupt, inflatesTooFar, isPadding, TRAILING_BYTES } from "../fault.js";

/** One of node:zlib's functions for whole buffers, which come as twins. */
export type SyncCall = (bytes: Uint8Array, options: object) => unknown;
export type AsyncCall = (
  bytes: Uint8Array,
  options: object,
  done: (error: Error | null, result: never) => void,
) => void;

export function later<R = Uint8Array>(call: AsyncCall, bytes: Uint8Array, options: object): Promise<R> {
  return new Promise((resolve, reject) => {
    call(bytes, options, (error, result) => (error ? reject(error) : resolve(result)));
  });
}

/** What node:zlib returns when asked for `info`; its types do not say so. */
export interface Inflated {
  readonly buffer: Uint8Array;
  readonly engine: { readonly bytesWritten: number };
}

const SMALLEST_CHUNK = 1024;
const LARGEST_CHUNK = 4 * 1024 * 1024;

/** The size in gzip's trailer, which is only a hint until the data has been checked. */
function statedSize(bytes: Uint8Array): number {
  let size = 0;
  for (let back = 1; back <= 4; back++) size = size * 256 + (bytes[bytes.length - back] ?? 0);
  return Math.max(size, bytes.length);
}

/** Runs one of node:zlib's decompressors, bounded, and refuses the trailing bytes that it ignores. */
export class Inflater {
  constructor(
    private readonly name: string,
    private readonly syncCall: SyncCall,
    private readonly asyncCall: AsyncCall,
    private readonly dictionary?: Uint8Array,
  ) {}

  now(bytes: Uint8Array, maxBytes: number): Uint8Array {
    try {
      return this.checked(bytes, this.syncCall(bytes, this.options(bytes, maxBytes)) as Inflated);
    } catch (error) {
      throw this.fault(error, maxBytes);
    }
  }

  async later(bytes: Uint8Array, maxBytes: number): Promise<Uint8Array> {
    try {
      return this.checked(bytes, await later(this.asyncCall, bytes, this.options(bytes, maxBytes)));
    } catch (error) {
      throw this.fault(error, maxBytes);
    }
  }

  private options(bytes: Uint8Array, maxBytes: number): object {
    const likelySize = this.name === "gzip" ? statedSize(bytes) : bytes.length * 6;
    return {
      info: true,
      maxOutputLength: Math.min(maxBytes, constants.MAX_LENGTH),
      chunkSize: Math.min(Math.max(likelySize + 1, SMALLEST_CHUNK), LARGEST_CHUNK),
      dictionary: this.dictionary,
    };
  }

  private checked(bytes: Uint8Array, { buffer, engine: { bytesWritten: used } }: Inflated): Uint8Array {
    if (used < bytes.length && !isPadding(this.name, bytes.subarray(used))) throw corrupt(this.name, TRAILING_BYTES);
    return buffer;
  }

  private fault(error: unknown, maxBytes: number): Error {
    const isTooLarge = (error as { code?: unknown }).code === "ERR_BUFFER_TOO_LARGE";
    return isTooLarge ? inflatesTooFar(maxBytes) : corrupt(this.name, error);
  }
}
