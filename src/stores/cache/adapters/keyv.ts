import { fromBase64, toBase64 } from "../../../../formats/bytes/base64.js";
import type { Backend } from "./backend.js";

interface Keyv {
  get(key: string): Promise<unknown>;
  set(key: string, entry: string, ttl?: number): Promise<unknown>;
  delete(key: string): Promise<unknown>;
}

/** Entries are base64, which survives any of Keyv's serializers. */
export function keyvBackend(keyv: Keyv): Backend {
  const throwsFor = (key: string): Promise<boolean> =>
    keyv.get(key).then(
      () => false,
      () => true,
    );
  /** Keyv throws alike for its store and for an entry that it cannot unwrap. Only the entry fails again, and alone. */
  const isBadEntry = async (key: string): Promise<boolean> => !(await throwsFor(`${key}:none`)) && throwsFor(key);
  return {
    keepsOrder: false,
    async get(key) {
      try {
        const text = await keyv.get(key);
        return typeof text === "string" ? (fromBase64(text) ?? text) : text;
      } catch (error) {
        if (await isBadEntry(key)) return "";
        throw error;
      }
    },
    async set(key, entry, ttl) {
      if ((await keyv.set(key, toBase64(entry), ttl)) === false) throw new Error("Keyv could not store the entry");
    },
    delete: async (key) => (await keyv.delete(key)) === true,
  };
}
