import type { Compression } from "../../../compression/compression.js";
import { asResult } from "../../../formats/bytes/buffer.js";
import { DecodeError, EncodeError } from "../../errors/errors.js";
import { checkOptions, wholeNumber } from "../../types/check-options.js";
import { fromFault, withinLimit } from "./faults.js";

export function levelFor(compression: Compression | undefined, level: number | undefined): number {
  const [lowest, highest] = compression?.levels ?? [0, 9];
  checkOptions({ level }, { level: wholeNumber(lowest, highest) });
  return level ?? Math.max(lowest, Math.min(6, highest));
}

export function compress(compression: Compression, bytes: Uint8Array, level: number, maxBytes: number): Uint8Array {
  try {
    return withinLimit(EncodeError, asResult(compression.compress(bytes, { level })), maxBytes);
  } catch (error) {
    throw fromFault(EncodeError, error, "coding", `cannot compress with ${compression.name}`);
  }
}

export function decompress(compression: Compression, bytes: Uint8Array, maxBytes: number): Uint8Array {
  try {
    return compression.decompress(withinLimit(DecodeError, bytes, maxBytes), { maxBytes });
  } catch (error) {
    throw fromFault(DecodeError, error, "corrupt", `corrupt ${compression.name} data`);
  }
}
