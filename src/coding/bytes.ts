/** A `Uint8Array`. Where Node's types are present it is a `Buffer`, as it is on Node at run time. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer NodeBuffer } }
  ? NodeBuffer & Uint8Array
  : ReturnType<Uint8Array["slice"]>;
