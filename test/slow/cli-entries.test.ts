import { ByteCoding, encode, t } from "bytefold";
import { brotli } from "bytefold/brotli";
import { cache } from "bytefold/cache";
import { cbor } from "bytefold/cbor";
import { zlibWith } from "bytefold/dictionary";
import { msgpack } from "bytefold/msgpack";
import { toMessage } from "bytefold/queue";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";

const dictionary = Buffer.from("notetea tea tea tea last");
const withWords = { format: msgpack, compression: zlibWith(dictionary) };
const bytefold = (line, input) => workspace({ words: dictionary, other: "something else" }).bytefold(line, input);
// In MessagePack, it ends with the byte of a line end.
const value = { note: "tea ".repeat(50).trim(), last: 10 };
const withLineEnd = (bytes) => Buffer.concat([Buffer.from(bytes), Buffer.from("\n")]);

async function entryOf(given, options, isText) {
  const map = new Map();
  const store = isText ? { get() {}, set: (key, text) => map.set(key, text), delete() {} } : map;
  await cache(store, t.any, options).set("k", given);
  return map.get("k");
}

describe("a cache entry", () => {
  const others = [{ format: cbor }, { format: cbor, compression: brotli }, withWords];
  test.each([...Object.values(ByteCoding), ...others])("is read with and without a line end: %#", async (coding) => {
    const options = { coding, threshold: /^\w+$/.test(coding) ? 1024 : 0 };
    const entry = await entryOf(value, options);
    for (const input of [entry, withLineEnd(entry), withLineEnd(await entryOf(value, { ...options, ttl: 9000 }, true))])
      expect(JSON.parse(bytefold("convert --dictionary words", input).out)).toEqual(value);
  });

  test("is shown with its coding, sizes and time of expiry", async () => {
    const plain = bytefold("show", withLineEnd(await entryOf(49)));
    expect(plain).toMatchObject({
      status: 0,
      out: "# msgpack\n49\n",
      error: "bytefold: a cache entry: msgpack, 1 bytes\n",
    });
    const text = await entryOf(value, { threshold: 0, ttl: 60_000 }, true);
    const sizes = `${encode(value, { coding: "msgpack+gzip" }).length} bytes, ${encode(value).length} inflated`;
    const time = new Date(Number.parseInt(text, 10)).toISOString();
    expect(bytefold("show", text).error).toBe(
      `bytefold: a cache entry in base64: msgpack+gzip, ${sizes}, expires at ${time}\n`,
    );
    expect(bytefold("show", text.replace(/^\d+/, "1000")).error).toMatch(/expired at 1970-01-01T00:00:01/);
  });

  test("that is damaged is an error, and no run of records", async () => {
    const entry = await entryOf(value);
    for (const input of [entry.subarray(0, 30), Buffer.concat([entry, Buffer.of(1)])])
      expect(bytefold("show", input)).toMatchObject({
        status: 1,
        out: "",
        error: expect.stringMatching(/cache entry of msgpack/),
      });
  });

  test("is not looked for where the coding is named", () => {
    expect(bytefold("convert --from yaml", "json\n7\n").out).toBe('"json 7"\n');
  });
});

test("a dictionary that is missing is asked for, and any of several serves", async () => {
  for (const input of [await entryOf(value, { coding: withWords }), encode(value, { coding: withWords })]) {
    expect(bytefold("show", input).error).toMatch(/needs the dictionary with the id 0x\w+; pass --dictionary FILE/);
    expect(bytefold("show --dictionary other --dictionary words", input).out).toMatch(/last: 10/);
  }
  expect(bytefold("show --dictionary none", "{}")).toMatchObject({
    status: 2,
    error: expect.stringMatching(/no such file/),
  });
});

test("--base64 reads a text message's body", () => {
  const bodyIn = (coding) => `${toMessage(value, { coding, text: true }).body.replace(/.{76}/g, "$&\n")}\n`;
  expect(bytefold("show --base64", bodyIn("msgpack+gzip"))).toMatchObject({
    out: expect.stringMatching(/last: 10/),
    error: expect.stringMatching(/a body in base64: msgpack\+gzip, \d+ bytes, \d+ inflated/),
  });
  expect(JSON.parse(bytefold("convert --base64 --from cbor", bodyIn({ format: cbor })).out)).toEqual(value);
  expect(bytefold("show --base64", "{}")).toMatchObject({ status: 1, error: expect.stringMatching(/not base64/) });
});

describe("bytes as a map's keys", () => {
  const inputs = { cbor: Buffer.from("a24201020141ff02", "hex"), msgpack: Buffer.from("82c402010201c401ff02", "hex") };
  test.each([
    ["cbor", "msgpack"],
    ["msgpack", "cbor"],
  ])("are shown and converted from %s", (from, other) => {
    expect(bytefold(`show --from ${from}`, inputs[from]).out).toBe(`# ${from}\n!!binary AQI=: 1\n!!binary /w==: 2\n`);
    for (const to of [from, other])
      expect(bytefold(`convert --strict --from ${from} --to ${to}`, inputs[from]).bytes).toEqual(inputs[to]);
    expect(bytefold(`convert --from ${from}`, inputs[from])).toMatchObject({
      out: '{"AQI=":1,"/w==":2}\n',
      error: expect.stringMatching(/keys that are not strings/),
    });
  });
});

test("CBOR with no name to go by is suggested, and only CBOR", () => {
  for (const given of [value, [value, value], { list: Array(5000).fill(value) }])
    expect(bytefold("show", encode(given, { coding: { format: cbor } })).error).toMatch(/pass --from cbor/);
  expect(bytefold("show", '{"a": ').error).not.toMatch(/cbor/);
});
