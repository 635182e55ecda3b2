import { readUtf8 } from "../bytes/utf8.js";

const SLOTS = 1024;

/** Recently read ASCII keys. A string that has been a property name once is quick to use as one again. */
export class KeyCache {
  private readonly keys: string[] = new Array(SLOTS).fill("");

  /** Returns undefined for invalid UTF-8. */
  read(bytes: Uint8Array, start: number, length: number): string | undefined {
    let hash = length;
    for (let index = 0; index < length; index++) hash = (Math.imul(hash, 31) + (bytes[start + index] as number)) | 0;
    const slot = hash & (SLOTS - 1);
    const cached = this.keys[slot] as string;
    if (cached.length === length) {
      let index = 0;
      while (index < length && cached.charCodeAt(index) === bytes[start + index]) index++;
      if (index === length) return cached;
    }
    const key = readUtf8(bytes, start, start + length);
    if (key?.length === length) this.keys[slot] = key;
    return key;
  }
}
