import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { encode } from "bytefold";
import { loadRecords, saveRecords } from "bytefold/snapshot";
import { decodeRecords } from "bytefold/stream";
import { describe, expect, test } from "vitest";
import { mutate, randomFrom } from "../../../fuzz/mutate.js";
import { collect, utf8 } from "../../../support/helpers.js";
import { shown } from "../../../support/outcome.js";
import { fileWith, rowsOf } from "../../../support/records.js";

describe("records", () => {
  async function* byteByByte(text) {
    for (const byte of utf8(text)) yield Uint8Array.of(byte);
  }
  async function* atOnce(text) {
    yield utf8(text);
  }

  describe.each([atOnce, byteByByte])("%o", (source) => {
    const read = (coding, text, options) => collect(decodeRecords(source(text), { coding, ...options }));

    test.each([
      ["json", '{\n  "a": "}\\"\\\\"\n}\n[\n{},\n1\n]{}"b"1 null', [{ a: '}"\\' }, [{}, 1], {}, "b", 1, null]],
      ["json", "1\r[2]\r\ufeff3\r\n\x1e4\n", [1, [2], 3, 4]],
      ["yaml", "a: 1\r---\rb: 2\r...\rc: 3", [{ a: 1 }, { b: 2 }, { c: 3 }]],
      [
        "yaml",
        "a: 1\n\ufeff---\nb: 2\n---\n\ufeffc: 3\n...\n\ufeff%YAML 1.1\n---\n010",
        [{ a: 1 }, { b: 2 }, { c: 3 }, 8],
      ],
    ])("%s %j", async (coding, text, values) => {
      expect(await read(coding, text)).toEqual({ values });
    });

    test("comments may stand anywhere among JSON values", async () => {
      expect(await read("json", '// "\n[1, /* ] */\n// ]\n2,]/***/3// x', { comments: true })).toEqual({
        values: [[1, 2], 3],
      });
    });

    test.each([
      ['[1]\n{"a":\n{"a":2}\n{"a":3}\n', 2, 2, 6],
      ['[1]\r\n\r\n{"a":1\r\n{"a":2}', 2, 3, 7],
      ['[1]\r[2]\r{"a":"b\r{"a":2}', 3, 3, 6],
      ['[1] ["é"] [x]', 3, 1, 12],
      ["[1]\n\0\0\0\n[2]", 2, 2, 1],
      ['[1]\n{\n  "a": 1\n  "b": 2\n}', 2, 4, 3],
    ])("the fault of %j is in record %i, at line %i and column %i", async (text, record, line, column) => {
      expect((await read("json", text)).error).toMatchObject({ record, line, column });
    });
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
    expect(await collect(decodeRecords(bytes(), { coding }))).toEqual({ values });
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
      const { values, error } = await collect(decodeRecords(chunks(), { coding }));
      expect(error?.name ?? "DecodeError").toBe("DecodeError");
      return shown([values, error?.message]);
    }
    for (let round = 0; round < 500; round++) {
      const bytes = mutate(original, random);
      expect(await outcome(bytes, 1 + random(9))).toBe(await outcome(bytes, bytes.length));
    }
  },
);
