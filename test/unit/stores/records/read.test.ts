import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DecodeError, encode, t } from "bytefold";
import { loadRecords } from "bytefold/snapshot";
import { decodeRecords, encodeRecords } from "bytefold/stream";
import { describe, expect, test, vi } from "vitest";
import { ALL_FORMATS, codingOf, collect, hex, scratchFolder } from "../../../support/helpers.js";

const Row = t.object({ id: t.int });

describe.each([1, 7, 1e6])("onError, with chunks of %i bytes", (size) => {
  async function read(input, coding, options) {
    const bytes = Buffer.from(input);
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
      bytes.subarray(at * size, (at + 1) * size),
    );
    const told = [];
    const onError = (error, number) => told.push({ number, record: error.record, code: error.code, line: error.line });
    const { values, error } = await collect(decodeRecords(chunks, Row, { coding, onError, ...options }));
    return { ids: values.map(({ id }) => id), told, error };
  }

  test.each(ALL_FORMATS)("goes on after a value of the wrong type in %s", async (format) => {
    const coding = codingOf(format);
    const start = Buffer.from({ json: "\n", yaml: "---\n" }[format] ?? "");
    const records = [{ id: 1 }, { id: "x" }, [], { id: 4 }].flatMap((value) => [start, encode(value, { coding })]);
    const { ids, told, error } = await read(Buffer.concat(records), coding);
    expect([ids, error]).toEqual([[1, 4], undefined]);
    expect(told).toMatchObject([
      { number: 2, record: 2, code: "type" },
      { number: 3, record: 3 },
    ]);
  });

  describe.each(["\n", "\r\n", "\r"])("in JSON Lines that end in %j", (end) => {
    const BAD = [
      '{"id":',
      '{"id":2',
      '{"i',
      '{"id\\',
      "{",
      "[",
      "[[1,",
      "oops 1 2",
      '{"id":{"id":9}',
      '{"id" 2} {"id":9}',
      "}",
    ];

    test.each(BAD)("passes over the line %s, wherever it stands", async (bad) => {
      const lines = [bad, '{"id":1}', bad, bad, "", '{"id":2}', '{"id":3}', bad];
      for (const from of [0, 1]) {
        const { ids, told, error } = await read(lines.slice(from).join(end), "json");
        expect([ids, error]).toEqual([[1, 2, 3], undefined]);
        expect(told.map(({ number }) => number + from)).toEqual([1, 3, 4, 7].slice(from));
        expect(told.at(-1).line).toBe(8 - from);
      }
    });
  });

  test("goes on at the next YAML document after bad syntax", async () => {
    const { ids, told } = await read('id: 1\n---\nid: "2\n---\nid: 3\n', "yaml");
    expect([ids, told.map(({ code }) => code)]).toEqual([[1, 3], ["syntax"]]);
  });

  test.each([
    ["JSON that spans lines", '{\n"id":1\n}\n{\n"id":"2\n}\n{\n"id":3\n}', "json"],
    ["an indented line after bad JSON", '{"id":1}\n{"id":2,"a":[x,\n  {"id":9}\n]}\n', "json"],
    ["damaged MessagePack", hex("81a26964 01 81a26964 c1 81a26964 03"), "msgpack"],
    [
      "a record over the limit",
      `{"id":1}\n{"id":2,"a":"${"a".repeat(99)}"}\n{"id":3}`,
      "json",
      { limits: { maxBytes: 50 } },
    ],
  ])("throws where the next record is not sure: %s", async (_, input, coding, options = {}) => {
    const { ids, error } = await read(input, coding, options);
    expect([ids, error]).toEqual([[1], expect.any(DecodeError)]);
  });
});

test("onError is awaited, learns the file, and ends the reading by throwing", async () => {
  const path = join(scratchFolder(), "log.jsonl");
  writeFileSync(path, '{"id":1}\noops\n{"id":3}\noops\n{"id":5}\n');
  const onError = vi.fn(async (error, number) => {
    if (number > 2) throw error;
  });
  const { values, error } = await collect(loadRecords(path, Row, { onError }));
  expect([values, error.record, error.line]).toEqual([[{ id: 1 }, { id: 3 }], 4, 4]);
  expect(onError.mock.calls[0][0].message).toContain(path);
});

test("an abort is heard while onError is waited for", async () => {
  const options = { coding: "json", signal: AbortSignal.timeout(20), onError: () => new Promise(() => undefined) };
  expect((await collect(decodeRecords(Buffer.from("{}\n"), Row, options))).error.name).toBe("TimeoutError");
});

test("a web stream may hold promises of records, and a stream of text gets advice", async () => {
  const promised = new ReadableStream({ pull: (out) => [out.enqueue(Promise.resolve({ id: 1 })), out.close()] });
  expect(await collect(decodeRecords(encodeRecords(promised, Row), Row))).toEqual({ values: [{ id: 1 }] });
  expect((await collect(decodeRecords(["{}"], Row))).error.message).toMatch(/with no encoding/);
});
