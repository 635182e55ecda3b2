import type { Backend } from "./adapters/backend.js";
import { settlesInTime } from "./patience.js";

/** For this many milliseconds, a write that has had no reply may yet land. After that it counts as lost. */
const LEASE = 30_000;

/** A `set`, or with no entry a `delete`. A `packed` entry takes the place of the plain one once it is made. */
export interface Write {
  entry?: Uint8Array;
  packed?: Promise<Uint8Array>;
  ttl?: number | undefined;
}
type Turn = Write & { readonly number: number; readonly calledAt: number };

/** The writes to one key that overlap. One is sent at a time: the newest that is ready, for all who wait. */
interface Line {
  open: number;
  newest: Turn;
  /** Whether reads are given the newest write, since the store may not hold it. */
  isShown?: boolean;
  ready?: Turn;
  sent?: { readonly turn: Turn; readonly reply: Promise<unknown> };
  /** When a write last stopped waiting for the one ahead. */
  overtakenAt: number;
}

const isLive = (line: Line): boolean => Date.now() < line.newest.calledAt + LEASE;
const timeLeft = ({ ttl, calledAt }: Turn): number | undefined => ttl && Math.max(0, calledAt + ttl - Date.now());

async function isAnswered(line: Line, reply: Promise<unknown>): Promise<boolean> {
  if (await settlesInTime(reply)) return true;
  line.overtakenAt = Date.now();
  return false;
}

/** A store in which the last write to a key wins, and is what later reads give. */
export class Writes {
  private readonly lines = new Map<string, Line>();
  private sweepSize = 100;

  constructor(private readonly backend: Backend) {}

  read(key: string): unknown {
    const line = this.lines.get(key);
    if (!line?.isShown || !isLive(line)) return this.backend.get(key);
    return timeLeft(line.newest) === 0 ? undefined : line.newest.entry;
  }

  /** For a `delete`, gives true if there was an entry. */
  write(key: string, write: Write): Promise<unknown> {
    const isInOrder = this.backend.keepsOrder && !write.packed && !this.lines.has(key);
    return isInOrder ? this.put(key, write.entry, write.ttl) : this.inLine(key, write);
  }

  private async inLine(key: string, write: Write): Promise<unknown> {
    const ahead = this.lines.get(key);
    const mustRead = !write.entry && (this.backend.isDeleteBlind || (ahead?.isShown && isLive(ahead)));
    const wasThere = mustRead ? (async () => (await this.read(key)) !== undefined)() : undefined;
    const turn: Turn = { ...write, number: (ahead?.newest.number ?? 0) + 1, calledAt: Date.now() };
    const line = ahead ?? this.opened(key, { open: 0, newest: turn, overtakenAt: 0 });
    line.newest = turn;
    line.isShown = true;
    line.open++;
    let hasLanded = false;
    try {
      if (wasThere) await settlesInTime(wasThere);
      if (turn.packed) turn.entry = await turn.packed;
      if (turn.number > (line.ready?.number ?? 0)) line.ready = turn;
      // Any send that begins from now on carries this write or a newer one.
      const before = line.sent;
      if (before) await isAnswered(line, before.reply);
      const next = line.sent;
      const isCarried = next && next !== before && (await isAnswered(line, next.reply));
      const result = await (isCarried ? next.reply : this.send(key, line));
      hasLanded = true;
      return wasThere ?? result;
    } finally {
      if (line.newest === turn) line.isShown = hasLanded && Date.now() < line.overtakenAt + LEASE;
      this.leave(key, line);
    }
  }

  private send(key: string, line: Line): Promise<unknown> {
    const turn = line.ready as Turn;
    const ttl = line.sent?.turn === turn ? timeLeft(turn) : turn.ttl;
    line.sent = { turn, reply: this.put(key, ttl === 0 ? undefined : turn.entry, ttl) };
    return line.sent.reply.finally(() => line.sent?.turn !== turn && settlesInTime(this.mend(key, line)));
  }

  /** A write that was overtaken may have landed last, so the newest is sent again. */
  private async mend(key: string, line: Line): Promise<void> {
    const before = line.sent as NonNullable<Line["sent"]>;
    line.open++;
    await isAnswered(line, before.reply);
    if (line.sent === before && this.lines.get(key) === line) await this.send(key, line).catch(() => undefined);
    this.leave(key, line);
  }

  private async put(key: string, entry: Uint8Array | undefined, ttl: number | undefined): Promise<unknown> {
    return entry ? this.backend.set(key, entry, ttl) : this.backend.delete(key);
  }

  /** Lines that lost replies have left open go when there are many. */
  private opened(key: string, line: Line): Line {
    if (this.lines.set(key, line).size < this.sweepSize) return line;
    for (const [other, old] of this.lines) if (!isLive(old)) this.lines.delete(other);
    this.sweepSize = 100 + this.lines.size * 2;
    return line;
  }

  private leave(key: string, line: Line): void {
    if (--line.open === 0 && this.lines.get(key) === line) this.lines.delete(key);
  }
}
