import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ByteCoding, decode, t } from "bytefold";
import { cache } from "bytefold/cache";
import { breakingChanges, shapeOf } from "bytefold/compatibility";
import { trainDictionary, zlibWith } from "bytefold/dictionary";
import { msgpack } from "bytefold/msgpack";
import { expect, test } from "vitest";
import { ALL_FORMATS, codingOf, hex, onBothPaths, ROOT } from "../support/helpers.js";
import { WIRE_FORMS } from "../support/wire-forms.js";

// These bytes are what users have stored. Entries may be added, and never changed or removed.
const GOLDEN = JSON.parse(readFileSync(join(ROOT, "test/golden/bytes.json")));
const bytesOf = (coding, text) => Buffer.from(text, coding === "json" || coding === "yaml" ? "utf8" : "hex");
const formNamed = (name) => WIRE_FORMS.find((form) => form.name === name);

test("every form has golden bytes in every format, and every coding has some", () => {
  expect(Object.keys(GOLDEN.forms)).toEqual(WIRE_FORMS.map(({ name }) => name));
  for (const payloads of Object.values(GOLDEN.forms))
    expect(Object.keys(payloads)).toEqual(expect.arrayContaining(ALL_FORMATS));
  expect(new Set(Object.values(GOLDEN.forms).flatMap(Object.keys))).toEqual(
    new Set([...Object.values(ByteCoding), "cbor"]),
  );
});

onBothPaths("golden bytes", ({ make }) => {
  const cases = Object.entries(GOLDEN.forms).flatMap(([name, payloads]) =>
    Object.entries(payloads).map((entry) => [name, ...entry]),
  );
  test.each(cases)("%s in %s", (name, coding, text) => {
    const { type, value } = formNamed(name);
    const made = make(type, { coding: codingOf(coding) });
    expect(made.decode(bytesOf(coding, text))).toStrictEqual(value);
    // Compressors may differ in what they write.
    if (ALL_FORMATS.includes(coding)) expect(made.encode(value)).toEqual(bytesOf(coding, text));
  });
});

test.each(GOLDEN.cacheEntries)("the cache entry %# is read", async (entry) => {
  expect(await cache(new Map([["key", Buffer.from(entry, "hex")]]), t.string).get("key")).toBe("cached ".repeat(9));
});

test("what was stored with a dictionary is read", async () => {
  const { samples, dictionary, payloads, cacheEntry } = GOLDEN.dictionary;
  const coding = { format: msgpack, compression: zlibWith(hex(dictionary)) };
  for (const payload of payloads) expect(decode(hex(payload), t.string, { coding })).toBe("an order of tea and cups");
  expect(await cache(new Map([["key", hex(cacheEntry)]]), t.string, { coding }).get("key")).toBe(
    "an order of tea and cups",
  );
  expect(Buffer.from(trainDictionary(samples.map(hex), { size: 64 }))).toEqual(hex(dictionary));
});

test.each(WIRE_FORMS)("the stored shape of $name still describes it", ({ name, type }) => {
  const stored = GOLDEN.shapes[name];
  expect([...breakingChanges(stored, type), ...breakingChanges(type, stored)]).toEqual([]);
  expect(shapeOf(type)).toEqual(stored);
});
