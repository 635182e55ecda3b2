export const IS_LITTLE_ENDIAN: boolean = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** A copy in which the bytes of each element stand in the other order. */
export const swapped = (bytes: Uint8Array, width: number): Uint8Array =>
  bytes.map((_, at) => bytes[at ^ (width - 1)] as number);
