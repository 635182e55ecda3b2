import { abortable } from "../../core/support/abortable.js";
import { remembered } from "../../core/support/remembered.js";
import type { Found } from "./exchanges.js";
import { PATIENCE, settlesInTime, unheld } from "./patience.js";

/** One call of `wrap`, or one key of `wrapMany`. The calls of one `owner` for a key share a load. */
export interface Wrap {
  readonly owner: object;
  readonly signal: AbortSignal | undefined;
  /** Whether its loader may give undefined for a key that has no value. */
  readonly isOptional: boolean;
  read(): Promise<Found>;
  /** Is told once whether this call hit. */
  count(found: Found): void;
  load(): unknown;
  /** The value may be cached for as long as `isCurrent` says so. */
  keep(value: unknown, isCurrent: () => boolean): Promise<unknown>;
}

interface Flight {
  readonly owner: object;
  readonly found: Promise<Found>;
  waiters: number;
  /** Goes up for as long as the loader runs and its timers do. On Workers, both end with their request. */
  beats: number;
  load?: { readonly starter: Wrap; readonly value: Promise<unknown>; readonly kept: Promise<unknown> };
}

/** The loads that are under way on one store. Only one that is still listed here may be cached. */
export class Loads {
  private readonly flights = new Map<string, Flight[]>();

  /** Their results may be older than a write that is made now. */
  forgetAll(key: string): void {
    this.flights.delete(key);
  }

  forgetUnder(prefix: string): void {
    for (const key of this.flights.keys()) if (key.startsWith(prefix)) this.flights.delete(key);
  }

  /** A load takes no new callers once its starter has given up, since it may never end. */
  joinable(key: string, owner: object): Flight | undefined {
    if (this.flights.size === 0) return undefined;
    return this.flights.get(key)?.find((flight) => flight.owner === owner && !flight.load?.starter.signal?.aborted);
  }

  /** `found` is a read that the caller has made already. */
  async wrap(key: string, call: Wrap, found?: Promise<Found>): Promise<unknown> {
    const { owner, signal } = call;
    const shared = this.joinable(key, owner);
    const flight = shared ?? { owner, found: found ?? call.read(), waiters: 0, beats: 0 };
    if (!shared) remembered(this.flights, key, (): Flight[] => []).push(flight);
    flight.waiters++;
    try {
      const value = await abortable(this.follow(key, flight, call, !shared), signal);
      this.forget(key, flight);
      return value;
    } catch (error) {
      if (!signal?.aborted || flight.waiters === 1) this.forget(key, flight);
      throw error;
    } finally {
      flight.waiters--;
    }
  }

  private async follow(key: string, flight: Flight, call: Wrap, isFirst: boolean): Promise<unknown> {
    const found = await (isFirst || (await settlesInTime(flight.found)) ? flight.found : call.read());
    call.count(found);
    if (found?.value !== undefined || call.signal?.aborted) return found?.value;
    if (!flight.load) return this.start(key, flight, call);
    const { starter, value, kept } = flight.load;
    for (let beats = -1; beats < flight.beats && !call.signal?.aborted; ) {
      beats = flight.beats;
      if (await settlesInTime(value, PATIENCE, unheld)) {
        const loaded = await ((await settlesInTime(kept)) ? kept : value);
        if (loaded !== undefined || call.isOptional || !starter.isOptional) return loaded;
        break;
      }
      // After the event loop has been blocked, the pulse is overdue too.
      await new Promise((resolve) => setTimeout(resolve));
    }
    if (call.signal?.aborted) return undefined;
    this.forget(key, flight);
    return this.wrap(key, { ...call, count() {} });
  }

  private start(key: string, flight: Flight, starter: Wrap): Promise<unknown> {
    const pulse = unheld(setInterval(() => (flight.waiters > 0 ? flight.beats++ : clearInterval(pulse)), PATIENCE / 3));
    const value = (async () => starter.load())().finally(() => clearInterval(pulse));
    const isCurrent = (): boolean => this.flights.get(key)?.includes(flight) === true;
    const kept = value.then(async (loaded) => {
      if (!isCurrent()) return loaded;
      // The cache's earlier loads of this key were given up, and would bring older values.
      const all = this.flights.get(key) as Flight[];
      for (const earlier of all.slice(0, all.indexOf(flight)))
        if (earlier.owner === flight.owner) this.forget(key, earlier);
      await starter.keep(loaded, isCurrent);
      return loaded;
    });
    flight.load = { starter, value, kept };
    return kept;
  }

  private forget(key: string, flight: Flight): void {
    const others = this.flights.get(key)?.filter((other) => other !== flight);
    if (others?.length) this.flights.set(key, others);
    else this.flights.delete(key);
  }
}
