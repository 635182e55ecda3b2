import Ajv from "ajv";
import { serialize, t, toJsonSchema } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../support/helpers.js";
import { MISREAD } from "../../../support/shared-types.js";

everywhere("marks", ({ coding, isBinary, make, read, roundTrip, written }) => {
  const [date, bytes] = [new Date(0), new Uint8Array([1])];
  const iso = date.toISOString();

  test("stand only where a value could be mistaken", () => {
    const type = [t.union([t.string, t.date, t.bytes])];
    const marks = [
      { $type: "Date", $value: iso },
      { $type: "Uint8Array", $value: "AQ==" },
    ];
    expect(written(type, [iso, date, bytes])).toEqual([
      iso,
      isBinary ? date : marks[0],
      coding === "json" ? marks[1] : bytes,
    ]);
    expect(written(type, [date], { dates: "iso" })).toEqual([marks[0]]);
    expect(written(t.union([t.int, t.bigint]), 5n)).toEqual(isBinary ? { $type: "BigInt", $value: 5 } : "5");
  });

  test("keep each value apart from its plain twin", () => {
    const numbers = [
      5,
      5n,
      -0.5,
      2 ** 53,
      2 ** 63,
      1e20,
      1e21,
      2n ** 53n,
      2n ** 64n - 1n,
      -(2n ** 70n),
      Number.NaN,
      1 / 0,
    ];
    expect(roundTrip([t.union([t.number, t.bigint])], numbers)).toStrictEqual(numbers);
    const values = ["5", 5, 5n, 2n ** 70n, iso, date, "AQ==", bytes, null];
    expect(roundTrip([t.union([t.bigint, t.date, t.bytes, t.string, t.int, t.null])], values)).toStrictEqual(values);
  });

  test("a bare integer past 2^53 is the bigint", () => {
    expect(read([t.union([t.number, t.bigint])], [2n ** 60n, 7])).toStrictEqual([2n ** 60n, 7]);
  });

  test("are checked, and are not guessed at", () => {
    const type = t.union([t.date, t.bytes]);
    expect(failure(() => read(type, { $type: "Date", $value: "soon" })).path).toEqual(["$value"]);
    for (const tree of ["AQ==", { $type: "URL", $value: iso }, { $type: "Date", $value: iso, more: 1 }])
      expect(failure(() => read(type, tree)).code).toBe("type");
  });

  test("cannot be forged by an object", () => {
    const type = t.union([t.string, t.date, t.record(t.string)]);
    expect(roundTrip(type, { $type: "Cat", $value: "a" })).toStrictEqual({ $type: "Cat", $value: "a" });
    expect(failure(() => make(type).encode({ $type: "Date", $value: iso })).message).toMatch(MISREAD);
  });

  test("count as a level of nesting", () => {
    const { encode } = make([t.union([t.string, t.date])], { dates: "iso", limits: { maxDepth: 1 } });
    expect(failure(() => encode([date])).code).toBe("limit");
  });
});

test("JSON Schema takes marks, and no bare form that would be mistaken", () => {
  const accepts = (type, tree) =>
    new Ajv({ strict: false, logger: false }).validate(toJsonSchema(type, { target: "draft-07" }), tree);
  const [Stamp, Count] = [t.union([t.date, t.bytes]), t.union([t.int, t.bigint])];
  expect([accepts(Stamp, serialize(new Date(0), Stamp)), accepts(Count, serialize(5n, Count))]).toEqual([true, true]);
  expect([accepts(Stamp, "AQ=="), accepts(Stamp, { $type: "Date" })]).toEqual([false, false]);
});
