import { isBytes, isDate } from "../../../../formats/tree.js";

/** Dates and bytes are the scalars that can be changed. */
export function copyScalar(scalar: unknown): unknown {
  if (typeof scalar !== "object") return scalar;
  if (isBytes(scalar)) return new Uint8Array(scalar);
  return isDate(scalar) ? new Date(scalar.getTime()) : scalar;
}
