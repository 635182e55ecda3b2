import { gunzipSync } from "node:zlib";
import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { cbor } from "bytefold/cbor";
import { expect, test, vi } from "vitest";
import { failure } from "../../../support/helpers.js";

test.each([1, 2000, 100_000])("an entry of %i characters with no label is its coding's bytes", async (length) => {
  const [map, text] = [new Map(), "a".repeat(length)];
  await cache(map, t.string, { coding: "json", label: false }).set("plain", text);
  await cache(map, t.string, { coding: "json+gzip", label: false }).set("packed", text);
  expect([JSON.parse(map.get("plain")), JSON.parse(gunzipSync(map.get("packed")))]).toEqual([text, text]);
});

test("an entry with no label is a miss that names the option, until its coding is given", async () => {
  const [map, onError] = [new Map([["a", Buffer.from("49")]]), vi.fn()];
  expect(await cache(map, t.int, { onError }).get("a")).toBeUndefined();
  expect(onError.mock.calls[0][0].message).toMatch(/"unlabelled"/);
  expect(await cache(map, t.int, { unlabelled: "json" }).get("a")).toBe(49);
});

test("YAML that looks like a label is a string", async () => {
  const texts = cache(t.string, { coding: "yaml", label: false });
  for (const text of ["yaml", "json", "msgpack+gzip"]) {
    await texts.set("a", text);
    expect(await texts.get("a")).toBe(text);
  }
});

test("entries with no label have one coding", () => {
  expect(failure(() => cache(t.int, { label: false, unlabelled: "json" })).message).toMatch(/are msgpack/);
  expect(failure(() => cache(t.int, { unlabelled: "auto" })).message).toMatch(/unknown coding/);
});

test("with codings alone, those are read and MessagePack is written", async () => {
  const map = new Map();
  await cache(map, t.int, { coding: { format: cbor } }).set("old", 1);
  const numbers = cache(map, t.int, { codings: [{ format: cbor }] });
  await numbers.set("new", 2);
  expect([await numbers.getMany(["old", "new"]), String(map.get("new"))]).toEqual([[1, 2], "msgpack\n\x02"]);
});

test("a ttl is refused for entries with no label on a store that may not keep it", () => {
  const store = { get() {}, set() {}, delete() {} };
  expect(failure(() => cache(store, t.int, { label: false, ttl: 5 })).message).toMatch(/carries no "ttl"/);
});
