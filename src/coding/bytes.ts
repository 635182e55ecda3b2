/** A `Uint8Array`. Where Node's types are present it is a `Buffer`, as it is on Node at run time. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer NodeBuffer extends Uint8Array } }
  ? NodeBuffer
  : ReturnType<Uint8Array["slice"]>;
