import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { codec, decode, encode } from "bytefold";
import { cache } from "bytefold/cache";
import { cbor, dumps, loads } from "bytefold/cbor";
import { json } from "bytefold/json";
import { fromMessage, toMessage } from "bytefold/queue";
import { load, loadRecords, save, saveRecords } from "bytefold/snapshot";
import { decodeRecords } from "bytefold/stream";
import { describe, expect, test } from "vitest";
import { CBOR, collect, failure, hex, scratchFolder } from "../../support/helpers.js";
import { Row } from "../../support/shared-types.js";

describe("in the stores", () => {
  const row = { id: 1, note: "a" };

  test("a compression may be named", () => {
    const coding = { format: cbor, compression: "gzip" };
    expect(gunzipSync(encode(row, Row, { coding }))).toEqual(dumps(row));
    expect(decode(encode(row, { coding: "json+zlib" }), { coding: { format: json, compression: "zlib" } })).toEqual(
      row,
    );
    expect(failure(() => codec(Row, { coding: { format: cbor, compression: "zip" } })).code).toBe("coding");
  });

  test("a list of codings may hold it", () => {
    const gzipped = { format: cbor, compression: "gzip" };
    const codings = [CBOR, gzipped, "msgpack", "json"];
    for (const coding of codings) expect(decode(encode(row, { coding }), Row, { codings })).toEqual(row);
    expect(decode(hex("80"), { codings: [CBOR] })).toEqual([]);
    expect(failure(() => decode(hex("80"), { codings })).message).toMatch(/could be msgpack or cbor/);
  });

  test("messages and cache entries are labelled", async () => {
    const coding = { format: cbor, compression: "gzip" };
    for (const text of [false, true]) {
      const message = toMessage(row, Row, { coding, text });
      expect([message.contentType, fromMessage(message, Row)]).toEqual(["application/cbor", row]);
      expect(failure(() => fromMessage(message, Row, { codings: ["json"] })).code).toBe("coding");
    }
    const store = new Map();
    await cache(store, Row, { coding }).set("a", row);
    expect([await cache(store, Row, { coding }).get("a"), String(store.get("a").subarray(0, 5))]).toEqual([
      row,
      "cbor\n",
    ]);
  });

  test("files go by their names", async () => {
    const [one, many] = ["a.cbor.gz", "b.cbor"].map((name) => join(scratchFolder(), name));
    await Promise.all([save(one, row, Row), saveRecords(many, [row, row], Row)]);
    expect([await load(one, Row, { coding: { format: cbor, compression: "gzip" } }), await load(one)]).toEqual([
      row,
      row,
    ]);
    expect(await collect(loadRecords(many, Row, { coding: CBOR }))).toEqual({ values: [row, row] });
  });

  test("a sequence is cut at its items, however it arrives", async () => {
    const items = [
      "01",
      "9f 82 01 bf 6161 9fff ff ff",
      "c7c8 5f 41ff ff",
      `7818${"61".repeat(24)}`,
      "fb3ff199999999999a",
      "80",
    ];
    const read = (bytes) =>
      collect(
        decodeRecords(
          Array.from(hex(bytes), (byte) => Uint8Array.of(byte)),
          { coding: CBOR },
        ),
      );
    expect(await read(items.join(""))).toEqual({ values: items.map((item) => loads(hex(item))) });
    for (const bad of ["9f01", "ff01", "82ff01", "1c01"])
      expect(await read(`01${bad}`)).toMatchObject({ values: [1], error: { code: "syntax", record: 2 } });
  });

  test("a program's own format of that name comes first", async () => {
    const coding = { format: { ...json, name: "cbor" } };
    const path = join(scratchFolder(), "a.cbor");
    writeFileSync(path, JSON.stringify(row));
    expect(fromMessage(toMessage(row, Row, { coding }), Row, { coding })).toEqual(row);
    expect(fromMessage(toMessage(row, Row, { coding }), Row, { codings: [coding] })).toEqual(row);
    expect(await load(path, Row, { coding })).toEqual(row);
  });
});
