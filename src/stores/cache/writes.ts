import type { Backend, Commands, Entry } from "./adapters/backend.js";
import { isStored } from "./adapters/text.js";
import { getMany, inBulk } from "./many.js";
import { PATIENCE, settlesInTime } from "./patience.js";

/** For this many milliseconds, reads are given a write that has had no reply. After that it counts as lost. */
const LEASE = 30_000;

/** A `set`, or with no entry a `delete`. A `packed` entry takes the place of the plain one once it is made. */
export interface Write {
  entry?: Entry;
  packed?: Promise<Entry>;
  ttl?: number | undefined;
  /** Whether the caller of a `delete` is told if there was an entry. */
  isCounted?: true;
}
type Turn = Write & { readonly number: number; readonly calledAt: number };

interface Send {
  readonly turn: Turn;
  readonly reply: Promise<unknown>;
}

/** The writes to one key that overlap. One is sent at a time: the newest that is ready, for all who wait. */
interface Line {
  open: number;
  newest: Turn;
  /** Whether reads are given the newest write, since the store may not hold it yet. */
  isShown?: boolean;
  ready?: Turn;
  sent?: Send;
  /** The newest that has had its reply. */
  answered?: Send;
  /** Those that may still land, or have landed late and are yet to be removed. */
  readonly unsettled: Set<Send>;
}

/** A `clear` that is under way. A key that is written meanwhile is spared. */
interface Clearing {
  readonly prefix: string;
  readonly spared: Set<string>;
}

const isLive = (line: Line): boolean => Date.now() < line.newest.calledAt + LEASE;
const timeLeft = ({ ttl, calledAt }: Turn): number | undefined => ttl && Math.max(0, calledAt + ttl - Date.now());
const numberOf = (send: Send | undefined): number => send?.turn.number ?? 0;
const holds = (stored: unknown, turn: Turn | undefined): boolean => !!turn?.entry && isStored(turn.entry, stored);
const put = async (via: Commands, key: string, entry: Entry | undefined, ttl?: number): Promise<unknown> =>
  entry && ttl !== 0 ? via.set(key, entry, ttl) : via.delete(key);

/**
 * A store in which no write to a key outlasts a later one. No write is sent once it or a later one has been answered.
 * One that lands after a later one is never read, and is removed when its reply comes.
 */
export class Writes {
  private readonly lines = new Map<string, Line>();
  private readonly clearings = new Set<Clearing>();
  private sweepSize = 1000;

  constructor(readonly backend: Backend) {}

  /** Gives what is stored, or a promise of it. */
  read(key: string, via: Commands = this.backend): unknown {
    if (this.isIdle) return via.get(key);
    if (this.isCleared(key)) return undefined;
    const line = this.lines.get(key);
    if (!line) return via.get(key);
    if (line.isShown && isLive(line)) return timeLeft(line.newest) === 0 ? undefined : line.newest.entry?.bytes;
    const { sent } = line;
    const overtaken = [...line.unsettled].filter((send) => numberOf(send) < numberOf(sent));
    return Promise.resolve(via.get(key)).then((stored) =>
      overtaken.some(({ turn }) => holds(stored, turn)) && !holds(stored, sent?.turn) ? undefined : stored,
    );
  }

  /** Puts what is stored, or a `Failure`, into `found` as the replies come. */
  readMany(keys: string[], found: unknown[]): Promise<unknown> {
    const plain: number[] = [];
    const busy: number[] = [];
    const { isIdle } = this;
    keys.forEach((key, place) => {
      (!isIdle && (this.lines.has(key) || this.isCleared(key)) ? busy : plain).push(place);
    });
    const one = { ...this.backend, keepsOrder: true, getMany: undefined, get: (key: string) => this.read(key) };
    return Promise.all([getMany(this.backend, keys, plain, found), getMany(one, keys, busy, found)]);
  }

  /** For a `delete` that is counted, gives true if there was an entry. */
  write(key: string, write: Write, via: Commands = this.backend): Promise<unknown> {
    const wasCleared = write.isCounted && this.isCleared(key);
    for (const { prefix, spared } of this.clearings) if (key.startsWith(prefix)) spared.add(key);
    const isInOrder = this.backend.keepsOrder && !write.packed && !this.lines.has(key);
    const reply = isInOrder ? put(via, key, write.entry, write.ttl) : this.inLine(key, write, via);
    return wasCleared ? reply.then(() => false) : reply;
  }

  writeMany(writes: (readonly [string, Write])[]): Promise<unknown>[] {
    return inBulk(this.backend, (via) => writes.map(([key, write]) => this.write(key, write, via)));
  }

