import { t } from "bytefold";
import { Decimal } from "decimal.js";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../support/helpers.js";
import { outcomeOf } from "../../../support/outcome.js";

everywhere("a bound", ({ make, read, roundTrip }) => {
  const fits = (type, value, options) => outcomeOf(() => make(type, options).encode(value)).ok;

  test("counts the keys of a record that are written, whatever they are", () => {
    expect(roundTrip(t.record(t.int).max(5), { constructor: 1, length: 9, size: 9 })).toEqual({
      constructor: 1,
      length: 9,
      size: 9,
    });
    expect(fits(t.record(t.int).max(1), { constructor: 1, length: 0 })).toBe(false);
    expect(fits(t.record(t.int.optional()).min(1), { a: undefined })).toBe(false);
  });

  test("on a union measures what the member's own would", () => {
    const Price = t.union([t.decimal, t.literal("none"), t.null, t.array(t.int)]).max(10);
    expect(
      ["99999", "9.999999999999", "none", null, [1], Array(11).fill(1)].map((value) => fits(Price, value)),
    ).toEqual([false, true, true, true, true, false]);
    expect(failure(() => read(t.union([Price, t.boolean]), "99999")).message).toBe("expected at most 10 at $");
  });

  test("measures a decimal behind a conversion or a converter", () => {
    const Money = t.custom(t.decimal, { encode: (amount) => amount.toFixed(), decode: (text) => new Decimal(text) });
    expect(["10.5", "10.51"].map((text) => fits(Money.max("10.5"), new Decimal(text)))).toEqual([true, false]);
    const converters = [[t.decimal, t.custom(t.number, { encode: Number, decode: String })]];
    expect(["9", "99999"].map((text) => fits(t.decimal.max(10), text, { converters }))).toEqual([true, false]);
  });
});

everywhere("rules", ({ make, read }) => {
  const fits = (type, value) => outcomeOf(() => make(type).encode(value)).ok;

  test.each([
    [
      t.email,
      ["ada@example.com", "a.b+c@x-y.co.uk"],
      ["ada", "a@b", "a..b@x.com", "a b@x.com", `${"a".repeat(250)}@x.com`],
    ],
    [t.string.pattern(/^a/gi), ["ab", "Ab", "ab"], ["ba"]],
    [t.number.finite(), [0, 1.5], [Number.NaN, 1 / 0]],
    [t.date.min(new Date(10)).max("1970-01-02"), [new Date(10), new Date(864e5)], [new Date(9), new Date(864e5 + 1)]],
    [t.union([t.date, t.int]).min(new Date(10)), [new Date(10), 1], [new Date(9)]],
  ])("%# hold in both directions", (type, good, bad) => {
    expect([...good, ...bad].map((value) => fits(type, value))).toEqual([
      ...good.map(() => true),
      ...bad.map(() => false),
    ]);
    for (const value of bad.filter((one) => typeof one !== "number"))
      expect(outcomeOf(() => read(type, value)).ok).toBe(false);
  });
});

test("a rule that cannot fit its type is refused", () => {
  for (const declare of [
    () => t.int.pattern(/a/),
    () => t.string.finite(),
    () => t.date.min(1),
    () => t.int.min(new Date()),
    () => t.string.pattern("a"),
  ]) {
    expect(failure(declare).name).toBe("DefinitionError");
  }
});

everywhere("types", ({ roundTrip, make }) => {
  test.each([
    [t.int.min(1), 1, 0, "expected at least 1"],
    [t.number.max(1.5), 1.5, Number.NaN, "expected at most 1.5"],
    [t.bigint.max(2n ** 63n), 2n ** 63n, 2n ** 63n + 1n, "expected at most 9223372036854775808"],
    [t.decimal.min("0.1"), "0.10", "0.0999999999999999999999", "expected at least 0.1"],
    [t.decimal.max(-10), "-1e1", "-9.9", "expected at most -10"],
    [t.string.max(1), "😀", "ab", "expected a length of at most 1"],
    [t.string.nullable().min(2), null, "😀", "expected a length of at least 2"],
    [t.bytes.min(1), Uint8Array.of(0), new Uint8Array(0), "expected a length of at least 1"],
    [t.set(t.int).max(1), new Set([1]), new Set([1, 2]), "expected a length of at most 1"],
    [t.record(t.int).max(1), { length: 9 }, { a: 1, length: 0 }, "expected a length of at most 1"],
    [t.int.check((n) => n % 2 === 0, "must be even"), 2, 1, "must be even"],
  ])("constraint %# holds in both directions, unless validate is off", (type, good, bad, message) => {
    expect(roundTrip(type, good)).toEqual(good);
    const error = { code: "constraint", message: `${message} at $` };
    expect(failure(() => make(type).encode(bad))).toMatchObject(error);
    expect(failure(() => make(type).decode(make(type, { validate: false }).encode(bad)))).toMatchObject(error);
    expect(roundTrip(type, bad, { validate: false })).toEqual(bad);
  });
});
