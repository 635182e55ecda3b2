/** What the cache needs of any store. `get` gives undefined for a miss, and otherwise whatever is there. */
export interface Backend {
  /** Whether calls take effect in the order in which they are made, also where one does not wait for another. */
  readonly keepsOrder: boolean;
  readonly isDeleteBlind?: true;
  get(key: string): Promise<unknown>;
  set(key: string, entry: Uint8Array, ttl: number | undefined): Promise<unknown>;
  /** Gives true if there was an entry, unless it is blind. */
  delete(key: string): unknown;
}