  /** Acts as a `delete` of each key at the call. `wait` bounds each wait for the store. */
  async clear(
    prefix: string,
    pages: AsyncIterator<string[]> | Iterator<string[]>,
    wait: <T>(reply: Promise<T>) => Promise<T>,
  ): Promise<void> {
    const clearing = { prefix, spared: new Set<string>() };
    const isDue = (key: string): boolean => key.startsWith(prefix) && !clearing.spared.has(key);
    this.clearings.add(clearing);
    try {
      // The store may not list yet what is on its way there.
      for (let keys = [...this.lines.keys()]; ; ) {
        const due = keys.filter(isDue);
        const replies = this.writeMany(due.map((key) => [key, {}]));
        // Only the keys of other calls need remembering.
        for (const key of due) clearing.spared.delete(key);
        await wait(Promise.all(replies));
        const page = await wait(Promise.resolve(pages.next()));
        if (page.done) return;
        keys = page.value;
      }
    } finally {
      this.clearings.delete(clearing);
    }
  }

  /** Whether no write or `clear` stands between a read and the store. */
  private get isIdle(): boolean {
    return this.lines.size + this.clearings.size === 0;
  }

  private isCleared(key: string): boolean {
    for (const { prefix, spared } of this.clearings) if (key.startsWith(prefix) && !spared.has(key)) return true;
    return false;
  }

  private async inLine(key: string, write: Write, via: Commands): Promise<unknown> {
    const ahead = this.lines.get(key);
    const mustRead = write.isCounted && (this.backend.isDeleteBlind || (ahead?.isShown && isLive(ahead)));
    const wasThere = mustRead ? (async () => (await this.read(key, via)) !== undefined)() : undefined;
    const turn: Turn = { ...write, number: (ahead?.newest.number ?? 0) + 1, calledAt: Date.now() };
    const line = ahead ?? this.opened(key, { open: 0, newest: turn, unsettled: new Set() });
    line.newest = turn;
    line.isShown = true;
    line.open++;
    try {
      if (wasThere) await settlesInTime(wasThere);
      if (turn.packed) turn.entry = await turn.packed;
      if (turn.number > (line.ready?.number ?? 0)) line.ready = turn;
      const result = await this.carry(key, line, turn, via);
      return wasThere ?? result;
    } finally {
      if (line.newest === turn) line.isShown = false;
      if (--line.open === 0 && this.lines.get(key) === line) this.lines.delete(key);
    }
  }

  /** Gives the reply to this turn or a later one. A reply that is slow may be lost, so one waiter then sends anew. */
  private async carry(key: string, line: Line, turn: Turn, via: Commands): Promise<unknown> {
    for (;;) {
      const { sent } = line;
      if (sent && numberOf(line.answered) < Math.min(turn.number, numberOf(sent))) await settlesInTime(sent.reply);
      if (numberOf(line.answered) >= turn.number) return line.answered?.reply;
      if (line.sent === sent) return this.send(key, line, via);
    }
  }

  private async send(key: string, line: Line, via: Commands): Promise<unknown> {
    const turn = line.ready as Turn;
    const send: Send = { turn, reply: put(via, key, turn.entry, line.sent?.turn === turn ? timeLeft(turn) : turn.ttl) };
    line.sent = send;
    line.unsettled.add(send);
    let hasFailed = false;
    try {
      await send.reply;
    } catch {
      hasFailed = true;
    }
    // A failure says nothing of the later send that has taken this one's place.
    const counts = !hasFailed || line.sent === send;
    if (counts && turn.number > numberOf(line.answered)) line.answered = send;
    try {
      const mayBeLate = turn.number < numberOf(line.sent) || this.lines.get(key) !== line;
      if (mayBeLate && turn.entry && !this.backend.keepsOrder) await this.removeIfLate(key, turn);
    } finally {
      line.unsettled.delete(send);
    }
    return counts ? send.reply : this.carry(key, line, turn, via);
  }

  /** Sending the later write again could undo what another client has done since. A miss undoes nothing. */
  private async removeIfLate(key: string, turn: Turn): Promise<void> {
    const later = this.lines.get(key)?.sent;
    // Each wait is as long as this write took, and more. With no answer to the read, the key goes.
    const time = Date.now() - turn.calledAt + PATIENCE;
    if (later) await settlesInTime(later.reply, time);
    const isLate = (async () => {
      const stored = await this.backend.get(key);
      return holds(stored, turn) && !holds(stored, this.lines.get(key)?.sent?.turn);
    })().catch(() => true);
    const isKnown = await settlesInTime(isLate, time);
    if (!isKnown || (await isLate)) await this.backend.delete(key);
  }

  /** Lines that lost replies have left open go when there are many. */
  private opened(key: string, line: Line): Line {
    if (this.lines.set(key, line).size < this.sweepSize) return line;
    for (const [other, old] of this.lines) if (!isLive(old)) this.lines.delete(other);
    this.sweepSize = 1000 + this.lines.size * 2;
    return line;
  }
}
