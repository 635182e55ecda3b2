import { abortable } from "../../core/support/abortable.js";
import { remembered } from "../../core/support/remembered.js";
import { PATIENCE, settlesInTime, unheld } from "./patience.js";

/** One call of `wrap`. The calls of one `owner` for a key share a load. */
export interface Wrap {
  readonly owner: object;
  readonly signal: AbortSignal | undefined;
  read(): Promise<unknown>;
  load(): unknown;
  keep(value: unknown): Promise<void>;
}

interface Flight {
  readonly owner: object;
  readonly cached: Promise<unknown>;
  waiters: number;
  /** Goes up for as long as the loader runs and its timers do. On Workers, both end with their request. */
  beats: number;
  load?: { readonly value: Promise<unknown>; readonly kept: Promise<unknown> };
}

/** The loads that are under way on one store. Only one that is still listed here may be cached. */
export class Loads {
  private readonly flights = new Map<string, Flight[]>();

  /** Their results may be older than a write that is made now. */
  forgetAll(key: string): void {
    this.flights.delete(key);
  }

  async wrap(key: string, call: Wrap): Promise<unknown> {
    call.signal?.throwIfAborted();
    const flights = remembered(this.flights, key, (): Flight[] => []);
    const shared = flights.find(({ owner }) => owner === call.owner);
    const flight = shared ?? { owner: call.owner, cached: call.read(), waiters: 0, beats: 0 };
    if (!shared) flights.push(flight);
    flight.waiters++;
    try {
      const value = await abortable(this.follow(key, flight, call, !shared), call.signal);
      this.forget(key, flight);
      return value;
    } catch (error) {
      if (!call.signal?.aborted || flight.waiters === 1) this.forget(key, flight);
      throw error;
    } finally {
      flight.waiters--;
    }
  }

  private async follow(key: string, flight: Flight, call: Wrap, isFirst: boolean): Promise<unknown> {
    const cached = await (isFirst || (await settlesInTime(flight.cached)) ? flight.cached : call.read());
    if (cached !== undefined || call.signal?.aborted) return cached;
    if (!flight.load) return this.start(key, flight, call);
    const { value, kept } = flight.load;
    for (let beats = -1; beats < flight.beats && !call.signal?.aborted; ) {
      beats = flight.beats;
      if (await settlesInTime(value, unheld)) return (await settlesInTime(kept)) ? kept : value;
      // After the event loop has been blocked, the pulse is overdue too.
      await new Promise((resolve) => setTimeout(resolve));
    }
    if (call.signal?.aborted) return undefined;
    this.forget(key, flight);
    return this.wrap(key, call);
  }

  private start(key: string, flight: Flight, call: Wrap): Promise<unknown> {
    const pulse = unheld(setInterval(() => (flight.waiters > 0 ? flight.beats++ : clearInterval(pulse)), PATIENCE / 3));
    const value = (async () => call.load())().finally(() => clearInterval(pulse));
    const kept = value.then(async (loaded) => {
      if (this.flights.get(key)?.includes(flight)) await call.keep(loaded);
      return loaded;
    });
    flight.load = { value, kept };
    return kept;
  }

  private forget(key: string, flight: Flight): void {
    const others = this.flights.get(key)?.filter((other) => other !== flight);
    if (others?.length) this.flights.set(key, others);
    else this.flights.delete(key);
  }
}
