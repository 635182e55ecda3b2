import { limiter, PAGE } from "../batches.js";
import { type Backend, Failure, Parsed } from "./backend.js";
import { isStored, parsableText } from "./text.js";

type Listener = (error: unknown) => void;

interface Keyv {
  on(event: "error", listener: Listener): unknown;
  off(event: "error", listener: Listener): unknown;
  listenerCount?(event: "error"): number;
  iterator?(): AsyncIterable<[key: string, value: unknown]>;
  get(keyOrKeys: string | string[]): Promise<unknown>;
  getMany?(keys: string[]): Promise<unknown>;
  set(key: string, entry: unknown, ttl?: number): Promise<unknown>;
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

const parsed = (value: unknown): Parsed | undefined => (value === undefined ? undefined : new Parsed(value));

/** A subclass with a `get` of its own may change the keys, which the calls for many keys would go around. */
function overridesGet(keyv: Keyv): boolean {
  let owner = Object.getPrototypeOf(keyv);
  while (owner && !Object.hasOwn(owner, "get")) owner = Object.getPrototypeOf(owner);
  return typeof Object.getPrototypeOf(owner ?? {})?.get === "function";
}

/** Entries are base64, which survives any of Keyv's serializers. Unlabelled JSON is its tree. */
export function keyvBackend(keyv: Keyv): Backend {
  const watched = errorWatcher(keyv);
  const throwsFor = (key: string): Promise<boolean> =>
    keyv.get(key).then(
      () => false,
      () => true,
    );
  /** Keyv throws alike for its store and for an entry that it cannot unwrap. Only the entry fails again, and alone. */
  const isBadEntry = async (key: string): Promise<boolean> => !(await throwsFor(`${key}:none`)) && throwsFor(key);

  async function get(key: string): Promise<unknown> {
    try {
      return parsed(await keyv.get(key));
    } catch (error) {
      if (await isBadEntry(key)) return "";
      throw error;
    }
  }

  async function* keys(): AsyncIterable<string[]> {
    const page: string[] = [];
    for await (const [key] of (keyv as Required<Keyv>).iterator()) if (page.push(key) === PAGE) yield page.splice(0);
    yield page;
  }

  async function getMany(many: string[]): Promise<unknown[]> {
    try {
      return ((await (keyv.getMany ? keyv.getMany(many) : keyv.get(many))) as unknown[]).map(parsed);
    } catch {
      // One bad entry fails them all.
      const limited = limiter();
      return Promise.all(many.map((key) => limited(() => get(key)).catch((error) => new Failure(error))));
    }
  }

  return {
    keepsOrder: false,
    get,
    ...(!overridesGet(keyv) && { getMany, keys: keyv.iterator && keys }),
    async set(key, entry, ttl) {
      const text = parsableText(entry);
      const [result, errors] = await watched(() => keyv.set(key, entry.form === "json" ? JSON.parse(text) : text, ttl));
      // An error may have been another call's.
      if (result === false || (errors.length > 0 && !isStored(entry, parsed(await keyv.get(key)))))
        throw new Error("Keyv could not store the entry", { cause: errors[0] });
    },
    async delete(key) {
      const [result, errors] = await watched(() => keyv.delete(key));
      if (result !== true && errors.length > 0) throw errors[0];
      return result === true;
    },
  };
}
