// UTF-8 by the host's coders, which are looked for when they are first needed. A host may lack them or have only part
// of them, and the language's functions for URIs then do the work.

type Encoder = Partial<InstanceType<typeof TextEncoder>>;
type Decode = (bytes: Uint8Array) => string;

let encoder: Encoder | undefined;
let knownDecoder: Decode | undefined;

function findEncoder(): Encoder {
  encoder ??= typeof TextEncoder === "function" ? new TextEncoder() : {};
  return encoder;
}

export function encodeByHost(text: string): Uint8Array {
  const bytes = findEncoder().encode?.(text);
  if (bytes) return bytes;
  const binary = unescape(encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\ufffd")));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

/** Returns the count of bytes. */
export function writeByHost(text: string, target: Uint8Array): number {
  const written = findEncoder().encodeInto?.(text, target).written;
  if (written !== undefined) return written;
  const bytes = encodeByHost(text);
  target.set(bytes);
  return bytes.length;
}

function decodeAsUri(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += byte < 0x80 && byte !== 0x25 ? String.fromCharCode(byte) : `%${byte.toString(16)}`;
  return decodeURIComponent(text);
}

function findDecoder(): Decode {
  try {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    return decoder.fatal && decoder.ignoreBOM ? (bytes) => decoder.decode(bytes) : decodeAsUri;
  } catch {
    return decodeAsUri;
  }
}

/** Returns undefined for invalid UTF-8. */
export function decodeByHost(bytes: Uint8Array): string | undefined {
  knownDecoder ??= findDecoder();
  try {
    return knownDecoder(bytes);
  } catch {
    return undefined;
  }
}
