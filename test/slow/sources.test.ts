import { spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { PassThrough, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { t } from "bytefold";
import { loadRecords, saveRecords } from "bytefold/snapshot";
import { decodeRecords, encodeRecords } from "bytefold/stream";
import { describe, expect, test } from "vitest";
import { collect, rejection, scratchFolder } from "../support/helpers.js";

const JSON_LINES = { coding: "json" };

/** Each gives the records that it was able to take. */
const TAKERS = {
  async saveRecords(source) {
    const path = join(scratchFolder(), "out.jsonl");
    await saveRecords(path, source);
    return (await collect(loadRecords(path))).values;
  },
  async "encodeRecords, read late"(source) {
    const stream = encodeRecords(source);
    await sleep(100);
    return (await collect(decodeRecords(await new Response(stream).arrayBuffer().then(Buffer.from)))).values;
  },
};

describe.each(Object.entries(TAKERS))("%s", (_, take) => {
  function linesOf(count) {
    const path = join(scratchFolder(), "in.txt");
    const lines = Array.from({ length: count }, (_, at) => `line ${at}`);
    writeFileSync(path, lines.join("\n"));
    return [lines, createInterface({ input: createReadStream(path) })];
  }

  test.each([10, 200_000])("takes all %i lines of readline", async (count) => {
    const [lines, source] = linesOf(count);
    expect(await take(source)).toEqual(lines);
  });

  test("takes them through a generator too", async () => {
    const [lines, source] = linesOf(10);
    const passed = (async function* () {
      yield* source;
    })();
    expect(await take(passed)).toEqual(lines);
  });

  test("takes all that a quick child process prints", async () => {
    for (let round = 0; round < 10; round++) {
      const child = spawn("printf", ["1\\n2\\n3\\n"]);
      expect(await take(decodeRecords(child.stdout, JSON_LINES))).toEqual([1, 2, 3]);
    }
  });

  test("rejects with the error of a Readable that fails at once", async () => {
    const error = new Error("broken");
    expect(await rejection(take(new Readable({ read() {} }).destroy(error)))).toBe(error);
    const missing = createReadStream(join(scratchFolder(), "missing"));
    expect((await rejection(take(decodeRecords(missing)))).code).toBe("ENOENT");
  });
});

const SOURCES = {
  "a Node stream"() {
    const source = new PassThrough();
    return [source, () => source.destroyed];
  },
  "a web stream"() {
    let isClosed = false;
    const cancel = () => {
      isClosed = true;
    };
    return [new ReadableStream({ cancel }), () => isClosed];
  },
  readline() {
    const [source, closes] = [createInterface({ input: new PassThrough() }), []];
    source.on("close", () => closes.push(true));
    return [source, () => closes.length === 1];
  },
  "a cursor"() {
    const closes = [];
    const cursor = { next: () => ({ value: Buffer.of(1) }), return: () => ({ done: closes.push(true) }) };
    return [{ [Symbol.iterator]: () => cursor }, () => closes.length === 1];
  },
  "decodeRecords of an idle stream"() {
    const idle = new PassThrough();
    return [decodeRecords(idle), () => idle.destroyed];
  },
};

const ENDINGS = {
  "a missing folder": (source) => rejection(saveRecords(join(scratchFolder(), "none/out.jsonl"), source)),
  "an unknown extension": (source) => rejection(saveRecords("out.txt", source)),
  "a signal that is aborted already": (source) =>
    rejection(saveRecords("out.jsonl", source, { signal: AbortSignal.abort() })),
  "a timeout": (source) =>
    rejection(saveRecords(join(scratchFolder(), "out.jsonl"), source, { signal: AbortSignal.timeout(30) })),
  "a bad option of encodeRecords": (source) => rejection((async () => encodeRecords(source, { level: 99 }))()),
  "a bad option of decodeRecords": (source) => rejection((async () => decodeRecords(source, { onError: 1 }))()),
  "a cancel before any read": (source) => encodeRecords(source).cancel(),
  async "a cancel during a read"(source) {
    const reader = encodeRecords(source, { coding: "json+gzip" }).getReader();
    const reading = reader.read();
    await sleep(10);
    await Promise.all([reader.cancel(), reading]);
  },
  "a return before any read": (source) => decodeRecords(source).return(),
};

describe.each(Object.entries(SOURCES))("%s is closed", (_, open) => {
  test.each(Object.entries(ENDINGS))("after %s", async (_, end) => {
    const [source, isClosed] = open();
    await end(source);
    await expect.poll(isClosed).toBe(true);
  });
});

test("a return ends a read that waits", async () => {
  const idle = new PassThrough();
  const records = decodeRecords(idle);
  const waiting = records.next();
  await Promise.all([records.return(), once(idle, "close").catch(() => undefined)]);
  expect(await waiting).toEqual({ done: true, value: undefined });
});

describe("a signal is heard during long work", () => {
  function* endless(item) {
    for (;;) yield item;
  }
  async function* endlessAsync(item) {
    yield* endless(item);
  }
  const drain = async (items) => {
    for await (const _ of items);
  };

  describe.each([endless, endlessAsync])("on %o", (source) => {
    test.each([
      ["encodeRecords", (signal) => drain(encodeRecords(source(1), t.int, { signal }))],
      ["decodeRecords", (signal) => drain(decodeRecords(source(Buffer.of(1)), t.int, { signal }))],
      ["blank lines", (signal) => drain(decodeRecords(source(Buffer.from("\n")), { ...JSON_LINES, signal }))],
    ])("by %s", async (_, work) => {
      expect((await rejection(work(AbortSignal.timeout(20)))).name).toBe("TimeoutError");
    });
  });
});

test("a source that fails leaves the file as it was", async () => {
  const path = join(scratchFolder(), "out.jsonl");
  writeFileSync(path, "old\n");
  const source = Readable.from([1, 2]).map((value) => (value < 2 ? value : Promise.reject(new Error("broken"))));
  expect((await rejection(saveRecords(path, source))).message).toBe("broken");
  expect(readFileSync(path, "utf8")).toBe("old\n");
});
