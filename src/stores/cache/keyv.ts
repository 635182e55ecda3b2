import { fromBase64, toBase64 } from "../../../formats/bytes/base64.js";
import type { Backend } from "./backend.js";

// Keyv and its adapters turn a store's errors into misses, or into events. Settings would change that for
// the user's own calls too, so each of our calls goes through a stand-in that notes them.

type Listener = (error: unknown) => void;

interface Adapter {
  readonly throwOnErrors?: boolean;
  on?(event: "error", listener: Listener): unknown;
  off?(event: "error", listener: Listener): unknown;
}

interface Keyv {
  /** Where version 6 keeps the adapter. Earlier ones use `opts`. */
  readonly _store?: Adapter;
  readonly opts?: { readonly store: Adapter };
  listeners(event: string): readonly unknown[];
  emit(event: string, ...details: unknown[]): unknown;
  get(key: string): Promise<unknown>;
  set(key: string, entry: string, ttl?: number): Promise<unknown>;
  delete(key: string): Promise<unknown>;
}

const STRICTNESS = new Set<PropertyKey>(["_throwOnErrors", "_throwOnConnectError"]);

/** An adapter such as @keyv/redis throws if it is told to. */
const canThrow = (adapter: Adapter): boolean => Object.hasOwn(adapter, "_throwOnErrors");

/** The adapter, with each error that its methods throw passed to `note`. */
function watched(adapter: Adapter, note: Listener): Adapter {
  const self = canThrow(adapter)
    ? new Proxy(adapter, { get: (_, name, proxy) => STRICTNESS.has(name) || Reflect.get(adapter, name, proxy) })
    : adapter;
  return new Proxy(adapter, {
    get(_, name) {
      const member: unknown = Reflect.get(adapter, name);
      if (typeof member !== "function") return member;
      return async (...args: unknown[]) => {
        try {
          return await member.apply(self, args);
        } catch (error) {
          note(error);
          throw error;
        }
      };
    },
  });
}

/** Passes an adapter's error events to the calls under way, through one listener that stays no longer than they do. */
function eventRelay(): (adapter: Adapter, note: Listener) => () => void {
  const notes = new Set<Listener>();
  const relay: Listener = (error) => {
    for (const note of notes) note(error);
  };
  return (adapter, note) => {
    if (canThrow(adapter) || !adapter.off) return () => undefined;
    if (notes.size === 0) adapter.on?.("error", relay);
    notes.add(note);
    return () => {
      notes.delete(note);
      if (notes.size === 0) adapter.off?.("error", relay);
    };
  };
}

/** Entries are base64, which survives any of Keyv's serializers. */
export function keyvBackend(keyv: Keyv): Backend {
  const listen = eventRelay();

  /** Throws the store's error, unless the result proves success. Keyv's own, as for a bad entry, go in the result. */
  async function call(work: (standIn: Keyv) => Promise<unknown>): Promise<{ result: unknown; errors: unknown[] }> {
    const [failures, errors]: [unknown[], unknown[]] = [[], []];
    const adapter = keyv._store ?? (keyv.opts?.store as Adapter);
    const note: Listener = (error) => void failures.push(error);
    const store = watched(adapter, note);
    const emit: Keyv["emit"] = (event, ...details) => {
      if (event === "error") errors.push(details[0]);
      return keyv.listeners(event).length > 0 && keyv.emit(event, ...details);
    };
    const stopListening = listen(adapter, note);
    const standIn = Object.create(keyv, {
      _store: { value: store },
      opts: { value: { ...keyv.opts, store } },
      emit: { value: emit },
    });
    const result = await work(standIn).catch((error) => void errors.push(error));
    stopListening();
    if (failures.length > 0 && typeof result !== "string") throw failures[0];
    return { result, errors };
  }

  return {
    keepsOrder: false,
    async get(key) {
      const { result, errors } = await call((standIn) => standIn.get(key));
      // Keyv could not unwrap what it found: a bad entry, not a bad connection.
      if (result === undefined && errors.length > 0) return "";
      return typeof result === "string" ? (fromBase64(result) ?? result) : result;
    },
    async set(key, entry, ttl) {
      const { result, errors } = await call((standIn) => standIn.set(key, toBase64(entry), ttl));
      if (errors.length > 0 || result === false) throw errors[0] ?? new Error("Keyv could not store the entry");
    },
    async delete(key) {
      const { result, errors } = await call((standIn) => standIn.delete(key));
      if (errors.length > 0) throw errors[0];
      return result === true;
    },
  };
}
