/** The methods of Node's Buffer that beat their portable twins. */
export interface NodeBuffer extends Uint8Array {
  utf8Write(text: string, offset: number, length: number): number;
  utf8Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  latin1Slice(start: number, end: number): string;
  toString(encoding?: "base64"): string;
}

interface NodeBufferClass {
  readonly prototype: Partial<NodeBuffer>;
  allocUnsafe(size: number): NodeBuffer;
  allocUnsafeSlow(size: number): NodeBuffer;
  from(text: string, encoding?: "base64"): NodeBuffer;
  from(buffer: ArrayBufferLike, offset: number, length: number): NodeBuffer;
  isBuffer(value: unknown): boolean;
}

const globalBuffer = (globalThis as unknown as { Buffer?: NodeBufferClass }).Buffer;

/** Node's Buffer, where there is one. Browser polyfills lack the native methods and do not count. */
export const nodeBuffer: NodeBufferClass | undefined = globalBuffer?.prototype.utf8Write ? globalBuffer : undefined;

export const POOLED_BELOW = 4096;

/** Uninitialised memory. Small sizes come from Node's pool, which cannot be transferred away. */
export function allocate(size: number): Uint8Array {
  if (!nodeBuffer) return new Uint8Array(size);
  return size < POOLED_BELOW ? nodeBuffer.allocUnsafe(size) : nodeBuffer.allocUnsafeSlow(size);
}

/** The same memory, as a Buffer where there are Buffers. */
export function asBuffer(bytes: Uint8Array): Uint8Array {
  if (!nodeBuffer || nodeBuffer.isBuffer(bytes)) return bytes;
  return nodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** How large the memory of Node's pool is. From Node 26 on, that is more than `Buffer.poolSize`. */
const POOL_SIZE = /* @__PURE__ */ (() => nodeBuffer?.allocUnsafe(1).buffer.byteLength)();

/** Bytes fit to hand to the user: a Buffer on Node, with no large allocation hidden behind it. */
export function asResult(bytes: Uint8Array): Uint8Array {
  const backing = bytes.buffer.byteLength;
  if (backing === bytes.length || (bytes.length < POOLED_BELOW && backing === POOL_SIZE)) {
    return asBuffer(bytes);
  }
  return copyOf(bytes);
}

export function copyOf(bytes: Uint8Array): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}

/** The same memory, as bytes. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

const host = (globalThis as { process?: { versions?: { node?: string } } }).process;

/** From Node 24, calls of its text functions are cheap, and they convert many characters at once. */
export const HAS_QUICK_TEXT: boolean = Number.parseInt(host?.versions?.node ?? "", 10) >= 24;

export const IS_LITTLE_ENDIAN: boolean = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** A copy in which the bytes of each element stand in the other order. */
export const swapped = (bytes: Uint8Array, width: number): Uint8Array =>
  bytes.map((_, at) => bytes[at ^ (width - 1)] as number);
