import { fromBase64, toBase64 } from "../../../../formats/bytes/base64.js";
import type { Backend } from "./backend.js";

type Listener = (error: unknown) => void;

interface Keyv {
  on(event: "error", listener: Listener): unknown;
  off(event: "error", listener: Listener): unknown;
  listenerCount?(event: "error"): number;
  get(key: string): Promise<unknown>;
  set(key: string, entry: string, ttl?: number): Promise<unknown>;
  delete(key: string): Promise<unknown>;
}

/** Keyv tells of a failed write only by an event. What this returns runs a call, and adds the errors that came meanwhile. */
function errorWatcher(keyv: Keyv): (call: () => Promise<unknown>) => Promise<[result: unknown, errors: unknown[]]> {
  const watching = new Set<unknown[]>();
  const listener: Listener = (error) => {
    for (const errors of watching) errors[0] ??= error;
  };
  return async (call) => {
    // Versions 4 and 6 throw while nobody listens, which a listener of ours would end for their other users too.
    if (keyv.listenerCount?.("error") === 0) return [await call(), []];
    const errors: unknown[] = [];
    if (watching.add(errors).size === 1) keyv.on("error", listener);
    try {
      return [await call(), errors];
    } finally {
      watching.delete(errors);
      if (watching.size === 0) keyv.off("error", listener);
    }
  };
}

/** Entries are base64, which survives any of Keyv's serializers. */
export function keyvBackend(keyv: Keyv): Backend {
  const watched = errorWatcher(keyv);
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
      const text = toBase64(entry);
      const [result, errors] = await watched(() => keyv.set(key, text, ttl));
      // An error may have been another call's.
      if (result === false || (errors.length > 0 && (await keyv.get(key)) !== text))
        throw new Error("Keyv could not store the entry", { cause: errors[0] });
    },
    async delete(key) {
      const [result, errors] = await watched(() => keyv.delete(key));
      if (result !== true && errors.length > 0) throw errors[0];
      return result === true;
    },
  };
}
