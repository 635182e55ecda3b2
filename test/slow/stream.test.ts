import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { ByteCoding, t } from "bytefold";
import { bzip2 } from "bytefold/bzip2";
import { json } from "bytefold/json";
import { saveRecords } from "bytefold/snapshot";
import { decodeRecords, encodeRecords } from "bytefold/stream";
import { xz } from "bytefold/xz";
import { yaml } from "bytefold/yaml";
import { describe, expect, test, vi } from "vitest";
import * as portable from "../../compression/zlib/portable.js";
import { mutate, randomFrom } from "../fuzz/mutate.js";
import { LIVE_COMPRESSIONS } from "../support/compressions.js";
import { collect, failure, rejection, scratchFolder } from "../support/helpers.js";

const Row = t.object({ id: t.int, note: t.string });
const rowsOf = (length) => Array.from({ length }, (_, id) => ({ id, note: `é\n---\n${id * id}` }));
const bytesOf = async (stream) => Buffer.from(await new Response(stream).arrayBuffer());
const never = () => new Promise(() => undefined);

/** Hands over each chunk in the same memory, as a reader with a buffer of its own does. */
function* cutInto(bytes, size) {
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    buffer.fill(0).set(bytes.subarray(at, at + size));
    yield buffer.subarray(0, Math.min(size, bytes.length - at));
  }
}

test.each(Object.values(ByteCoding))("%s has the bytes of a record file", async (coding) => {
  const [path, rows] = [join(scratchFolder(), "log"), rowsOf(5000)];
  await saveRecords(path, rows, Row, { coding });
  async function* quick() {
    yield* rows;
  }
  for (const source of [rows, quick()]) {
    expect(Buffer.compare(await bytesOf(encodeRecords(source, Row, { coding, indent: 2 })), readFileSync(path))).toBe(
      0,
    );
  }
});

const LIVE = [
  ...Object.values(ByteCoding).map((coding) => [coding, coding]),
  ...LIVE_COMPRESSIONS.slice(3).map(([name, compression]) => [`yaml and ${name}`, { format: yaml, compression }]),
];
const ALL = [...LIVE, ...[xz, bzip2].map((compression) => [compression.name, { format: json, compression }])];

describe.each(LIVE)("%s", (_, coding) => {
  test("passes on each record before the next is made", async () => {
    const values = [1, ...rowsOf(3), "long ".repeat(30_000), null];
    const received = [];
    let wake;
    async function* source() {
      for (const value of values) {
        const isRead = new Promise((resolve) => {
          wake = resolve;
        });
        yield value;
        await isRead;
      }
    }
    for await (const value of decodeRecords(encodeRecords(source(), { coding }), { coding })) {
      received.push(value);
      wake();
    }
    expect(received).toEqual(values);
  });

  test("passes on the records before a bad one", async () => {
    const stream = encodeRecords([...rowsOf(2), { id: "x" }], Row, { coding });
    const { values, error } = await collect(decodeRecords(stream, Row, { coding }));
    expect([values, error.name, error.record]).toEqual([rowsOf(2), "EncodeError", 3]);
  });
});

describe.each(ALL)("%s", (_, coding) => {
  test("reads chunks that are cut anywhere, and no records at all", async () => {
    for (const [rows, size] of [
      [rowsOf(20), 1],
      [rowsOf(4000), 777],
      [[], 3],
    ]) {
      const bytes = await bytesOf(encodeRecords(rows, Row, { coding }));
      expect(await collect(decodeRecords(cutInto(bytes, size), Row, { coding }))).toEqual({ values: rows });
    }
  });

  test("gives chunks that a byte stream may take over", async () => {
    const reader = encodeRecords(rowsOf(9000), Row, { coding }).getReader();
    async function pull(controller) {
      const { done, value } = await reader.read();
      if (done) controller.close();
      else controller.enqueue(value);
    }
    const { values, error } = await collect(
      decodeRecords(new ReadableStream({ type: "bytes", pull }), Row, { coding }),
    );
    expect([values.length, error]).toEqual([9000, undefined]);
  });
});

