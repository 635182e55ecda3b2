import { fromBase64, toBase64 } from "../../../../formats/bytes/base64.js";
import type { Backend } from "./backend.js";

interface Keyv {
  readonly throwOnErrors?: boolean;
  get(key: string): Promise<unknown>;
  set(key: string, entry: string, ttl?: number): Promise<unknown>;
  delete(key: string): Promise<unknown>;
}

/** Entries are base64, which survives any of Keyv's serializers. */
export function keyvBackend(keyv: Keyv): Backend {
  return {
    keepsOrder: false,
    async get(key) {
      try {
        const text = await keyv.get(key);
        return typeof text === "string" ? (fromBase64(text) ?? text) : text;
      } catch (error) {
        // A Keyv that hides its store's errors throws only where it cannot unwrap an entry.
        if (error instanceof SyntaxError || keyv.throwOnErrors === false) return "";
        throw error;
      }
    },
    async set(key, entry, ttl) {
      if ((await keyv.set(key, toBase64(entry), ttl)) === false) throw new Error("Keyv could not store the entry");
    },
    delete: async (key) => (await keyv.delete(key)) === true,
  };
}
