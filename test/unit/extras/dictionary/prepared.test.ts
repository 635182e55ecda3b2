import { constants, deflateSync, inflateSync } from "node:zlib";
import { zlibWith } from "bytefold/dictionary";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { adler32 } from "../../../../compression/checksums.js";
import * as portable from "../../../../compression/zlib/portable.js";
import { MOST_TO_DEFLATE, MOST_TO_INFLATE, PreparedDictionary } from "../../../../src/extras/dictionary/prepared.js";
import { randomFrom } from "../../../fuzz/mutate.js";
import { dictionaryCheck } from "../../../support/dictionary-oracle.js";
import { utf8 } from "../../../support/helpers.js";

const RUNS = { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: Number(process.env.PROPERTY_RUNS ?? 80) };
const LIMITS = { maxBytes: 1e6 };
const prepare = (dictionary) => new PreparedDictionary(adler32(dictionary), dictionary);
const blockKind = (bytes) => ["stored", "fixed", "own"][(bytes[6] >> 1) & 3];

function noise(length, alphabet, seed = 1) {
  const random = randomFrom(seed);
  return Buffer.alloc(length).map(() => 255 - random(alphabet));
}

/** A dictionary, and messages made of noise, runs, and pieces of it and of themselves. */
const cases = fc
  .record({
    size: fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constantFrom(4096, 32_767, 32_768, 40_000)),
    alphabet: fc.constantFrom(1, 2, 16, 256),
    seed: fc.noBias(fc.integer()),
    level: fc.integer({ min: 1, max: 9 }),
  })
  .map(({ size, alphabet, seed, level }) => {
    const random = randomFrom(seed);
    const dictionary = noise(size, alphabet, seed);
    const messages = [3, 20, 300].map((pieces) => {
      let message = Buffer.alloc(0);
      for (let left = random(pieces); left > 0 && message.length < MOST_TO_DEFLATE; left--) {
        const length = 1 + random(random(6) ? 12 : 600);
        const piece = [
          () => noise(length, alphabet, random(1e9)),
          () => Buffer.alloc(length, random(256)),
          () => dictionary.subarray(random(size)),
          () => dictionary.subarray(-length),
          () => dictionary.subarray(random(40) - 32_768),
          () => message.subarray(random(message.length + 1)),
        ][random(6)]();
        message = Buffer.concat([message, piece.subarray(0, length)]);
      }
      return message.subarray(0, MOST_TO_DEFLATE);
    });
    return { dictionary, messages: [noise(random(400), 256, random(1e9)), ...messages], level };
  });

test("node:zlib and fflate read what we write, and it does not depend on earlier messages", () => {
  const kinds = new Set();
  const property = fc.property(cases, ({ dictionary, messages, level }) => {
    const prepared = prepare(dictionary);
    for (const message of messages.toReversed()) {
      const bytes = prepared.compress(message, level);
      kinds.add(blockKind(bytes));
      expect(inflateSync(bytes, { dictionary }).equals(message)).toBe(true);
      expect(message.equals(portable.zlibWithAll([dictionary]).decompress(bytes, LIMITS))).toBe(true);
      expect(bytes.equals(prepare(dictionary).compress(message, level))).toBe(true);
    }
  });
  fc.assert(property, RUNS);
  expect([...kinds].sort()).toEqual(["fixed", "own", "stored"]);
});

test("we read the small messages of node:zlib, fflate and our own, with no help from a back end", () => {
  const settings = fc.record({
    level: fc.nat(9),
    memLevel: fc.constantFrom(1, 8),
    strategy: fc.nat(constants.Z_FIXED),
  });
  const kinds = new Set();
  const property = fc.property(cases, settings, ({ dictionary, messages, level }, options) => {
    const prepared = prepare(dictionary);
    for (const message of messages) {
      const written = [
        deflateSync(message, { dictionary, ...options }),
        portable.zlibWithAll([dictionary]).compress(message, options),
        prepared.compress(message, level),
      ];
      for (const bytes of written.filter(({ length }) => length <= MOST_TO_INFLATE)) {
        kinds.add(blockKind(bytes));
        expect(message.equals(prepared.decompress(bytes, LIMITS.maxBytes))).toBe(true);
      }
    }
  });
  fc.assert(property, RUNS);
  expect([...kinds].sort()).toEqual(["fixed", "own", "stored"]);
});

