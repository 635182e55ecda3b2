import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encode, t } from "bytefold";
import { cbor } from "bytefold/cbor";
import { openLog } from "bytefold/snapshot";
import { expect, test, vi } from "vitest";
import { rejection, scratchFolder } from "../../../../support/helpers.js";

const Row = t.object({ note: t.string, amount: t.int });
const row = { note: "a", amount: 1_000_000 };

function fileWith(name, ...parts) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, Buffer.concat(parts.map((part) => Buffer.from(part))));
  return path;
}
const reopen = async (...args) => (await openLog(...args)).close();

test.each(['{"a":[true,false,null,-1.5e+30,"é😀\\u00e9\\n"],"b":{}}', "true", "null", "-1.5e+30", '"😀"'])(
  "every start of %s is a torn line, also before zeros",
  async (text) => {
    const line = Buffer.from(text);
    for (let cut = 1; cut < line.length; cut++) {
      for (const zeros of [0, 3]) {
        const path = fileWith("a.jsonl", "[]\n", line.subarray(0, cut), Buffer.alloc(zeros));
        await reopen(path);
        expect([cut, readFileSync(path, "utf8")]).toEqual([cut, "[]\n"]);
      }
    }
  },
);

test.each([
  ["MessagePack", Buffer.concat([encode(row), encode(row)])],
  ["a record whose line end is damaged", '{"a":1}\n{"a":2}*'],
  ["whole records before a torn one on their line", '{"a":1} {"a":2} {"a'],
])("a JSON log that ends in %s is not cut", async (_, content) => {
  const path = fileWith("a.jsonl", content);
  expect(await rejection(openLog(path))).toMatchObject({ name: "DecodeError", file: path });
  expect(readFileSync(path)).toEqual(Buffer.from(content));
});

test("with onError, a damaged last line is told of and ended", async () => {
  const [path, onError] = [fileWith("a.jsonl", '{"a":2}*'), vi.fn()];
  await reopen(path, { onError });
  expect([readFileSync(path, "utf8"), onError.mock.calls.length]).toEqual(['{"a":2}*\n', 1]);
});

test.each([
  ["msgpack", "msgpack"],
  ["cbor", { format: cbor }],
])("zeros make no record of a torn one in %s that it does not fit", async (name, coding) => {
  const [record, endsInZero] = [row, { ...row, amount: 0 }].map((value) => encode(value, Row, { coding }));
  // From there on, zeros complete the amount, which no reader can tell.
  for (let cut = 1; cut < record.indexOf("amount") + 6; cut++) {
    const path = fileWith(`a.${name}`, endsInZero, record.subarray(0, cut), Buffer.alloc(64));
    await reopen(path, Row);
    expect([cut, readFileSync(path)]).toEqual([cut, endsInZero]);
  }
  const path = fileWith(`a.${name}`, endsInZero, Buffer.alloc(64));
  await reopen(path, Row);
  expect(readFileSync(path)).toEqual(endsInZero);
});

test("damage in a binary log says up to where it is whole", async () => {
  const record = encode(row);
  const path = fileWith("a.msgpack", record, record, [0x81, 0xc1], record);
  expect((await rejection(openLog(path, Row))).message).toMatch(`whole up to byte ${record.length * 2},`);
});
