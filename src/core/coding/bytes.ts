import { builtinTag, isBytes, isPlainObject } from "../../../formats/tree.js";
import { DecodeError } from "../errors/errors.js";
import { expected } from "../interpret/wording.js";

/** A `Uint8Array`. Where Node's types are present it is a `Buffer`, as it is on Node at run time. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer NodeBuffer extends Uint8Array } }
  ? NodeBuffer
  : ReturnType<Uint8Array["slice"]>;

/** What `decode` takes. */
export type BytesLike = Uint8Array | ArrayBuffer;

export function inputBytes(input: unknown): Uint8Array {
  // A buffer that has been transferred away has no length, and throws when it is read.
  if (isBytes(input)) return input.length > 0 ? input : new Uint8Array(0);
  if (/^(?:Shared)?ArrayBuffer$/.test(builtinTag(input))) {
    return (input as ArrayBuffer).byteLength > 0 ? new Uint8Array(input as ArrayBuffer) : new Uint8Array(0);
  }
  throw new DecodeError(expected("a Uint8Array or ArrayBuffer", input) + adviceFor(input), { code: "type" });
}

/** JSON turns a Buffer into `{ type, data }`, and a Uint8Array into an object with a key for each index. */
function wentThroughJson(input: unknown): boolean {
  return isPlainObject(input) && (input.type === "Buffer" ? Array.isArray(input.data) : Number.isInteger(input[0]));
}

function adviceFor(input: unknown): string {
  if (typeof input === "string") return "; to read text, use the loads of its format, as in bytefold/json";
  if (wentThroughJson(input)) {
    return "; these are bytes that went through JSON; use serialize and deserialize, or restore them with Buffer.from";
  }
  if (typeof (input as { getReader?: unknown } | null)?.getReader !== "function") return "";
  return "; read the stream whole first, as with response.arrayBuffer(), or pass it to decodeRecords";
}