const row = (id) => JSON.stringify({ id, page: `/products/${(id * id) % 97}`, seen: id * 7919, isNew: id % 3 === 0 });
const rows = (from, length) => utf8(Array.from({ length }, (_, at) => row(from + at)).join());
const dictionary = rows(0, 300);
const compression = zlibWith(dictionary);

test.each([
  ["one row", (seed) => rows(seed * 100, 1)],
  ["many rows", (seed) => rows(seed * 100, 60)],
  ["few symbols", (seed) => noise(100, 16, seed)],
  ["noise", (seed) => noise(500, 256, seed)],
])("the size is at most 1.03 times node:zlib's for %s", (_, draw) => {
  const messages = Array.from({ length: 30 }, (_, at) => draw(at + 5));
  const sizeBy = (write) => Buffer.concat(messages.map(write)).length;
  expect(sizeBy((bytes) => compression.compress(bytes, { level: 6 }))).toBeLessThan(
    sizeBy((bytes) => deflateSync(bytes, { dictionary })) * 1.03,
  );
});

describe.each([
  ["stored", noise(60, 112)],
  ["fixed", rows(1000, 2)],
  ["own", Buffer.concat([rows(1000, 1), noise(90, 8)])],
])("a block of the kind %s", (kind, message) => {
  const bytes = compression.compress(message, { level: 6 });

  test("is read or refused as node:zlib does it, after every flip and cut", () => {
    const isRead = dictionaryCheck(dictionary);
    expect([blockKind(bytes), isRead(bytes)]).toEqual([kind, true]);
    for (let length = 0; length < bytes.length; length++) expect(isRead(bytes.subarray(0, length))).toBe(false);
    for (let bit = 0; bit < bytes.length * 8; bit++) {
      const flipped = Buffer.from(bytes);
      flipped[bit >> 3] ^= 1 << (bit & 7);
      isRead(flipped);
    }
  });

  test("is refused with trailing bytes", () => {
    for (const tail of [Buffer.alloc(1), bytes.subarray(-4)])
      expect(() => compression.decompress(Buffer.concat([bytes, tail]), LIMITS)).toThrow(/more bytes follow/);
  });

  test("is bound by maxBytes, to the byte", async () => {
    const [enough, tooFew] = [{ maxBytes: message.length }, { maxBytes: message.length - 1 }];
    expect(await compression.decompressAsync(bytes, enough)).toEqual(message);
    expect(() => compression.decompress(bytes, tooFew)).toThrow(`more than ${tooFew.maxBytes} bytes`);
    await expect(compression.decompressAsync(bytes, tooFew)).rejects.toMatchObject({ code: "limit" });
  });
});

test("every header is read or refused as node:zlib does it", () => {
  const isRead = dictionaryCheck(dictionary);
  const bytes = compression.compress(rows(0, 2), { level: 6 });
  let read = 0;
  for (let header = 0; header < 2 ** 16; header += header >> 8 === 0x78 ? 1 : 31 - (header % 31)) {
    bytes.writeUInt16BE(header);
    read += Number(isRead(bytes));
  }
  expect(read).toBeGreaterThanOrEqual(4);
});

test("results stay as they are after later calls, and the async calls give the same", async () => {
  const messages = [rows(1000, 2), rows(2000, 2)];
  const written = messages.map((message) => compression.compress(message, { level: 6 }));
  expect(written.map((bytes) => compression.decompress(bytes, LIMITS))).toEqual(messages);
  expect(written[0]).toEqual(prepare(dictionary).compress(messages[0], 6));
  expect(await compression.compressAsync(messages[0], { level: 6 })).toEqual(written[0]);
});

test.each([
  ["a large message", noise(MOST_TO_DEFLATE + 1, 16), 6],
  ["a message that inflates very far", Buffer.alloc(100_000), 6],
  ["level 0", rows(0, 20), 0],
])("%s is left to the back end", async (_, message, level) => {
  const bytes = compression.compress(message, { level });
  expect(bytes).toEqual(deflateSync(message, { dictionary, level }));
  expect(prepare(dictionary).decompress(bytes, LIMITS.maxBytes)).toBeUndefined();
  expect(message.equals(compression.decompress(bytes, LIMITS))).toBe(true);
  expect(message.equals(await compression.decompressAsync(bytes, LIMITS))).toBe(true);
});
