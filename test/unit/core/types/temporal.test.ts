import { decode, deserialize, t } from "bytefold";
import { Temporal } from "temporal-polyfill";
import { expect, test } from "vitest";
import { everywhere, failure, hex } from "../../../support/helpers.js";

everywhere("types", ({ roundTrip }) => {
  test.each([
    ["Instant", "2024-02-29T13:04:05.123456789Z"],
    ["ZonedDateTime", "2024-02-29T13:04:05+09:00[Asia/Seoul]"],
    ["PlainDateTime", "2024-02-29T13:04:05"],
    ["PlainTime", "13:04:05.5"],
    ["PlainYearMonth", "2024-02"],
    ["PlainMonthDay", "02-29"],
    ["Duration", "P1DT2H"],
  ])("Temporal.%s comes back", (name, text) => {
    const back = roundTrip(t.temporal(Temporal[name]), Temporal[name].from(text));
    expect(back).toBeInstanceOf(Temporal[name]);
    expect(String(back)).toBe(text);
  });
});

everywhere("the bounds of t.temporal", ({ make, read, roundTrip }) => {
  const Day = t
    .temporal(Temporal.PlainDate)
    .min("2024-01-01")
    .max(new Temporal.PlainDate(2024, 12, 31));

  test("hold in both directions", () => {
    expect(String(roundTrip(Day, new Temporal.PlainDate(2024, 12, 31)))).toBe("2024-12-31");
    expect(failure(() => read(Day, "2023-12-31")).message).toBe("expected at least 2024-01-01 at $");
    expect(failure(() => make(Day).encode(new Temporal.PlainDate(2025, 1, 1))).code).toBe("constraint");
  });

  test("go by the class's own order", () => {
    const Short = t.temporal(Temporal.Duration).max("PT2H");
    expect([String(read(Short, "PT119M")), failure(() => read(Short, "PT121M")).code]).toEqual([
      "PT119M",
      "constraint",
    ]);
    const Later = t.temporal(Temporal.Instant).min("2024-01-01T00:00:00.000000002Z");
    expect(failure(() => read(Later, "2024-01-01T01:00:00.000000001+01:00")).code).toBe("constraint");
  });
});

test("a Temporal bound must be of the type, and the type must have an order", () => {
  for (const bound of ["soon", 5, new Date(0), new Temporal.PlainTime(1)])
    expect(failure(() => t.temporal(Temporal.PlainDate).min(bound)).message).toMatch(/take a Temporal.PlainDate/);
  expect(failure(() => t.temporal(Temporal.PlainMonthDay).min("01-01")).message).toMatch(/min and max fit only/);
});

test.each([true, false])("an Instant reads a MessagePack timestamp to the nanosecond, jit %s", (jit) => {
  const Instant = t.temporal(Temporal.Instant);
  const read = (bytes, type) => decode(hex(bytes), type, { coding: "msgpack", jit });
  expect(String(read("d6ff 00000001", Instant))).toBe("1970-01-01T00:00:01Z");
  expect(String(read("c70cff 00000001 ffffffffffffffff", Instant))).toBe("1969-12-31T23:59:59.000000001Z");
  const precise = "d7ff 1d6f3454 00000001";
  expect(String(read(precise, t.union([Instant, t.int])))).toBe("1970-01-01T00:00:01.123456789Z");
  const migrations = { 1: (old) => old, 2: ({ a }) => ({ at: a }) };
  const { at } = read(`81 a161 ${precise}`, t.object({ at: Instant }, { version: 3, migrations }));
  expect(String(at)).toBe("1970-01-01T00:00:01.123456789Z");
  expect(String(deserialize(read(precise, t.date), Instant))).toBe("1970-01-01T00:00:01.123456789Z");
  expect(failure(() => read(precise, t.temporal(Temporal.PlainDate))).code).toBe("type");
});