describe.each(LIVE_COMPRESSIONS)("%s", (_, compression) => {
  const coding = { format: json, compression };

  test("inflates damaged input in pieces only where it would whole", async () => {
    const bytes = await bytesOf(encodeRecords(rowsOf(40), { coding }));
    const random = randomFrom(2);
    const damaged = [bytes.subarray(0, -1), Buffer.concat([bytes, bytes]), Buffer.concat([bytes, Buffer.alloc(9)])];
    for (const input of [...damaged, ...Array.from({ length: 80 }, () => mutate(bytes, random))]) {
      const whole = await collect(
        (async function* () {
          yield compression.decompress(input, { maxBytes: 2 ** 28 });
        })(),
      );
      const pieces = await collect(
        compression.inflateChunks(
          (async function* () {
            yield* cutInto(input, 1 + random(90));
          })(),
        ),
      );
      expect(pieces.error?.code ?? Buffer.concat(pieces.values)).toEqual(
        whole.error?.code ?? Buffer.concat(whole.values),
      );
    }
  });

  test("does not inflate far past a record that is too large", async () => {
    const bytes = compression.compress(Buffer.alloc(2 ** 25, "1"), { level: 1 });
    const chunks = compression.inflateChunks(
      (async function* () {
        yield bytes;
      })(),
    );
    for await (const chunk of chunks) expect(chunk.length).toBeLessThanOrEqual(2 ** 24);
    const { error } = await collect(decodeRecords([bytes], { coding, limits: { maxBytes: 1000 } }));
    expect([error.code, error.record]).toEqual(["limit", 1]);
  });
});

test("fflate reads stored blocks, members and padding that arrive in pieces", async () => {
  const bytes = Buffer.concat([gzipSync("1\n".repeat(70_000), { level: 0 }), gzipSync("2\n"), Buffer.alloc(20_000)]);
  const { values, error } = await collect(
    decodeRecords(cutInto(bytes, 999), { coding: { format: json, compression: portable.gzip } }),
  );
  expect([values.length, values.at(-1), error]).toEqual([70_001, 2, undefined]);
});

test.each(["json", "json+gzip"])(
  "%s takes values only as they are read, and a cancel closes their source",
  async (coding) => {
    let [count, isClosed] = [0, false];
    function* endless() {
      try {
        for (;;) yield `${count++} ${Math.sin(count)}`;
      } finally {
        isClosed = true;
      }
    }
    const stream = encodeRecords(endless(), { coding });
    await sleep(10);
    expect(count).toBe(0);
    for await (const _ of decodeRecords(stream, { coding })) break;
    expect([count < 20_000, isClosed]).toEqual([true, true]);
  },
);

test.each([false, true])("a cancel reaches a source that has stalled; it was read: %s", async (isRead) => {
  const cancel = vi.fn();
  const source = new ReadableStream({ start: (controller) => controller.enqueue(1), pull: never, cancel });
  const reader = encodeRecords(source).getReader();
  if (isRead) await reader.read();
  const waiting = isRead ? reader.read() : undefined;
  await reader.cancel();
  await waiting;
  await expect.poll(() => cancel.mock.calls.length).toBe(1);
});

test("a signal ends the wait for a source that has stalled, and closes it", async () => {
  const [cancel, nodeStream] = [vi.fn(), new PassThrough()];
  const controller = new AbortController();
  const options = { coding: "json+gzip", signal: controller.signal };
  const waits = [
    decodeRecords(new ReadableStream({ pull: never, cancel }), options).next(),
    decodeRecords(nodeStream, options).next(),
    bytesOf(encodeRecords(new ReadableStream({ pull: never, cancel }), options)),
  ].map(rejection);
  await sleep(10);
  controller.abort();
  expect((await Promise.all(waits)).map(({ name }) => name)).toEqual(["AbortError", "AbortError", "AbortError"]);
  expect([cancel.mock.calls.length, nodeStream.destroyed]).toEqual([2, true]);
});

test("misuse is explained", async () => {
  expect(failure(() => decodeRecords(new Response(""))).message).toMatch(/such as response\.body/);
  expect(failure(() => decodeRecords([], { coding: "auto" })).message).toMatch(/named coding/);
  expect(failure(() => encodeRecords(1)).message).toMatch(/an iterable of records/);
  expect((await collect(decodeRecords(["text"]))).error.message).toMatch(/expected a Uint8Array/);
  expect(await collect(decodeRecords(new Response(null).body))).toEqual({ values: [] });
});
