// Measures one cost in a process of its own: costs-worker.js NAME [ARGUMENTS]. Nothing is imported ahead.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ByteCoding } from "bytefold";
import { GROWING, HOSTILE } from "./inputs.js";
import { longestStall, median } from "./timing.js";

const MEGABYTE = 1024 * 1024;
const peakMegabytes = (): number => process.resourceUsage().maxRSS / 1024;

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const COSTS: Record<string, (...args: string[]) => Promise<number[]>> = {
  import: async (entry) => [await timed(() => import(entry as string))],

  async largeValue(megabytes, coding) {
    const { codec, t } = await import("bytefold");
    const { encode, decode } = codec([t.object({ id: t.int, text: t.string })], { coding: coding as ByteCoding });
    const text = Buffer.alloc(84, "x").toString();
    const rows = Array.from({ length: (Number(megabytes) * MEGABYTE) / 100 }, (_, id) => ({
      id,
      text,
    }));
    let bytes: Uint8Array | undefined;
    const times = [await timed(() => (bytes = encode(rows))), await timed(() => decode(bytes as Uint8Array))];
    bytes = undefined;
    for (let pass = 0; pass < 3; pass++)
      await new Promise((resolve) => setTimeout(() => resolve(globalThis.gc?.()), 20));
    return [...times, peakMegabytes(), process.memoryUsage().arrayBuffers / MEGABYTE];
  },

  async stalls() {
    const { codec, t } = await import("bytefold");
    const { cache } = await import("bytefold/cache");
    const { load, save } = await import("bytefold/snapshot");
    const type = [t.object({ id: t.int, name: t.string, at: t.date, score: t.number })] as const;
    const rows = Array.from({ length: 290_000 }, (_, id) => ({
      id,
      name: `row ${(id * 7919) % 100_003}`,
      at: new Date(id * 1001),
      score: Math.sin(id),
    }));
    const [plain, packed, store] = [codec(type), codec(type, { coding: "msgpack+gzip" }), cache(type)];
    const [bytes, gzipped] = [plain.encode(rows), packed.encode(rows)];
    const folder = mkdtempSync(join(tmpdir(), "bytefold-"));
    const path = join(folder, "rows.msgpack.gz");
    const works = [
      ...[() => plain.encode(rows), () => packed.encode(rows), () => packed.encodeAsync(rows)],
      ...[() => store.set("rows", rows), () => save(path, rows, type)],
      ...[() => plain.decode(bytes), () => packed.decode(gzipped), () => packed.decodeAsync(gzipped)],
      ...[() => store.get("rows"), () => load(path, type)],
    ];
    const stalls = works.map((): number[] => []);
    for (let round = 0; round < 9; round++) {
      for (const [index, work] of works.entries()) {
        // The first run after other work is slower, whichever it is.
        await work();
        stalls[index]?.push(await longestStall(work));
      }
    }
    rmSync(folder, { recursive: true });
    return [bytes.length / MEGABYTE, ...stalls.map((times) => Math.min(...times))];
  },

  async records(name) {
    const { t } = await import("bytefold");
    const { loadRecords, saveRecords } = await import("bytefold/snapshot");
    const Row = t.object({ id: t.int, name: t.string, at: t.date });
    const folder = mkdtempSync(join(tmpdir(), "bytefold-"));
    const path = join(folder, name as string);
    let left = 5_000_000;
    function* rows(): Iterable<{ id: number; name: string; at: Date }> {
      for (let id = 0; id < left; id++) yield { id, name: `row ${id}`, at: new Date(id * 1000) };
    }
    const saving = await timed(() => saveRecords(path, rows(), Row));
    const loading = await timed(async () => {
      for await (const _ of loadRecords(path, Row)) left--;
    });
    rmSync(folder, { recursive: true });
    if (left !== 0) throw new Error("records were lost");
    return [saving / 1000, loading / 1000, peakMegabytes()];
  },

  async growth(name, coding, scale) {
    const library = { ...(await import("bytefold")), ...(await import("bytefold/lossless")) };
    const { type, bytes, fails } = (GROWING[name as string] as (typeof GROWING)[string])(
      library,
      coding as ByteCoding,
      Number(scale),
    );
    const { safeDecode } = library.codec(type, { coding: coding as ByteCoding });
    const times: number[] = [];
    for (let round = 0; round < 3; round++) {
      times.push(
        await timed(() => safeDecode(bytes).ok === !fails || Promise.reject(new Error(`${name} went otherwise`))),
      );
    }
    return [median(times), peakMegabytes()];
  },

  async hostile(name) {
    const { codec, t } = await import("bytefold");
    const [coding, make] = HOSTILE[name as string] as (typeof HOSTILE)[string];
    const bytes = make();
    const { safeDecode } = codec(t.any, { coding });
    return [
      await timed(
        () =>
          (safeDecode(bytes) as { error?: { code: string } }).error?.code === "limit" ||
          Promise.reject(new Error(name)),
      ),
    ];
  },
};

const [cost = "", ...args] = process.argv.slice(2);
console.log(JSON.stringify(await COSTS[cost]?.(...args)));
