import { cpSync } from "node:fs";
import { join } from "node:path";
import nodeZlib from "node:zlib";
import { codec, t } from "bytefold";
import { brotli } from "bytefold/brotli";
import { bzip2 } from "bytefold/bzip2";
import { json } from "bytefold/json";
import { xz } from "bytefold/xz";
import { zstd } from "bytefold/zstd";
import { describe, expect, test } from "vitest";
import { failure, ROOT, runModule, scratchFolder } from "../support/helpers.js";

const HAS_ZSTD = "zstdCompressSync" in nodeZlib;
const list = Array.from({ length: 40 }, (_, index) => (index * index) % 101);
const codecFor = (compression, options) => codec([t.int], { coding: { format: json, compression }, ...options });

describe.each([xz, bzip2, brotli, ...(HAS_ZSTD ? [zstd] : [])])("$name", (compression) => {
  const { encode, decode, safeDecode } = codecFor(compression);
  const bytes = encode(list);

  test("gives small and large values back", () => {
    for (const value of [[], list, Array.from({ length: 400_000 }, (_, index) => (index * index) % 9973)]) {
      expect(decode(encode(value)).join()).toBe(value.join());
    }
    expect(compression.decompress(compression.compress(new Uint8Array(0), { level: 6 }), { maxBytes: 1 })).toHaveLength(
      0,
    );
  });

  test("refuses cut input and trailing bytes", () => {
    for (let length = 0; length < bytes.length; length++) {
      expect(() => compression.decompress(bytes.subarray(0, length), { maxBytes: 1e6 })).toThrow(
        `corrupt ${compression.name}`,
      );
    }
    expect(failure(() => decode(Buffer.concat([bytes, Buffer.from("junk")]))).code).toBe("corrupt");
  });

  test("stops at maxBytes", () => {
    const large = encode(Array(50_000).fill(0));
    expect(large.length).toBeLessThan(500);
    expect(failure(() => codecFor(compression, { limits: { maxBytes: 5000 } }).decode(large)).message).toMatch(
      /inflates to more than 5000/,
    );
  });

  test.runIf(compression !== brotli)("reads several streams whole, and no flipped bit gives a wrong value", () => {
    const halves = ["[1,", "2]"].map((text) => compression.compress(Buffer.from(text), { level: 6 }));
    expect(decode(Buffer.concat(halves))).toEqual([1, 2]);
    for (let bit = 0; bit < bytes.length * 8; bit++) {
      const flipped = Buffer.from(bytes);
      flipped[bit >> 3] ^= 1 << (bit & 7);
      const result = safeDecode(flipped);
      if (result.ok) expect(result.value).toEqual(list);
    }
  });
});

test.runIf(!HAS_ZSTD)("zstd says which Node it needs", () => {
  expect(failure(() => codecFor(zstd).encode([]))).toMatchObject({
    code: "coding",
    message: expect.stringMatching(/install Node 22\.15/),
  });
});

test("bzip2 leaves the process's error handlers alone, and prints nothing", () => {
  const program = `
    import { bzip2 } from "bytefold/bzip2";
    bzip2.decompress(bzip2.compress(new Uint8Array(9), { level: 9 }), { maxBytes: 9 });
    console.log(process.listenerCount("uncaughtException") + process.listenerCount("unhandledRejection"));`;
  expect(runModule(program, ["--throw-deprecation"])).toBe("0");
});

test("a missing package is named, with the command that installs it", () => {
  const folder = scratchFolder();
  for (const part of ["dist", "package.json"]) cpSync(join(ROOT, part), join(folder, part), { recursive: true });
  const program = `
    import { xz } from "bytefold/xz";
    import { bzip2 } from "bytefold/bzip2";
    for (const { compress } of [xz, bzip2]) try { compress(new Uint8Array(1), {}); } catch (error) { console.log(error.message); }`;
  expect(runModule(program, [], { cwd: folder, env: {} }).split("\n")).toEqual([
    "xz needs the package lzma-native; run: npm install lzma-native",
    "bzip2 needs the package libbzip2-wasm; run: npm install libbzip2-wasm seek-bzip",
  ]);
});
