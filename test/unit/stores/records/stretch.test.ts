import { encode, t } from "bytefold";
import { decodeRecords } from "bytefold/stream";
import { expect, onTestFinished, test, vi } from "vitest";
import { Stretch } from "../../../../src/stores/records/stretch.js";
import { mutate, randomFrom } from "../../../fuzz/mutate.js";
import { codingOf, collect } from "../../../support/helpers.js";
import { allowRestarts } from "../../../support/watch-generator.js";

const Row = t.object({ id: t.int, tags: [t.string], more: t.any.optional() });
const rows = Array.from({ length: 40 }, (_, id) => ({ id, tags: ["é", "x".repeat(id % 7)], more: { a: [id] } }));

function bytesOf(values, name, end = "\n") {
  const coding = codingOf(name);
  return Buffer.concat(values.flatMap((value) => [encode(value, { coding }), Buffer.from(name === "json" ? end : "")]));
}

async function outcome(bytes, name, options) {
  const told = [];
  const onError = (error) => told.push(error.message);
  const { values, error } = await collect(decodeRecords(bytes, Row, { coding: codingOf(name), onError, ...options }));
  return { values, told, error: error?.message };
}

test.each([["json", "\n"], ["json", "\r\n"], ["msgpack"], ["cbor"]])(
  "most records of %s %j are read in place",
  async (name, end) => {
    const take = vi.spyOn(Stretch.prototype, "take");
    onTestFinished(() => take.mockRestore());
    expect((await outcome(bytesOf(rows, name, end), name)).values).toEqual(rows);
    expect(take.mock.results.filter(({ value }) => typeof value === "object").length).toBeGreaterThan(30);
  },
);

test.each(["json", "msgpack", "cbor"])("mutated %s gives what the interpreter gives", async (name) => {
  allowRestarts();
  const [original, random] = [bytesOf(rows, name), randomFrom(1)];
  for (let round = 0; round < 400; round++) {
    const bytes = mutate(original, random);
    expect(await outcome(bytes, name)).toEqual(await outcome(bytes, name, { jit: false }));
  }
});

test("a record that spans lines among others is counted, and rules out going on after bad syntax", async () => {
  const lines = bytesOf(rows, "json");
  const bytes = Buffer.concat([lines, Buffer.from('{"id":1,\n"tags":[]}\n'), lines, Buffer.from("oops\n"), lines]);
  expect((await outcome(bytes, "json")).error).toMatch(/^record 82: invalid JSON at line 83, column 1/);
});

test.each([{ maxValues: 600 }, { maxBytes: 600 }])("%j holds for each record", async (limits) => {
  const bytes = bytesOf([...rows, { id: 0, tags: Array(700).fill("") }, ...rows], "msgpack");
  const { values, error } = await outcome(bytes, "msgpack", { limits, onError: undefined });
  expect([values, error]).toEqual([rows, expect.stringMatching(/^record 41: .*raise limits/)]);
});

test("a record is read only when it is asked for, and calls that overlap are answered in order", async () => {
  const seen = [];
  const Noted = t.int.check((id) => seen.push(id) > 0);
  const records = decodeRecords(bytesOf([...rows.keys()], "json"), Noted, { coding: "json" });
  for (const id of [0, 1, 2]) expect([(await records.next()).value, seen.at(-1)]).toEqual([id, id]);
  const steps = await Promise.all([records.next(), records.next(), records.return(), records.next()]);
  expect([steps.map(({ value }) => value), seen]).toEqual([
    [3, 4, undefined, undefined],
    [0, 1, 2, 3, 4],
  ]);
});

test("an abort is heard between two records", async () => {
  const controller = new AbortController();
  const records = decodeRecords(bytesOf(rows, "msgpack"), Row, { signal: controller.signal });
  for (let count = 0; count < 3; count++) await records.next();
  controller.abort();
  expect(await collect(records)).toMatchObject({ values: [], error: { name: "AbortError" } });
});
