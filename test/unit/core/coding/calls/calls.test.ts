import { gunzipSync, inflateRawSync, inflateSync } from "node:zlib";
import { decode as libraryDecode } from "@msgpack/msgpack";
import { ByteCoding, BytefoldError, codec, decode, encode, t } from "bytefold";
import { Encoder } from "cbor-x";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { failure, onBothPaths } from "../../../../support/helpers.js";
import { Item, item } from "../../../../support/shared-types.js";

describe.each(Object.values(ByteCoding))("%s", (coding) => {
  test("is the standard format, with no envelope", () => {
    const [format, compression] = coding.split("+");
    const inflate = { gzip: gunzipSync, zlib: inflateSync, deflate: inflateRawSync }[compression] ?? Buffer.from;
    const read = { json: JSON.parse, msgpack: libraryDecode, yaml: (bytes) => parse(String(bytes)) }[format];
    const bytes = encode(item, Item, { coding });
    expect(Buffer.isBuffer(bytes)).toBe(true);
    expect(read(inflate(bytes))).toEqual(item);
  });

  test("reads any view or buffer, and shares no memory with it", () => {
    for (const size of [3, 9000]) {
      const data = new Uint8Array(size).fill(7);
      const padded = Uint8Array.from([0, ...encode(data, t.bytes, { coding }), 0]);
      const view = padded.subarray(1, -1);
      expect(decode(view.slice().buffer, t.bytes, { coding })).toEqual(data);
      const value = decode(view, t.bytes, { coding });
      padded.fill(0);
      decode(encode(new Uint8Array(size), t.bytes, { coding }), t.bytes, { coding });
      expect(value).toEqual(data);
    }
  });

  test("results never change, and a large one owns its memory", () => {
    const small = encode(item, Item, { coding });
    const copy = Buffer.from(small);
    const noise = fc.sample(fc.uint8Array({ minLength: 9000, maxLength: 9000 }), { numRuns: 1, seed: 1 })[0];
    const large = encode(noise, t.bytes, { coding });
    expect(large.buffer.byteLength).toBe(large.length);
    structuredClone(large, { transfer: [large.buffer] });
    expect(encode(item, Item, { coding })).toEqual(copy);
    expect(small).toEqual(copy);
  });
});

test("there are twelve codings, and MessagePack is the default", () => {
  expect(Object.values(ByteCoding)).toHaveLength(12);
  expect(encode(item)).toEqual(encode(item, Item, { coding: ByteCoding.Msgpack }));
});

test("a format and a compression of the user's plug in", () => {
  const cbor = new Encoder({ useRecords: false, mapsAsObjects: true, tagUint8Array: false });
  const format = {
    name: "cbor",
    native: { bytes: true, int64: true },
    encode: (tree) => Uint8Array.from(cbor.encode(tree)),
    decode: (bytes) => cbor.decode(bytes),
  };
  const reversed = (bytes) => Uint8Array.from(bytes).reverse();
  const compression = { name: "reverse", compress: reversed, decompress: reversed };
  const type = t.object({ id: t.bigint, at: t.date, data: t.bytes });
  const value = { id: 2n ** 60n, at: new Date(0), data: Uint8Array.of(1) };
  const made = codec(type, { coding: { format, compression } });
  expect(made.compiled).toBe(true);
  expect(made.decode(made.encode(value))).toStrictEqual(value);
  expect(cbor.decode(reversed(made.encode(value)))).toMatchObject({ id: 2n ** 60n, at: "1970-01-01T00:00:00.000Z" });
  expect(failure(() => made.decode(Uint8Array.of(0x82)))).toMatchObject({ code: "syntax", cause: expect.any(Error) });
});

test("safeDecode returns the error", () => {
  const { safeDecode } = codec(t.int);
  expect(safeDecode(encode(1))).toEqual({ ok: true, value: 1 });
  expect(safeDecode(encode("a"))).toEqual({ ok: false, error: expect.any(BytefoldError) });
});

test.each([["{}"], [null], [undefined], [[1]], [new Uint16Array(1)]])("decode refuses %o", (input) => {
  expect(failure(() => decode(input))).toMatchObject({ name: "DecodeError", code: "type" });
});

test("bytes that have been transferred away are empty input", () => {
  const bytes = new Uint8Array(8);
  structuredClone(bytes, { transfer: [bytes.buffer] });
  for (const input of [bytes, bytes.buffer]) expect(failure(() => decode(input)).message).toMatch(/the input is empty/);
});

test("whatever else stands in the type's place is explained", () => {
  expect(failure(() => encode(1, "json")).message).toMatch(/as \{ coding \}/);
  expect(failure(() => decode(t.int, encode(1))).message).toMatch(/come first, then the type/);
  expect(failure(() => encode({ a: 1 }, { a: t.int })).message).toMatch(/t\.object/);
});

onBothPaths("safeDeserialize", ({ make }) => {
  test("returns the error", () => {
    expect(["a", 1].map(make(t.int).safeDeserialize)).toMatchObject([
      { ok: false, error: { code: "type" } },
      { ok: true, value: 1 },
    ]);
  });
});
