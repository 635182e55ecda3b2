import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { encode, t } from "bytefold";
import { loadRecords, saveRecords } from "bytefold/snapshot";
import { describe, expect, test } from "vitest";
import { pipelineFor } from "../../src/core/coding/calls/functions.js";
import { partsOf } from "../../src/core/coding/codings/byte-coding.js";
import { readRecords } from "../../src/stores/records/read.js";
import { mutate, randomFrom } from "../fuzz/mutate.js";
import { collect, rejection, scratchFolder } from "../support/helpers.js";
import { shown } from "../support/outcome.js";

const Row = t.object({ id: t.int, note: t.string });
const rowsOf = (length) => Array.from({ length }, (_, id) => ({ id, note: `é\n---\n${id}` }));

function fileWith(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

const NAMES = ["jsonl", "msgpack", "yaml"].flatMap((format) =>
  ["", ".gz", ".zz", ".deflate"].map((end) => `log.${format}${end}`),
);

describe.each(NAMES)("%s", (name) => {
  test("streams records from plain and async iterables", async () => {
    const path = fileWith(name, "");
    const rows = [...rowsOf(3000), { id: -1, note: "long ".repeat(50_000) }];
    async function* later() {
      yield* rows;
    }
    for (const [source, expected] of [
      [rows, rows],
      [later(), rows],
      [[], []],
    ]) {
      await saveRecords(path, source, Row, { indent: 2 });
      expect(await collect(loadRecords(path, Row))).toEqual({ values: expected });
    }
  });

  test("a bad record is an error with its number, after the good ones", async () => {
    const path = fileWith(name, "");
    await saveRecords(path, [...rowsOf(2), { id: "x", note: "" }, ...rowsOf(1)]);
    const { values, error } = await collect(loadRecords(path, Row));
    expect(values).toEqual(rowsOf(2));
    expect(error).toMatchObject({
      name: "DecodeError",
      path: ["id"],
      message: `${path}: record 3: expected int, got string at $.id`,
    });
  });

  test.runIf(name !== "log.yaml")(
    "a cut file is an error with the number of the first record that is not whole",
    async () => {
      const path = fileWith(name, "");
      await saveRecords(path, rowsOf(500), Row);
      writeFileSync(path, readFileSync(path).subarray(0, -11));
      const { values, error } = await collect(loadRecords(path, Row));
      expect(values.length).toBeGreaterThan(480);
      expect(values).toEqual(rowsOf(values.length));
      expect(error.message).toContain(`record ${values.length + 1}: `);
    },
  );

  test("limits apply to each record", async () => {
    const path = fileWith(name, "");
    await saveRecords(path, [...rowsOf(100), { id: 0, note: "x".repeat(200_000) }], Row);
    const { values, error } = await collect(loadRecords(path, Row, { limits: { maxBytes: 100 } }));
    expect([values.length, error.code]).toEqual([100, "limit"]);
  });
});

test.each(["json", "msgpack", "yaml", "json+gzip", "msgpack+zlib", "yaml+deflate"])(
  "%s is split rightly when it arrives byte by byte",
  async (coding) => {
    const values = [
      null,
      "",
      300,
      -(2 ** 40),
      0.5,
      [],
      { a: [1, { b: "x".repeat(40) }] },
      Array(20).fill(true),
      "--- a",
    ];
    const path = fileWith("log", "");
    await saveRecords(path, values, { coding });
    async function* bytes() {
      for (const byte of readFileSync(path)) yield Uint8Array.of(byte);
    }
    expect(await collect(readRecords(bytes(), pipelineFor(), partsOf(coding)))).toEqual({ values });
  },
);

test.each([
  ["log.jsonl", '\ufeff{"a":1}\r\n\r\n  \n{"a":2}'],
  ["log.jsonl", Buffer.from('\ufeff{"a":1}\r\n{"a":2}\r\n', "utf16le")],
  ["log.yaml", "\ufeff# head\na: 1\n...\n%YAML 1.2\n--- {a: 2}\n---\n# end\n"],
  ["log.yaml", "---\r\na: 1\r\n---\r\na: 2"],
  ["log.jsonl.gz", Buffer.concat([gzipSync('{"a":1}\n{"a"'), gzipSync(":2}\n"), Buffer.alloc(40_000)])],
])("%s is read as people save it: %#", async (name, content) => {
  expect(await collect(loadRecords(fileWith(name, content)))).toEqual({ values: [{ a: 1 }, { a: 2 }] });
});

test.each([
  ["log.jsonl", "1\n\n{]\n", /record 2: invalid JSON at line 3, column 2/],
  ["log.yaml", "1\n---\na:\n\tb: 1\n", /record 2: invalid YAML at line 4, column 1/],
  ["log.msgpack", gzipSync("a"), /record 1: the bytes look like gzip/],
  [
    "log.jsonl.gz",
    Buffer.concat([gzipSync("1\n"), Buffer.from("\0junk")]),
    /record 2: corrupt gzip data: more bytes follow/,
  ],
  [
    "log.jsonl.zz",
    Buffer.concat([encode(1, { coding: "json+zlib" }), Buffer.from("junk")]),
    /record 1: corrupt zlib data: more bytes follow/,
  ],
  ["log.jsonl.gz", gzipSync("1\n").fill(1, 14, 18), /corrupt gzip/],
  ["log.jsonl.gz", "", /corrupt gzip/],
  ["log.json", "[]", /records go in \.jsonl/],
])("the fault in %s is placed: %#", async (name, content, message) => {
  expect((await collect(loadRecords(fileWith(name, content)))).error.message).toMatch(message);
});

test.each(["json", "msgpack", "yaml"])(
  "mutated %s records give values or our own error, however they arrive",
  async (coding) => {
    const path = fileWith("log", "");
    await saveRecords(path, [...rowsOf(2), [0.5, 70_000, null], "x".repeat(40)], { coding });
    const original = readFileSync(path);
    const random = randomFrom(1);
    async function outcome(bytes, size) {
      async function* chunks() {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      }
      const { values, error } = await collect(readRecords(chunks(), pipelineFor(), partsOf(coding)));
      expect(error?.name ?? "DecodeError").toBe("DecodeError");
      return shown([values, error?.message]);
    }
    for (let round = 0; round < 500; round++) {
      const bytes = mutate(original, random);
      expect(await outcome(bytes, 1 + random(9))).toBe(await outcome(bytes, bytes.length));
    }
  },
);

test("the source is not read far ahead of the disk", async () => {
  const path = fileWith("log.jsonl", "");
  let mostAhead = 0;
  function* source() {
    for (let count = 0; count < 2000; count++) {
      const temporary = readdirSync(dirname(path)).find((name) => name.endsWith(".tmp"));
      mostAhead = Math.max(mostAhead, count * 1000 - statSync(join(dirname(path), temporary)).size);
      yield "x".repeat(997);
    }
  }
  await saveRecords(path, source());
  expect(mostAhead).toBeLessThan(100_000);
});

test("an abort ends both directions, and closes the source", async () => {
  const path = fileWith("log.jsonl.gz", "");
  await saveRecords(path, rowsOf(10));
  const reading = new AbortController();
  const records = loadRecords(path, { signal: reading.signal });
  await records.next();
  reading.abort();
  expect((await rejection(records.next())).name).toBe("AbortError");

  const writing = new AbortController();
  let isClosed = false;
  function* endless() {
    try {
      for (let count = 0; count < 1e7; count++) yield count === 50_000 ? (writing.abort() ?? 0) : 0;
    } finally {
      isClosed = true;
    }
  }
  expect((await rejection(saveRecords(path, endless(), { signal: writing.signal }))).name).toBe("AbortError");
  await expect.poll(() => isClosed).toBe(true);
});
