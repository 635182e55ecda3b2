import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { t } from "bytefold";
import { loadRecords, saveRecords } from "bytefold/snapshot";
import { describe, expect, test } from "vitest";
import { collect, rejection } from "../../../support/helpers.js";
import { fileWith, rowsOf } from "../../../support/records.js";

const Row = t.object({ id: t.int, note: t.string });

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
    const place = /yaml/.test(name) ? ", line 14, column 5" : /json/.test(name) ? ", line 3, column 7" : "";
    expect(values).toEqual(rowsOf(2));
    expect(error).toMatchObject({
      name: "DecodeError",
      path: ["id"],
      message: `${path}: record 3: expected int, got string at $.id${place}`,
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
