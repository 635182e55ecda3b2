import { remembered } from "../../support/remembered.js";
import { Turns } from "../../support/turns.js";
import type { Backend } from "./backend.js";
import { backendFor } from "./recognise.js";

/** By store, so that all the caches on one store keep one order. */
const turnsByStore = new WeakMap<object, Turns>();

/** A store in which the calls for one key take effect in their order, however long an entry takes to make. */
export class OrderedStore {
  private readonly backend: Backend;
  private readonly turns: Turns;

  constructor(store: unknown) {
    this.backend = backendFor(store);
    this.turns = remembered(turnsByStore, store as object, () => new Turns());
  }

  get(key: string): Promise<unknown> {
    return this.turns.ahead(key)?.then(() => this.backend.get(key)) ?? this.backend.get(key);
  }

  set(key: string, entry: Uint8Array | Promise<Uint8Array>, ttl: number | undefined): Promise<unknown> {
    const isMade = !("then" in entry);
    if (isMade) return this.inTurn(key, () => this.backend.set(key, entry, ttl));
    // It may fail before its turn, and is awaited then.
    entry.catch(() => undefined);
    return this.afterWaiting(key, async () => this.backend.set(key, await entry, ttl));
  }

  delete(key: string): Promise<boolean> {
    return this.inTurn(key, () => this.backend.delete(key));
  }

  private inTurn<T>(key: string, change: () => Promise<T>): Promise<T> {
    return this.backend.keepsOrder && !this.turns.ahead(key) ? change() : this.afterWaiting(key, change);
  }

  private async afterWaiting<T>(key: string, change: () => Promise<T>): Promise<T> {
    const { ready, leave } = this.turns.take(key);
    try {
      if (ready) await ready;
      return await change();
    } finally {
      leave();
    }
  }
}
