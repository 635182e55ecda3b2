import { gunzipSync, gzipSync } from "node:zlib";
import { ByteCoding, codec, decode, decodeAsync, encode, encodeAsync, t } from "bytefold";
import { cache } from "bytefold/cache";
import { msgpack } from "bytefold/msgpack";
import { load, save } from "bytefold/snapshot";
import { describe, expect, test, vi } from "vitest";
import { mutate, randomFrom } from "../fuzz/mutate.js";
import { LIVE_COMPRESSIONS } from "../support/compressions.js";
import { failure, rejection, scratchFolder } from "../support/helpers.js";

const Rows = t.array(t.object({ id: t.int, at: t.date }));
const rowsOf = (length) => Array.from({ length }, (_, id) => ({ id: (id * 2654435761) % 1e9, at: new Date(id * id) }));
const large = rowsOf(8000);

test.each(Object.values(ByteCoding))(
  "%s gives the sync bytes and values, and reads its argument at the call",
  async (coding) => {
    for (const rows of [rowsOf(2), rowsOf(8000)]) {
      const expected = encode(rows, Rows, { coding });
      const writing = encodeAsync(rows, Rows, { coding });
      const last = rows.pop();
      const bytes = await writing;
      expect(Buffer.compare(bytes, expected)).toBe(0);
      const readings = [codec(Rows, { coding }).decodeAsync(bytes), decodeAsync(bytes, Rows, { coding: "auto" })];
      bytes.fill(0);
      for (const value of await Promise.all(readings))
        expect([value.length, value.at(-1)]).toEqual([rows.length + 1, last]);
    }
  },
);

test("errors are the sync ones, as rejections", async () => {
  const gzipped = encode(large, Rows, { coding: "json+gzip" });
  for (const [now, later, ...args] of [
    [encode, encodeAsync, [{}], Rows],
    [encode, encodeAsync, 1, { coding: "auto" }],
    [encode, encodeAsync, 1, { level: 99 }],
    [decode, decodeAsync, "text", { coding: "json+gzip" }],
    [decode, decodeAsync, gzipped, Rows, { coding: "json+zlib" }],
    [decode, decodeAsync, gzipped, [t.int], { coding: "json+gzip" }],
    [decode, decodeAsync, gzipped.subarray(0, -1), { coding: "auto" }],
  ]) {
    const { name, code, message } = failure(() => now(...args));
    expect(await rejection(later(...args))).toMatchObject({ name, code, message });
  }
});

describe.each(LIVE_COMPRESSIONS)("%s", (_, compression) => {
  const coding = { format: msgpack, compression };

  test.each([1, 6])("writes at level %i what the sync call reads", async (level) => {
    const value = decode(await encodeAsync(large, Rows, { coding, level }), Rows, { coding });
    expect(Buffer.compare(encode(value, Rows), encode(large, Rows))).toBe(0);
  });

  test("has the sync call's limit, to the byte", async () => {
    const bytes = encode("x".repeat(1e6), { coding });
    const read = (maxBytes) => decodeAsync(bytes, { coding, limits: { maxBytes } });
    expect(await read(1e6 + 5)).toHaveLength(1e6);
    expect((await rejection(read(1e6 + 4))).message).toBe(
      "input inflates to more than 1000004 bytes; raise limits.maxBytes",
    );
  });

  test("judges damage as the sync call does", async () => {
    const bytes = encode(large, Rows, { coding });
    const random = randomFrom(1);
    const limits = { maxBytes: 2 ** 24 };
    const outcome = (read) =>
      read().then(
        (data) => Buffer.from(data).toString("latin1"),
        (error) => error.message,
      );
    const damaged = [bytes.subarray(0, -1), Buffer.concat([bytes, bytes]), Buffer.concat([bytes, Buffer.alloc(3)])];
    for (const input of [...damaged, ...Array.from({ length: 25 }, () => mutate(bytes, random))]) {
      const now = await outcome(async () => compression.decompress(input, limits));
      expect((await outcome(() => compression.decompressAsync(input, limits))) === now).toBe(true);
    }
  });

  test("lets the event loop turn while it works", async () => {
    const bytes = Buffer.concat(new Array(30).fill(encode(large, Rows)));
    let turns = 0;
    const timer = setInterval(() => turns++);
    await compression.compressAsync(bytes, { level: 1 });
    clearInterval(timer);
    expect(turns).toBeGreaterThan(0);
  });
});

describe("a compression of the user's", () => {
  const own = { name: "own", compress: (bytes) => gzipSync(bytes), decompress: (bytes) => gunzipSync(bytes) };

  test("works without async methods", async () => {
    const { encodeAsync, decodeAsync } = codec(t.int, { coding: { format: msgpack, compression: own } });
    expect(await decodeAsync(await encodeAsync(1))).toBe(1);
  });

  test("has its async methods used by the calls, the cache and snapshots", async () => {
    const [compress, decompress] = [vi.fn(), vi.fn()];
    const compression = {
      name: "own",
      compress,
      decompress,
      compressAsync: async (bytes) => own.compress(bytes),
      decompressAsync: async (bytes) => own.decompress(bytes),
    };
    const options = { coding: { format: msgpack, compression } };
    const [text, path, texts] = ["x".repeat(1e5), `${scratchFolder()}/a`, cache(t.string, options)];
    await Promise.all([texts.set("k", text), save(path, text, options)]);
    const values = [
      await texts.get("k"),
      await load(path, options),
      await decodeAsync(await encodeAsync(text, options), options),
    ];
    expect([values, compress.mock.calls, decompress.mock.calls]).toEqual([[text, text, text], [], []]);
  });
});
