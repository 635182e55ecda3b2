import { builtinTag, isBytes } from "../../../formats/tree.js";
import { DefinitionError } from "../../core/errors/errors.js";
import { kindName } from "../../core/interpret/wording.js";

/** A plain view, whose `slice` copies as a Buffer's does not. */
export function bytesOf(given: unknown, what: string): Uint8Array {
  if (isBytes(given)) return new Uint8Array(given.buffer, given.byteOffset, given.length);
  if (builtinTag(given) === "ArrayBuffer") return new Uint8Array(given as ArrayBuffer);
  throw new DefinitionError(`${what} must be bytes, such as encode gives; got ${kindName(given)}`);
}
