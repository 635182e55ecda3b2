import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode, encode, t } from "bytefold";
import { load, loadRecords, save } from "bytefold/snapshot";
import { decodeRecords } from "bytefold/stream";
import { Packr, pack } from "msgpackr";
import { describe, expect, test } from "vitest";
import { collect, everywhere, failure, hex, onBothPaths, rejection, scratchFolder, utf8 } from "../support/helpers.js";
import { allowRestarts } from "../support/watch-generator.js";

// What other programs and people write.

onBothPaths("text", ({ make }) => {
  const read = (text, type = t.any, options = {}) => make(type, { coding: "yaml", ...options }).decode(utf8(text));
  const Login = t.object({ password: t.string });

  test.each([t.string, t.int, t.enum(["12"]), t.union([t.string, t.boolean]), t.decimal, t.bytes])(
    "an unknown tag on a typed scalar is refused",
    (type) => {
      for (const coerce of [false, true])
        expect(failure(() => read("a: !secret 12", t.object({ a: type }), { coerce })).message).toMatch(
          /unknown tag !secret; pass tags.* at \$\.a/,
        );
    },
  );

  test("and also once a migration has moved it", () => {
    const Moved = t.object({ password: t.string }, { version: 2, migrations: { 1: ({ pw }) => ({ password: pw }) } });
    expect(failure(() => read("pw: !secret yes\nother: yes", Moved)).message).toMatch(/unknown tag/);
  });

  test("it is ignored elsewhere", () => {
    const type = t.object({ a: t.any, b: [t.int], at: t.date });
    expect(read("a: [!x y]\nb: !x [1]\nc: !x y\nat: !!timestamp 2001-02-03", type)).toEqual({
      a: ["y"],
      b: [1],
      at: new Date("2001-02-03"),
    });
    expect(read("a: !x y")).toEqual({ a: "y" });
  });

  test("tags says otherwise", () => {
    expect(read("password: !secret pw", Login, { tags: "ignore" })).toEqual({ password: "pw" });
    expect(failure(() => read("a:\n  b: !x [1]", t.any, { tags: "reject" })).message).toMatch(
      /line 2.*the tag !x is unknown/,
    );
    const tags = (tag, value) => `${tag} ${JSON.stringify(value)}`;
    expect(read("password: !join [1.0, !Ref a]", Login, { tags })).toEqual({ password: '!join [1,"!Ref \\"a\\""]' });
    expect(read("!k a: 1", t.any, { tags })).toEqual({ '!k "a"': 1 });
  });

  test("a function for tags that fails is reported with its place", () => {
    const cause = new Error("no such secret");
    const fail = () => {
      throw cause;
    };
    expect(failure(() => read("\npassword: !secret pw", Login, { tags: fail }))).toMatchObject({ line: 2, cause });
    for (const tags of [() => undefined, async () => "pw"])
      expect(failure(() => read("!secret pw", t.any, { tags })).message).toMatch(/at once/);
  });

  test("YAML 1.1 is read by option or directive, and a directive wins", () => {
    const text = "[0644, -0b1_1, 0x_F, 1_000, 1_0.5, 190:20:30, -1:30.5, yes, Off, y, 089, 22:22x, '0644']";
    const old = [420, -3, 15, 1000, 10.5, 685_230, -90.5, true, false, "y", "089", "22:22x", "0644"];
    expect(read(text, t.any, { yamlVersion: "1.1" })).toEqual(old);
    expect(read(`# note\n%YAML 1.1\n---\n${text}`)).toEqual(old);
    expect(read("%YAML 1.2\n---\n[0644, yes]", t.any, { yamlVersion: "1.1" })).toEqual([644, "yes"]);
    const Task = t.object({ mode: t.int, text: t.string, on: t.string });
    expect(read("mode: 0644\ntext: 0644\non: no", Task, { yamlVersion: "1.1" })).toEqual({
      mode: 420,
      text: "0644",
      on: "no",
    });
  });

  test.each([
    ["a:\n  b: [\n1,\n[2,\n3]\n]\n  c: |\n    x\n", { a: { b: [1, [2, 3]], c: "x\n" } }],
    ['- { # note\n"a": 1\n}\n- b', [{ a: 1 }, "b"]],
    ["---\n\ufeffa: 1\n\ufeffb: 2", { a: 1, b: 2 }],
  ])("%j is read", (text, value) => {
    expect(read(text)).toEqual(value);
  });

  test("YAML 1.1 lets any flow collection go on unindented", () => {
    expect(failure(() => read("a: [1,\n2]")).message).toMatch(/indented/);
    expect(read("a: [1,\n2]", t.any, { yamlVersion: "1.1" })).toEqual({ a: [1, 2] });
  });

  test.each([
    ["yaml", "a: {{ x }}"],
    ["yaml", "a: {{ x }}-b"],
    ["yaml", "a: 1\n{{- if x }}\nb: 1\n{{- end }}"],
    ["yaml", "{{- if x }}\nb: 1\n{{- end }}"],
    ["json", '{"a": {{ x }}}'],
  ])("the template in %s %j is named", (coding, text) => {
    expect(failure(() => read(text, t.any, { coding })).message).toMatch(/marks a template/);
  });

  test.each([t.any, t.object({ a: [t.string] })])("JSON may have comments and trailing commas", (type) => {
    const options = { coding: "json", comments: true };
    expect(read('\ufeff// é\r{"a": /* " */ ["//", "/*\\"",/**/], } // end', type, options)).toEqual({
      a: ["//", '/*"'],
    });
    expect(failure(() => read('/*\n*/ {"a": [,]}', type, options))).toMatchObject({ line: 2, column: 11 });
    expect(failure(() => read('{"a": []} /* ', type, options)).message).toMatch(/never closed/);
  });

  test.each([
    "2006-07-19 19:12:21 UTC",
    "2006-07-19T19:12:21GMT",
    "2006-07-19 14:12:21 -5",
    "2006-07-19 21:12:21 +0200 CEST",
  ])("%s is a date", (text) => {
    expect(read(text, t.date)).toEqual(new Date("2006-07-19T19:12:21Z"));
    expect(failure(() => read("2006-07-19 19:12:21 CEST", t.date)).code).toBe("type");
  });
});

