import { createHash } from "node:crypto";
import { join } from "node:path";
import { deflateSync, gzipSync, inflateSync } from "node:zlib";
import { decode, decodeAsync, encode, t } from "bytefold";
import { cache } from "bytefold/cache";
import { trainDictionary, zlibWith } from "bytefold/dictionary";
import { msgpack } from "bytefold/msgpack";
import { fromMessage, toMessage } from "bytefold/queue";
import { load, loadRecords, save, saveRecords } from "bytefold/snapshot";
import { decodeRecords } from "bytefold/stream";
import { describe, expect, test } from "vitest";
import * as node from "../../../../compression/zlib/node.js";
import * as portable from "../../../../compression/zlib/portable.js";
import { collect, failure, rejection, scratchFolder, utf8 } from "../../../support/helpers.js";

const Event = t.object({ id: t.int, kind: t.string, detail: t.record(t.string) });
const word = (seed) => createHash("sha1").update(String(seed)).digest("hex").slice(0, 12);
/** Of thirty kinds, each with keys of its own, so that the latest few do not show them all. */
const eventAt = (id) => ({
  id,
  kind: `order.${word(id % 30)}`,
  detail: Object.fromEntries([1, 2, 3, 4].map((at) => [word(`${id % 30} ${at}`), `the state is ${(id * at) % 7}`])),
});
const events = (from, length) => Array.from({ length }, (_, at) => encode(eventAt(from + at), Event));
const samples = events(0, 600);
const dictionary = trainDictionary(samples, { size: 3000 });
const coding = { format: msgpack, compression: zlibWith(dictionary) };
const event = eventAt(5000);

describe("trainDictionary", () => {
  test("gives the same bytes every time, within the size", () => {
    expect(trainDictionary(new Set(samples), { size: 3000 })).toEqual(dictionary);
    expect(dictionary.length).toBeLessThanOrEqual(3000);
  });

  test("beats gzip and the last samples joined, on messages that it has not seen", () => {
    const size = (compress) => events(1000, 300).reduce((sum, bytes) => sum + compress(bytes).length, 0);
    const trained = size((bytes) => deflateSync(bytes, { dictionary }));
    expect(trained).toBeLessThan(size(gzipSync) * 0.4);
    expect(trained).toBeLessThan(
      size((bytes) => deflateSync(bytes, { dictionary: Buffer.concat(samples).subarray(-3000) })) * 0.95,
    );
  });

  test.each([[[utf8("a")]], [[utf8(""), utf8("ab"), utf8("ab")]], [[new ArrayBuffer(100_000)]]])(
    "few or odd samples give a dictionary that works",
    (few) => {
      const own = { format: msgpack, compression: zlibWith(trainDictionary(few)) };
      expect(decode(encode(event, { coding: own }), { coding: own })).toEqual(event);
    },
  );

  test.each([
    [() => trainDictionary([]), /no samples/],
    [() => trainDictionary(samples[0]), /a list of encoded messages/],
    [() => trainDictionary([samples[0], event]), /sample 1 must be bytes/],
    [() => trainDictionary(samples, { size: 40_000 }), /from 64 to 32768/],
    [() => zlibWith(), /must be bytes/],
    [() => zlibWith(new Uint8Array(0)), /empty/],
    [
      () => zlibWith(Uint8Array.of(1, 0, 1), Uint8Array.of(0, 2, 0)),
      /two different dictionaries have the id 0x00070003/,
    ],
  ])("a wrong argument is refused: %s", (work, message) => {
    expect(failure(work)).toMatchObject({ name: "DefinitionError", message: expect.stringMatching(message) });
  });
});

describe.each([
  ["node:zlib", node, portable],
  ["fflate", portable, node],
])("through %s", (_, own, other) => {
  const [older, long] = [trainDictionary(samples, { size: 500 }), Buffer.concat(samples).subarray(0, 50_000)];
  const having = (backend, ...dictionaries) => ({
    coding: { format: msgpack, compression: backend.zlibWithAll(dictionaries) },
  });
  const readers = {
    decode: async (bytes, options) => decode(bytes, options),
    decodeAsync,
    async decodeRecords(bytes, options) {
      async function* byteByByte() {
        for (const byte of bytes) yield Uint8Array.of(byte);
      }
      const { values, error } = await collect(decodeRecords(byteByByte(), options));
      if (error) throw error;
      return values[0];
    },
  };

  test("the bytes are standard zlib", () => {
    expect(decode(inflateSync(encode(event, having(own, dictionary, older)), { dictionary }))).toEqual(event);
  });

  describe.each(Object.entries(readers))("%s", (_, read) => {
    test("reads the present dictionary, older ones and none", async () => {
      for (const used of [[dictionary], [older], [long], []])
        expect(await read(encode(event, having(other, ...used)), having(own, dictionary, older, long))).toEqual(event);
    });

    test("names the id of a dictionary that is missing or wrong", async () => {
      const bytes = encode(event, having(other, dictionary));
      const id = `the dictionary with the id 0x${bytes.toString("hex", 2, 6)}`;
      expect((await rejection(read(bytes, having(own)))).message).toContain(`${id}; pass it to zlibWith`);
      expect((await rejection(read(bytes, having(own, older)))).message).toContain(`${id}, not 0x`);
    });

    test("gives no wrong data from another dictionary with the same id", async () => {
      const twin = dictionary.map((byte, at) => byte + [1, -2, 1][at % 3]);
      const bytes = encode(event, having(other, dictionary));
      bytes.set(encode(event, having(other, twin)).subarray(2, 6), 2);
      expect((await rejection(read(bytes, having(own, twin)))).name).toBe("DecodeError");
    });
  });
});

test("a later change to the caller's dictionary changes nothing", () => {
  const bytes = Buffer.from(dictionary);
  const compression = zlibWith(bytes);
  bytes.fill(0);
  expect(decode(encode(event, { coding: { format: msgpack, compression } }), { coding })).toEqual(event);
});

test("the cache compresses small entries, reads older ones, and misses on an unknown dictionary", async () => {
  const store = new Map();
  const errors = [];
  const [before, now] = [
    cache(store, Event, { onError: (error) => errors.push(error.message) }),
    cache(store, Event, { coding }),
  ];
  await Promise.all([
    before.set("old", event),
    now.set("new", event),
    cache(store, Event, { coding, threshold: 1024 }).set("plain", event),
  ]);
  expect(store.get("new").length).toBeLessThan(store.get("old").length / 2);
  expect(store.get("plain")).toEqual(store.get("old"));
  expect([await now.get("old"), await now.get("new"), await before.get("new")]).toEqual([event, event, undefined]);
  expect(errors).toEqual([expect.stringMatching(/dictionary with the id/)]);
});

test("messages and snapshots take it as their coding", async () => {
  const message = toMessage(event, Event, { coding });
  expect(message.contentEncoding).toBe("deflate");
  for (const options of [{ coding }, { codings: [coding] }]) {
    expect([fromMessage(message, Event, options), decode(message.body, Event, options)]).toEqual([event, event]);
  }
  expect(failure(() => fromMessage(message, Event)).message).toMatch(/dictionary with the id/);
  expect(failure(() => decode(message.body, { coding: "auto" })).message).toMatch(/dictionary with the id/);

  const path = join(scratchFolder(), "events.msgpack.zz");
  await save(path, event, Event, { coding });
  expect(await load(path, Event, { coding })).toEqual(event);
  await saveRecords(path, [event, event], Event, { coding });
  expect(await collect(loadRecords(path, Event, { coding }))).toEqual({ values: [event, event] });
});
