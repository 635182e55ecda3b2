// Measures one work on files in a process of its own: files-worker.js NAME [WRITERS].
import { once } from "node:events";
import { createReadStream, createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { t } from "bytefold";
import * as files from "bytefold/snapshot";
import { Packr, PackrStream, UnpackrStream } from "msgpackr";
import { median } from "./timing.js";
import { ordersFrom } from "./workloads.js";

const ROUNDS = 9;
const APPENDING_MS = 2000;
/** Plain MessagePack, which any reader takes. */
const STANDARD = { useRecords: false };

const Row = t.object({ id: t.int, name: t.string, at: t.date });
const Order = t.object({
  id: t.string,
  placedAt: t.int,
  status: t.string,
  customer: t.object({ id: t.int, name: t.string, email: t.string, isMember: t.boolean }),
  lines: [t.object({ sku: t.string, quantity: t.int, unitPrice: t.number })],
  payment: t.object({ type: t.string, reference: t.string }),
  note: t.string.nullable(),
});
const rowAt = (id: number): { id: number; name: string; at: Date } => ({
  id,
  name: `row ${id}`,
  at: new Date(1_735_689_600_000 + id * 1001),
});
const ROWS = 200_000;
const manyRows = (): ReturnType<typeof rowAt>[] => Array.from({ length: ROWS }, (_, id) => rowAt(id));

// The system's temporary folder may be in memory, where a sync costs nothing.
const folder = mkdtempSync("build/files-");

/** The median milliseconds of each, over rounds in which they take turns. */
async function race(...works: (() => Promise<unknown>)[]): Promise<number[]> {
  const times = works.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (let turn = 0; turn < works.length; turn++) {
      const index = (round + turn) % works.length;
      const start = performance.now();
      await works[index]?.();
      times[index]?.push(performance.now() - start);
    }
  }
  return times.map(median);
}

async function readAll<T>(items: AsyncIterable<T>, rowOf: (item: T) => { at: Date }): Promise<void> {
  let count = 0;
  for await (const item of items) if (rowOf(item).at.getTime() > 0) count++;
  if (count !== ROWS) throw new Error("records were lost");
}

async function loading(name: string, byHand: (path: string) => Promise<void>): Promise<number[]> {
  const path = join(folder, name);
  await files.saveRecords(path, manyRows(), Row);
  return race(
    () => byHand(path),
    () => readAll(files.loadRecords(path, Row), (row) => row),
  );
}

const WORKS: Record<string, (writers: number) => Promise<number[]>> = {
  loadLines: () =>
    loading("rows.jsonl", (path) =>
      readAll(createInterface({ input: createReadStream(path), crlfDelay: Number.POSITIVE_INFINITY }), (line) => {
        const row = JSON.parse(line);
        row.at = new Date(row.at);
        return row;
      }),
    ),

  loadPacked: () =>
    loading("rows.msgpack", (path) =>
      readAll<{ at: Date }>(createReadStream(path).pipe(new UnpackrStream(STANDARD)), (row) => row),
    ),

  savePacked() {
    const rows = manyRows();
    async function byHand(): Promise<void> {
      const stream = new PackrStream(STANDARD);
      const writing = pipeline(stream, createWriteStream(join(folder, "theirs.msgpack")));
      for (const row of rows) if (!stream.write(row)) await once(stream, "drain");
      stream.end();
      await writing;
    }
    return race(byHand, () => files.saveRecords(join(folder, "ours.msgpack"), rows, Row));
  },

  saveGzip() {
    const [orders, Orders, packr] = [ordersFrom(3, 30_000), t.array(Order), new Packr(STANDARD)];
    return race(
      async () => writeFile(join(folder, "theirs.msgpack.gz"), await promisify(gzip)(packr.pack(orders))),
      () => files.save(join(folder, "ours.msgpack.gz"), orders, Orders),
    );
  },

  async appends(writers) {
    const log = await files.openLog(join(folder, "log.jsonl"), Row);
    const start = performance.now();
    let count = 0;
    const write = async (): Promise<void> => {
      while (performance.now() - start < APPENDING_MS) await log.append(rowAt(count++));
    };
    await Promise.all(Array.from({ length: writers }, write));
    const seconds = (performance.now() - start) / 1000;
    await log.close();
    return [count / seconds];
  },
};

const [work = "", writers] = process.argv.slice(2);
try {
  console.log(JSON.stringify(await WORKS[work]?.(Number(writers))));
} finally {
  rmSync(folder, { recursive: true });
}