describe("records", () => {
  async function* byteByByte(text) {
    for (const byte of utf8(text)) yield Uint8Array.of(byte);
  }
  async function* atOnce(text) {
    yield utf8(text);
  }

  describe.each([atOnce, byteByByte])("%o", (source) => {
    const read = (coding, text, options) => collect(decodeRecords(source(text), { coding, ...options }));

    test.each([
      ["json", '{\n  "a": "}\\"\\\\"\n}\n[\n{},\n1\n]{}"b"1 null', [{ a: '}"\\' }, [{}, 1], {}, "b", 1, null]],
      ["json", "1\r[2]\r\ufeff3\r\n\x1e4\n", [1, [2], 3, 4]],
      ["yaml", "a: 1\r---\rb: 2\r...\rc: 3", [{ a: 1 }, { b: 2 }, { c: 3 }]],
      [
        "yaml",
        "a: 1\n\ufeff---\nb: 2\n---\n\ufeffc: 3\n...\n\ufeff%YAML 1.1\n---\n010",
        [{ a: 1 }, { b: 2 }, { c: 3 }, 8],
      ],
    ])("%s %j", async (coding, text, values) => {
      expect(await read(coding, text)).toEqual({ values });
    });

    test("comments may stand anywhere among JSON values", async () => {
      expect(await read("json", '// "\n[1, /* ] */\n// ]\n2,]/***/3// x', { comments: true })).toEqual({
        values: [[1, 2], 3],
      });
    });

    test.each([
      ['[1]\n{"a":\n{"a":2}\n{"a":3}\n', 2, 2, 6],
      ['[1]\r\n\r\n{"a":1\r\n{"a":2}', 2, 3, 7],
      ['[1]\r[2]\r{"a":"b\r{"a":2}', 3, 3, 6],
      ['[1] ["é"] [x]', 3, 1, 12],
      ["[1]\n\0\0\0\n[2]", 2, 2, 1],
      ['[1]\n{\n  "a": 1\n  "b": 2\n}', 2, 4, 3],
    ])("the fault of %j is in record %i, at line %i and column %i", async (text, record, line, column) => {
      expect((await read("json", text)).error).toMatchObject({ record, line, column });
    });
  });
});

