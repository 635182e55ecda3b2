import { DecodeError } from "../../core/errors/errors.js";
import { Failure } from "./adapters/backend.js";
import type { Entries, Hit } from "./entries.js";
import { Events } from "./events.js";
import type { CacheOptions } from "./options.js";
import { isThenable, within } from "./patience.js";
import type { Write, Writes } from "./writes.js";

/** Undefined is a miss. */
export type Found = Hit | undefined;

/** Stands in a list for a reply that has not come. */
const UNANSWERED = {};

/** One cache's reads and writes of its store: how long it waits for them, and whom it tells of them. */
export class Exchanges {
  readonly events: Events | undefined;

  constructor(
    private readonly writes: Writes,
    private readonly entries: Entries,
    private readonly options: Pick<CacheOptions, "timeout" | "onEvent" | "onError" | "onReadError">,
  ) {
    this.events = options.onEvent && new Events(options.onEvent);
  }

  /** The time that an event is measured from. */
  now(): number {
    return this.events ? this.events.now() : 0;
  }

  /** Counts a hit or a miss, and gives the value. Each caller does so for itself, also where they share a read. */
  counted(found: Found, key: string, since: number): unknown {
    this.events?.tell(found ? "hit" : "miss", key, since, found?.bytes);
    return found?.value;
  }

  /** It gives no promise where the store needs none. */
  read(key: string, since: number): Found | Promise<Found> {
    let stored: unknown;
    try {
      stored = this.writes.read(key);
    } catch (error) {
      stored = new Failure(error);
    }
    if (!isThenable(stored)) return this.open(stored, key, since);
    return this.inTime(stored).then(
      (reply) => this.open(reply, key, since),
      (error) => this.open(new Failure(error), key, since),
    );
  }

  async readMany(keys: string[], since: number): Promise<Found[]> {
    const stored: unknown[] = keys.map(() => UNANSWERED);
    let late: Failure | undefined;
    try {
      await this.inTime(this.writes.readMany(keys, stored));
    } catch (error) {
      late = new Failure(error);
    }
    let isPending = false;
    const found = keys.map((key, at) => {
      let one: Found | Promise<Found>;
      try {
        one = this.open(stored[at] === UNANSWERED ? late : stored[at], key, since);
      } catch (error) {
        one = Promise.reject(error);
      }
      isPending ||= isThenable(one);
      return one;
    });
    return isPending ? Promise.all(found) : (found as Found[]);
  }

  /** For a `delete` that is counted, gives true if there was an entry. */
  write(key: string, write: Write, since: number): Promise<unknown> {
    return this.told(this.inTime(this.writes.write(key, write)), key, write, since);
  }

  writeMany(writes: (readonly [string, Write])[], since: number): Promise<unknown>[] {
    const replies = this.writes.writeMany(writes);
    // One timer serves them all.
    const timeUp = this.options.timeout && this.inTime(Promise.allSettled(replies));
    return writes.map(([key, write], at) => {
      const reply = replies[at] as Promise<unknown>;
      return this.told(timeUp ? Promise.race([reply, timeUp]) : reply, key, write, since);
    });
  }

  clear(prefix: string, pages: AsyncIterable<string[]> | Iterable<string[]>): Promise<unknown> {
    const since = this.now();
    const iterator = Symbol.asyncIterator in pages ? pages[Symbol.asyncIterator]() : pages[Symbol.iterator]();
    return this.told(
      this.writes.clear(prefix, iterator, (reply) => this.inTime(reply)),
      prefix,
      {},
      since,
    );
  }

  private inTime<T>(reply: Promise<T>): Promise<T> {
    const { timeout } = this.options;
    return timeout ? within(reply, timeout) : reply;
  }

  private told(reply: Promise<unknown>, key: string, { entry, packed }: Write, since: number): Promise<unknown> {
    const { events } = this;
    if (!events) return reply;
    return reply.then(
      async (result) => {
        events.tell(entry ? "write" : "delete", key, since, (packed ? await packed : entry)?.bytes.length);
        return result;
      },
      (error) => {
        events.fail(error, key, since);
        throw error;
      },
    );
  }

  private open(stored: unknown, key: string, since: number): Found | Promise<Found> {
    if (stored === undefined) return undefined;
    if (stored instanceof Failure) return this.unread(stored.error, key, since);
    try {
      const hit = this.entries.read(stored);
      return isThenable(hit) ? hit.catch((error) => this.undecoded(error, key, since)) : hit;
    } catch (error) {
      return this.undecoded(error, key, since);
    }
  }

  private unread(error: unknown, key: string, since: number): undefined {
    const { onReadError } = this.options;
    this.events?.fail(error, key, since);
    if (!onReadError) throw error;
    onReadError(error, key);
  }

  private undecoded(error: unknown, key: string, since: number): undefined {
    const { onError } = this.options;
    this.events?.fail(error, key, since);
    if (!(error instanceof DecodeError)) throw error;
    onError?.(error, key);
  }
}
