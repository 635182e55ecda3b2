import { asBuffer, type NodeBuffer, nodeBuffer } from "./buffer.js";

const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;
const ARGUMENTS_PER_CALL = 8192;

export function toBase64(bytes: Uint8Array): string {
  if (nodeBuffer) return (asBuffer(bytes) as NodeBuffer).toString("base64");
  let binary = "";
  for (let at = 0; at < bytes.length; at += ARGUMENTS_PER_CALL) {
    binary += String.fromCharCode(...bytes.subarray(at, at + ARGUMENTS_PER_CALL));
  }
  return btoa(binary);
}

/** Reads padded standard base64, on one line or several. Returns undefined for anything else. */
export function fromBase64(text: string): Uint8Array | undefined {
  const compact = text.replace(/[\r\n]/g, "");
  if (compact.length % 4 !== 0 || !BASE64.test(compact)) return undefined;
  if (nodeBuffer) return new Uint8Array(nodeBuffer.from(compact, "base64"));
  const binary = atob(compact);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
