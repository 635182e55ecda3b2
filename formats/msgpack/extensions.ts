import type { ExtData } from "@msgpack/msgpack";
import { msgpackLibrary } from "./library.js";

// The package is slow to load, and needs TextEncoder and TextDecoder to do so. That is why we write timestamps ourselves.

export const TIMESTAMP = -1;

export const extensionOf = (type: number, data: Uint8Array): ExtData => new (msgpackLibrary().ExtData)(type, data);

export const isExtension = (value: object): value is ExtData =>
  "data" in value && "type" in value && value instanceof msgpackLibrary().ExtData;
