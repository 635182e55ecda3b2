/** Bytes to store. */
export interface Entry {
  readonly bytes: Uint8Array;
  /** Without a label, other programs share the key, so a store adds nothing of ours either. */
  readonly form: "labelled" | "json" | "unlabelled";
}

/** A `set`, or with no entry a `delete`. */
export interface Put {
  readonly key: string;
  readonly entry: Entry | undefined;
  readonly ttl: number | undefined;
}

/** What a store gave that deserializes by itself, so that a string is a value and no JSON text. */
export class Parsed {
  constructor(readonly value: unknown) {}
}

/** Stands for the result of one key among many. */
export class Failure {
  constructor(readonly error: unknown) {}
}

/** The calls for one key. `get` gives undefined for a miss, and otherwise whatever is there. */
export interface Commands {
  /** Gives a native promise, unless the store `isSync`. */
  get(key: string): unknown;
  set(key: string, entry: Entry, ttl: number | undefined): unknown;
  /** Gives true if there was an entry, unless it is blind. */
  delete(key: string): unknown;
}

/** What the cache needs of any store. */
export interface Backend extends Commands {
  /** Whether calls take effect in the order in which they are made, also where one does not wait for another. */
  readonly keepsOrder: boolean;
  readonly isSync?: true;
  readonly isDeleteBlind?: true;
  /** How many commands one call for many keys may have under way, if not the usual few. */
  readonly concurrency?: number;
  /** Whether one command takes only keys of one hash slot. */
  readonly isCluster?: boolean;
  readonly getMany?: ((keys: string[]) => Promise<unknown[]>) | undefined;
  readonly putMany?: ((puts: Put[]) => Promise<unknown[]>) | undefined;
  /** Gives keys a page at a time. Among them are all that start with the prefix. */
  readonly keys?: ((prefix: string) => AsyncIterable<string[]> | Iterable<string[]>) | undefined;
  /** The one spelling of a key, where the store takes several for the same. */
  normalise?(key: string): string;
  /** Why an entry would outlive its ttl unless it carried that itself. */
  whyNoExpiry?(key: string): string | undefined;
}
