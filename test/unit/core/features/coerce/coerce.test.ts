import { t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure, hex, onBothPaths, utf8 } from "../../../../support/helpers.js";
import { allowRestarts } from "../../../../support/watch-generator.js";

everywhere("coerce", ({ read, coding }) => {
  const ID = "00112233-4455-6677-8899-aabbccddeeff";
  const cases = [
    [
      "nil for an optional field",
      t.object({ a: t.int.optional(), b: t.string.default("x") }),
      { a: null, b: null },
      { b: "x" },
    ],
    ["an empty list for a record", t.object({ a: t.record(t.int) }), { a: [] }, { a: {} }],
    ["an empty list for an object", t.union([t.string, t.object({ a: t.int.default(1) })]), [], { a: 1 }],
    ["a list for bytes", t.bytes, [0, 255], Uint8Array.of(0, 255)],
    ["a Buffer that went through JSON", t.bytes, { type: "Buffer", data: [1] }, Uint8Array.of(1)],
    ["a list for a UUID", t.uuid, [...hex(ID)], ID],
    ["bytes for a UUID", t.uuid, hex(ID), ID, "binary"],
    ["bytes for a UUID's text", t.uuid, utf8(ID), ID, "binary"],
    [
      "bytes for text",
      t.tuple([t.string, t.enum(["b"]), t.date]),
      ["é", "b", "2001-02-03"].map(utf8),
      ["é", "b", new Date("2001-02-03")],
      "binary",
    ],
  ];

  test.each(cases.filter((row) => !row[4] || coding !== "json"))("takes %s", (_, type, data, value) => {
    expect(read(type, data, { coerce: true })).toEqual(value);
    expect(failure(() => read(type, data)).code).toBe("type");
  });

  test("keeps a null that the type has, and refuses what would lose something", () => {
    expect(read(t.object({ a: t.int.nullable().default(1) }), { a: null }, { coerce: true })).toEqual({ a: null });
    const lossy = [
      [t.object({ a: t.int }), { a: null }],
      [t.record(t.int), [1]],
      [t.bytes, [256]],
      [t.bytes, [1.5]],
      [t.uuid, [1]],
      [t.email, hex("ff")],
    ];
    for (const [type, data] of lossy) expect(failure(() => read(type, data, { coerce: true })).code).toBe("type");
  });
});

onBothPaths("MessagePack", ({ make }) => {
  test("coerce takes bytes for keys", () => {
    allowRestarts();
    const [type, bytes] = [t.object({ a: t.int }), hex("81 c40161 01")];
    expect(make(type, { coerce: true }).decode(bytes)).toEqual({ a: 1 });
    expect(failure(() => make(type).decode(bytes)).code).toBe("syntax");
  });
});

everywhere("coerce", ({ read }) => {
  const coerce = { coerce: true };
  test("takes seconds up to the year 9999 for a date, and says how to read milliseconds", () => {
    const years = [-62_135_596_800, 1_700_000_000, 253_402_300_799].map((seconds) => read(t.date, seconds, coerce));
    expect(years.map((date) => date.getUTCFullYear())).toEqual([1, 2023, 9999]);
    for (const at of [1_700_000_000_000, -1_700_000_000_000, 1.7e15])
      expect(failure(() => read(t.object({ at: t.date }), { at }, coerce)).message).toMatch(/milliseconds.* at \$\.at/);
  });

  test("leaves an empty map to a member that takes it as it is", () => {
    const type = t.union([t.object({ x: [t.int] }), t.object({ x: t.record(t.int) })], { match: "first" });
    expect(read(type, { x: {} }, coerce)).toEqual({ x: {} });
  });

  test("takes an empty map for an empty list, as Lua writes it", () => {
    const fields = { list: [t.number], set: t.set(t.int), row: t.tuple([], t.int), either: t.union([t.int, [t.int]]) };
    const given = { list: {}, set: {}, row: {}, either: {} };
    expect(read(t.object(fields), given, coerce)).toEqual({ list: [], set: new Set(), row: [], either: [] });
    expect(failure(() => read([t.int], {})).message).toBe("expected array, got object at $");
    expect(failure(() => read([t.int], { a: 1 }, coerce)).message).toBe("expected array, got object at $");
    expect(failure(() => read(t.tuple([t.int]), {}, coerce)).message).toMatch(/got length 0/);
  });
});

everywhere("options", ({ coding, read }) => {
  test.each([
    [t.int, "12", 12],
    [t.int, "2.0", 2],
    [t.number, "1e-3", 0.001],
    [t.string, 12, "12"],
    [t.string, 2n ** 60n, "1152921504606846976"],
    [t.boolean, "false", false],
    [t.boolean, "No", false],
    [t.boolean, 0, false],
    [t.boolean, "yes", true],
    [t.date, 1.5, new Date(1500)],
    [t.enum([1, 2]), "2", 2],
    [t.union([t.int, t.null]), "2", 2],
  ])("coerce casts %#, and only when asked", (type, data, value) => {
    expect(read(type, data, { coerce: true })).toEqual(value);
    // YAML reads an unquoted scalar by the target type anyway.
    if (coding !== "yaml" || type !== t.string) expect(failure(() => read(type, data)).code).toBe("type");
  });

  test.each([
    [t.int, 1.9],
    [t.int, "1.9"],
    [t.int, "1.0000000000000000001"],
    [t.int, ""],
    [t.int, " 1"],
    [t.int, "0x10"],
    [t.int, true],
    [t.number, "9007199254740993"],
    [t.number, "1e999"],
    [t.boolean, 2],
    [t.boolean, "maybe"],
    [t.string, null],
    [t.date, 1e20],
  ])("coerce refuses the lossy cast %#", (type, data) => {
    expect(failure(() => read(type, data, { coerce: true })).code).toBe("type");
  });
});
