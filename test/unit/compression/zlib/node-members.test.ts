import { gzipSync } from "node:zlib";
import { t } from "bytefold";
import { decodeRecords } from "bytefold/stream";
import { expect, test } from "vitest";
import { collect } from "../../../support/helpers.js";

const Row = t.object({ id: t.int });
const member = (id) => gzipSync(`{"id":${id}}\n`);
const read = (chunks, coding = "json+gzip", type = Row) => collect(decodeRecords(chunks, type, { coding }));

test.each([3, 2000])("%i whole members are read before a torn one is blamed", async (count) => {
  const rows = Array.from({ length: count }, (_, id) => ({ id }));
  const whole = rows.map(({ id }) => member(id));
  for (let size = 1; size < 18; size++) {
    const { values, error } = await read(Buffer.concat([...whole, member(-1).subarray(0, size), ...whole.slice(0, 3)]));
    expect([values, error.record]).toEqual([rows, count + 1]);
  }
});

test.each([1, 2, 31, 100, 1e6])(
  "members are read in chunks of %i bytes, also empty ones and with padding",
  async (size) => {
    const bytes = Buffer.concat([member(1), gzipSync(""), member(2), member(3), member(4), Buffer.alloc(9)]);
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
      bytes.subarray(at * size, (at + 1) * size),
    );
    expect(await read(chunks)).toEqual({ values: [1, 2, 3, 4].map((id) => ({ id })) });
  },
);

test("members that stand as they are within another stay data", async () => {
  const inner = Buffer.concat([member(1), member(2), member(3)]);
  const record = gzipSync(Buffer.concat([Buffer.of(0xc4, inner.length), inner]), { level: 0 });
  const expected = new Uint8Array(inner);
  expect(await read(Buffer.concat([record, record]), "msgpack+gzip", t.bytes)).toEqual({
    values: [expected, expected],
  });
});
