/** What `onEvent` is told. */
export interface CacheEvent {
  readonly kind: "hit" | "miss" | "load" | "write" | "delete" | "error";
  /** The key in the store, with its prefix. */
  readonly key: string;
  /** The size of the entry that was read or written, and otherwise 0. */
  readonly bytes: number;
  /** How long the read, load or write took. */
  readonly milliseconds: number;
  /** What went wrong, for the kind `"error"`. */
  readonly error?: unknown;
}

/** Times and tells. A cache with no `onEvent` has none, and reads no clock. */
export class Events {
  constructor(private readonly listener: (event: CacheEvent) => unknown) {}

  now(): number {
    return performance.now();
  }

  tell(kind: CacheEvent["kind"], key: string, since: number, bytes = 0): void {
    this.emit({ kind, key, bytes, milliseconds: this.now() - since });
  }

  fail(error: unknown, key: string, since: number): void {
    this.emit({ kind: "error", key, bytes: 0, milliseconds: this.now() - since, error });
  }

  async timeLoad(load: () => unknown, key: string): Promise<unknown> {
    const since = this.now();
    try {
      const value = await load();
      this.tell("load", key, since);
      return value;
    } catch (error) {
      this.fail(error, key, since);
      throw error;
    }
  }

  private emit(event: CacheEvent): void {
    const { listener } = this;
    try {
      (listener(event) as Partial<Promise<unknown>> | undefined)?.catch?.(() => {});
    } catch {
      // A broken metric is no reason to fail a request.
    }
  }
}
