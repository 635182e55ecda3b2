/**
 * Turns bytes into fewer bytes and back. An error that it throws reaches the user as the `cause` of a
 * BytefoldError, with the code `"limit"` if it carries that `code`, and otherwise `"corrupt"`.
 */
export interface Compression {
  /** Lower case, as in `"gzip"`. It labels cache entries and messages. */
  readonly name: string;
  /** The lowest and highest `level`; 0 to 9 when left out. */
  readonly levels?: readonly [lowest: number, highest: number];
  /** Whether it also shrinks a few hundred bytes. The cache then compresses entries of any size by default. */
  readonly suitsSmallInput?: boolean;
  /** Returns bytes that the compression does not touch again. */
  compress(bytes: Uint8Array, options: { readonly level: number }): Uint8Array;
  /** Must refuse damaged input, and should stop once the output passes `maxBytes`. */
  decompress(bytes: Uint8Array, options: { readonly maxBytes: number }): Uint8Array;
  /** As `compress`, without holding up the event loop. Where it is left out, the async functions call `compress`. */
  compressAsync?(bytes: Uint8Array, options: { readonly level: number }): PromiseLike<Uint8Array>;
  /** As `decompress`, likewise. */
  decompressAsync?(bytes: Uint8Array, options: { readonly maxBytes: number }): PromiseLike<Uint8Array>;
}
