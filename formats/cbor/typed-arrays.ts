import { IS_LITTLE_ENDIAN, swapped } from "../bytes/buffer.js";
import { builtinTag } from "../tree.js";
import { fromHalf } from "./halves.js";

// RFC 8746. The five low bits of such a tag say: float, signed, little-endian, and two for the width.

const FIRST_TAG = 64;
const LITTLE_ENDIAN = 4;
// biome-ignore format: one line for each kind of number
const NAMES = [
  "Uint8", "Uint16", "Uint32", "BigUint64", "Uint8Clamped", "Uint16", "Uint32", "BigUint64",
  "Int8", "Int16", "Int32", "BigInt64", "", "Int16", "Int32", "BigInt64",
  "Half", "Float32", "Float64", "", "Half", "Float32", "Float64",
];

export const isArrayTag = (tag: number | bigint): tag is number => Boolean(NAMES[Number(tag) - FIRST_TAG]);

/** Takes over `bytes`. Undefined if they end within an element. Halves become floats of 32 bits. */
export function typedArrayOf(tag: number, bytes: Uint8Array): ArrayBufferView | undefined {
  const name = NAMES[tag - FIRST_TAG];
  const width = (tag & 16 ? 2 : 1) << (tag & 3);
  if (bytes.length % width !== 0) return undefined;
  const isInOrder = Boolean(tag & LITTLE_ENDIAN) === IS_LITTLE_ENDIAN;
  const { buffer } = isInOrder ? bytes : swapped(bytes, width);
  if (name === "Half") return Float32Array.from(new Uint16Array(buffer), fromHalf);
  const classes = globalThis as unknown as Record<string, new (buffer: ArrayBufferLike) => ArrayBufferView>;
  return new (classes[`${name}Array`] as (typeof classes)[string])(buffer);
}

/** The tag for the elements as this host holds them. Undefined for anything but a typed array that has one. */
export function tagOfArray(value: object): number | undefined {
  if (!ArrayBuffer.isView(value)) return undefined;
  const name = builtinTag(value).replace(/Array$/, "");
  const index = IS_LITTLE_ENDIAN ? NAMES.lastIndexOf(name) : NAMES.indexOf(name);
  return index < 0 ? undefined : FIRST_TAG + index;
}