describe("files", () => {
  test("a .jsonc file may have comments, unless the option says no", async () => {
    const path = join(scratchFolder(), "a.jsonc");
    writeFileSync(path, "// note\n[1,]");
    expect(await load(path, [t.int])).toEqual([1]);
    expect((await rejection(load(path, { comments: false }))).message).toMatch(/comments are not allowed/);
  });

  test.each(["br", "xz", "bz2"])("a snapshot may end in .%s", async (extension) => {
    const path = join(scratchFolder(), `a.yaml.${extension}`);
    await save(path, [1], [t.int]);
    expect([await load(path), (await collect(loadRecords(path))).values]).toEqual([[1], [[1]]]);
    expect((await rejection(load(path, { coding: "yaml" }))).name).toBe("DecodeError");
  });

  test("a folder is named", async () => {
    const path = scratchFolder();
    expect(await rejection(load(path, { coding: "json" }))).toMatchObject({
      code: "EISDIR",
      message: expect.stringContaining(`${path} is a folder`),
    });
  });
});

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

  test("the undefined of msgpackr is absence", () => {
    const type = t.object({ a: t.int.optional(), b: t.int.default(2), c: t.any.optional(), list: [t.int.optional()] });
    const bytes = pack({ a: undefined, b: undefined, c: undefined, list: [undefined] });
    expect(make(type).decode(bytes)).toStrictEqual({ b: 2, list: [undefined] });
    expect(make(t.object({ a: t.int.default(1) }, { layout: "array" })).decode(pack([undefined]))).toEqual({ a: 1 });
    expect(failure(() => make(t.object({ a: t.int })).decode(bytes)).message).toMatch(/undefined of msgpackr at \$\.a/);
  });

  test.each([t.any, [t.object({ a: t.int })]])("its records are named", (type) => {
    expect(failure(() => make(type).decode(new Packr().pack([{ a: 1 }, { a: 2 }]))).message).toMatch(
      /records of msgpackr.*useRecords: false/,
    );
  });
});

test("detection goes by the options for reading", () => {
  expect(decode(utf8("// note\n[1,]"), { coding: "auto", comments: true })).toEqual([1]);
  expect(decode(encode({ a: 1 }), { coding: "auto", tags: "reject" })).toEqual({ a: 1 });
});

test("JSON with comments may have been given a byte-order mark twice", () => {
  const options = { coding: "json", comments: true };
  expect(decode(utf8("\ufeff\ufeff[1,]"), [t.int], options)).toEqual([1]);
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

everywhere("a Map that is read from a map", ({ coding, isBinary, make }) => {
  const binary = coding === "msgpack" ? "81a16d 83 1e01 0a02 1403" : "a1616d a3 181e01 0a02 1403";
  const text = coding === "yaml" ? "m:\n  30: 1\n  10: &a 2\n  20: 3" : '{"m":{"30":1,"10":2,"20":3}}';
  const m = t.map(t.int, t.int);
  const migrations = { 1: (tree) => tree, 2: (tree) => ({ ...tree }) };
  test.each([
    ["a field", t.object({ m })],
    ["an old version", t.object({ m }, { version: 3, migrations })],
    ["a graph", t.object({ m }, { shared: true })],
    ["a member that is tried", t.union([t.object({ m: t.int }), t.object({ m })], { match: "first" })],
  ])("has the order of the input, in %s", (_, type) => {
    if (coding.format) allowRestarts();
    expect([
      ...make(type)
        .decode(isBinary ? hex(binary) : utf8(text))
        .m.keys(),
    ]).toEqual([30, 10, 20]);
  });
});
