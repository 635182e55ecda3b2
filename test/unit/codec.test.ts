import { gunzipSync, inflateRawSync, inflateSync } from "node:zlib";
import { decode as libraryDecode, encode as libraryEncode } from "@msgpack/msgpack";
import { ByteCoding, codec, decode, encode, t } from "bytefold";
import * as json from "bytefold/json";
import * as msgpack from "bytefold/msgpack";
import * as yaml from "bytefold/yaml";
import { Encoder } from "cbor-x";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { everywhere, failure, runModule } from "../support/helpers.js";

const Item = t.object({ id: t.int, tags: [t.string] });
const item = { id: 1, tags: ["a"] };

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

test("level and indent are used", () => {
  const text = "a".repeat(1000);
  expect(encode(text, { coding: "json+gzip", level: 0 }).length).toBeGreaterThan(1000);
  expect(encode(text, { coding: "json+gzip" }).length).toBeLessThan(100);
  expect(json.dumps(item, Item, { indent: 2 })).toBe(JSON.stringify(item, null, 2));
  expect(json.dumps({ a: [1n, {}], b: [] }, { indent: 2 })).toBe(JSON.stringify({ a: [1, {}], b: [] }, null, 2));
});

test("options that change between calls are seen", () => {
  const options = { coding: "json", limits: { maxDepth: 5 } };
  expect(String(encode([[]], options))).toBe("[[]]");
  options.limits.maxDepth = 1;
  expect(failure(() => encode([[]], options)).code).toBe("limit");
});

test("each format's entry writes and reads by itself", () => {
  expect(json.dumps(item, Item)).toBe('{"id":1,"tags":["a"]}');
  expect(yaml.dumps(item, Item)).toBe("id: 1\ntags:\n  - a\n");
  expect(msgpack.dumps(item)).toEqual(encode(item));
  for (const entry of [json, yaml, msgpack]) {
    expect(entry.loads(entry.dumps(item), Item)).toEqual(item);
    expect(entry.t).toBe(t);
  }
  expect(encode(item, Item, { coding: { format: json.json } })).toEqual(encode(item, { coding: "json" }));
});

test("MessagePack is written as the reference library writes it", () => {
  const data = fc.oneof(
    fc.jsonValue(),
    fc.maxSafeInteger(),
    fc.date({ noInvalidDate: true }),
    fc.string({ unit: "binary", maxLength: 300, size: "max" }),
  );
  const check = (value) => {
    expect(encode(value).toString("hex")).toBe(Buffer.from(libraryEncode(value)).toString("hex"));
  };
  fc.assert(fc.property(data, check), { seed: 1, numRuns: 2000 });
  for (const size of [15, 16, 31, 32, 255, 256, 65535, 65536]) {
    for (const value of ["a".repeat(size), "é".repeat(size >> 1), new Uint8Array(size), Array(size).fill(0)])
      check(value);
  }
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

everywhere("re-entry", ({ coding, jit, roundTrip, make }) => {
  const boxed = (type) =>
    t.custom(t.bytes, {
      encode: (value) => encode(value, type, { coding, jit }),
      decode: (bytes) => decode(bytes, type, { coding, jit }),
    });

  test("a custom type may encode and decode", () => {
    const value = { before: "a", inner: item, after: "b" };
    expect(roundTrip(t.object({ before: t.string, inner: boxed(Item), after: t.string }), value)).toEqual(value);
  });

  test("an error deep within such types does not double the work at each level", () => {
    let calls = 0;
    let type = t.int.check(() => ++calls < 0, "never");
    for (let level = 0; level < 20; level++) type = boxed(type);
    expect(failure(() => make(type).encode(1)).code).toBe("custom");
    expect(calls).toBeLessThan(25);
  });
});

describe("without generated code", () => {
  const PROGRAM = `
    import { codec, t } from "bytefold";
    const { compiled, encode, decode } = codec([t.date]);
    console.log(compiled, decode(encode([new Date(5)]))[0].getTime());`;

  test("it is on by default, and off by environment or by the host", () => {
    expect(runModule(PROGRAM, [], { env: {} })).toBe("true 5");
    expect(runModule(PROGRAM, [], { env: { BYTEFOLD_JIT: "0" } })).toBe("false 5");
    expect(runModule(PROGRAM, ["--disallow-code-generation-from-strings"], { env: {} })).toBe("false 5");
  });

  test("a host may refuse later, and jit: false never asks", () => {
    const program = `
      import { codec, t } from "bytefold";
      const early = codec(t.int);
      const wasCompiled = early.compiled;
      let asked = 0;
      globalThis.Function = new Proxy(Function, { construct() { asked++; throw new EvalError("refused"); } });
      codec(t.int, { jit: false }).encode(1);
      early.deserialize(early.serialize(early.decode(early.encode(1))));
      const before = asked;
      const late = codec(t.string);
      console.log(before, wasCompiled && early.compiled, late.compiled, late.decode(late.encode("a")));`;
    expect(runModule(program, [], { env: {} })).toBe("0 true false a");
  });
});
