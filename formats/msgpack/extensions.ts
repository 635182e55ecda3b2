import { ExtData } from "@msgpack/msgpack";

// The package needs TextEncoder and TextDecoder just to load, so our CommonJS build requires it only on first use
// of `ExtData`. That is also why we write timestamps ourselves.

export const TIMESTAMP = -1;

export const extensionOf = (type: number, data: Uint8Array): ExtData => new ExtData(type, data);

export const isExtension = (value: object): value is ExtData =>
  "data" in value && "type" in value && value instanceof ExtData;
