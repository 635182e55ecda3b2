import { gzipSync } from "node:zlib";
import { ByteCoding, codec, encode, t } from "bytefold";
import { json } from "bytefold/json";
import { describe, expect, test } from "vitest";
import { crc32 } from "../../compression/checksums.js";
import * as node from "../../compression/zlib/node.js";
import * as portable from "../../compression/zlib/portable.js";
import { codingOf, failure, onBothPaths, utf8 } from "../support/helpers.js";

const Rows = t.array(t.object({ id: t.int, name: t.string, at: t.date, ratio: t.number }));
const rowsOf = (length) =>
  Array.from({ length }, (_, id) => ({
    id: id * 977,
    name: `row ${(id * id) % 97}`,
    at: new Date(id * 1001),
    ratio: id / 7,
  }));
const rows = rowsOf(12);
const LIMITS = { maxBytes: 2 ** 28 };

describe.each([
  ["node:zlib", node, portable],
  ["fflate", portable, node],
])("%s", (_, backend, otherBackend) => {
  const codecFor = (name, options) => codec(Rows, { coding: { format: json, compression: backend[name] }, ...options });

  describe.each(["gzip", "zlib", "deflate"])("%s", (name) => {
    const { encode: write, decode, safeDecode } = codecFor(name);
    const bytes = write(rows);

    test.each([0, 1, 6, 9])("reads what the other back end writes at level %i", (level) => {
      for (const data of [new Uint8Array(0), utf8("a"), encode(rowsOf(20_000))]) {
        const inflated = backend[name].decompress(otherBackend[name].compress(data, { level }), LIMITS);
        expect(Buffer.compare(inflated, data)).toBe(0);
      }
    });

    test("no cut payload decodes", () => {
      for (let length = 0; length < bytes.length; length++) {
        expect(failure(() => decode(bytes.subarray(0, length))).code).toMatch(/corrupt|coding/);
      }
    });

    test("trailing bytes are refused", () => {
      for (const tail of [[1], [0, 0, 1], [0x1f], [0x1f, 0x8b], ...(name === "gzip" ? [] : [[0], bytes])]) {
        expect(failure(() => decode(Buffer.from([...bytes, ...tail]))).code).toBe("corrupt");
      }
    });

    test.runIf(name !== "deflate")("no flipped bit gives a wrong value", () => {
      let refused = 0;
      for (let bit = 0; bit < bytes.length * 8; bit++) {
        const flipped = Buffer.from(bytes);
        flipped[bit >> 3] ^= 1 << (bit & 7);
        const result = safeDecode(flipped);
        if (result.ok) expect(result.value).toEqual(rows);
        else refused++;
      }
      // Only the header's time and system, and padding bits, may change unnoticed.
      expect(refused).toBeGreaterThan(bytes.length * 8 - 70);
    });

    test("maxBytes bounds what it inflates to, exactly", () => {
      const size = encode(rows, Rows, { coding: "json" }).length;
      expect(codecFor(name, { limits: { maxBytes: size } }).decode(bytes)).toEqual(rows);
      expect(failure(() => codecFor(name, { limits: { maxBytes: size - 1 } }).decode(bytes))).toMatchObject({
        code: "limit",
        message: `input inflates to more than ${size - 1} bytes; raise limits.maxBytes`,
      });
    });
  });

  describe("gzip", () => {
    const inflate = (...parts) => String(Buffer.from(backend.gzip.decompress(Buffer.concat(parts), LIMITS)));

    test("holds no time, and names one system", () => {
      expect([...backend.gzip.compress(utf8("a"), { level: 6 }).subarray(4, 10)]).toEqual([0, 0, 0, 0, 0, 3]);
    });

    test("reads several members whole, and zero padding", () => {
      expect(inflate(gzipSync("a"), gzipSync(""), gzipSync("b"), Buffer.alloc(512))).toBe("ab");
    });

    test("reads the optional header fields", () => {
      const header = Buffer.from([0x1f, 0x8b, 8, 0x1e, 0, 0, 0, 0, 0, 3, 2, 0, 7, 7, ...utf8("name\0comment\0")]);
      const checksum = Buffer.from([crc32(header), crc32(header) >> 8]);
      expect(inflate(header, checksum, gzipSync("a").subarray(10))).toBe("a");
      expect(() => inflate(header, checksum.reverse(), gzipSync("a").subarray(10))).toThrow("corrupt gzip");
    });

    test("does not trust the stored length", () => {
      const bytes = gzipSync("abcdef");
      bytes.writeUInt32LE(3, bytes.length - 4);
      expect(() => inflate(bytes)).toThrow("corrupt gzip");
    });
  });
});

onBothPaths("cut and overlong payloads", ({ make }) => {
  test.each([...Object.values(ByteCoding).filter((name) => name !== "yaml"), "cbor"])("are refused in %s", (name) => {
    const coding = codingOf(name);
    const { encode: write, safeDecode } = make(Rows, { coding });
    const bytes = write(rows.slice(0, 3));
    for (let length = 0; length < bytes.length; length++) {
      // The whole payload first, so that a reader which looked past the end would find the rest.
      expect(safeDecode(bytes).ok).toBe(true);
      expect(safeDecode(bytes.subarray(0, length)).ok).toBe(false);
    }
    expect(safeDecode(Buffer.concat([bytes, utf8("1")])).ok).toBe(false);
  });
});
