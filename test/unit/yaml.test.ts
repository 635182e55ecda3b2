import { t } from "bytefold";
import { decodeRecords } from "bytefold/stream";
import { dumps, loads } from "bytefold/yaml";
import { describe, expect, test, vi } from "vitest";
import { convert } from "../support/convert.js";
import { collect, failure, onBothPaths, utf8 } from "../support/helpers.js";

const OLD = { yamlVersion: "1.1" };

describe("numbers that only YAML 1.2 has", () => {
  const TEXTS = ["1234e56", "1.5e3", "1e+3", "0o17", "0000000000000000e000000000000000"];

  test.each(TEXTS)("%s is a string under 1.1", (text) => {
    expect(loads(text, OLD)).toBe(text);
    expect(loads(`%YAML 1.1\n---\n${text}`, t.union([t.string, t.number]))).toBe(text);
    expect(convert(utf8(text), "yaml", "json", OLD)).toEqual({ bytes: Buffer.from(`"${text}"`), lines: [] });
    expect(loads(text)).toBe(Number(text));
  });

  onBothPaths("unless a type or tag asks for a number", ({ make }) => {
    test.each([t.number, t.int, t.number.nullable(), t.union([t.boolean, t.number])])("%#", (type) => {
      expect(make([type], { coding: "yaml", ...OLD }).decode(utf8("[1e3, 0o17, 1.5e+3]"))).toEqual([1000, 15, 1500]);
      expect(loads("[!!float 1e3, !!int 0o17]", OLD)).toEqual([1000, 15]);
    });
  });

  test("or a literal does", () => {
    expect(loads("[1e-3, 0o17]", [t.enum([0.001, 15])], OLD)).toEqual([0.001, 15]);
    expect(loads("1.5e3", t.date, { ...OLD, coerce: true })).toEqual(new Date(1_500_000));
    expect(loads("0o7777777777777777777", t.bigint, OLD)).toBe(2n ** 57n - 1n);
  });

  test("a long run of digits is looked at once", () => {
    const text = `${"0".repeat(1e6)}x`;
    expect(loads(text, OLD)).toBe(text);
  });
});

test.each(["80,443", "12,50", ":8080", "tRUE", "nULL", ".iNF", "1,000.5"])("%s is quoted, for Ruby", (text) => {
  expect(dumps(text)).toBe(`"${text}"\n`);
});

test.each([
  ['a: 1\nb: "one\ntwo"\n', 2, 4, "or the string's next line must be indented more"],
  ["a:\n  b: 1\n  c: 2\n  b: 3\n", 4, 3, 'duplicate key "b" in a map'],
  ["a:\n    b: 1\n  c: 2\n", 3, 3, "belongs to no list or map"],
  ["a: 1\n  b: 2\n", 2, 3, "a key cannot go on with the text above it"],
  ["- a\n\t- b\n", 2, 1, "tabs are not allowed"],
  ['é: [é, {"a": "é" b}]\n', 1, 18, "expected a comma or }"],
  ["é: [é, @é]\n", 1, 8, "cannot start with reserved character @"],
  ["a: [1,\n  2\n", 2, 4, "a closing bracket is missing"],
  ["- !<k> a: {b\n- c\n", 2, 1, "end with a }"],
  ["- !<k> a:\n   - >-\n   \t-\n   ", 1, 1, "tabs are not allowed"],
  ["a: 1\nb 2\nc: 3\n", 2, 1, "look for a missing colon"],
  ["a: x: y\n", 1, 4, "put a value that holds a colon in quotes"],
  ["- [é: 1, *b]\n", 1, 10, "an alias comes before its anchor"],
])("%j is refused at line %i, column %i", (text, line, column, reason) => {
  expect(failure(() => loads(text))).toMatchObject({ line, column, message: expect.stringContaining(reason) });
});

test("under 1.1, a quoted string may go on at any indentation", () => {
  expect(loads("a:\n  b: 'one\n  two\n\n'\n  c: [d: \"x\ny\"]\n", OLD)).toEqual({
    a: { b: "one two\n", c: [{ d: "x y" }] },
  });
  expect(loads('!<k> a: "one\ntwo"\nb: 1', OLD)).toEqual({ a: "one two", b: 1 });
});

test("anchors, tags and merges reach across an entry that the yaml package reads", () => {
  const tags = vi.fn((tag, value) => `${tag} ${value}`);
  const text = "%TAG !e! tag:e:\n---\n2: &a { x: 1 }\n1: [!e!t 1, *a, k: &a !e!u 2]\n? |-\n  z\n: *a\n";
  expect(loads(text, { tags })).toEqual({
    2: { x: 1 },
    1: ["tag:e:t 1", { x: 1 }, { k: "tag:e:u 2" }],
    z: "tag:e:u 2",
  });
  expect(tags).toHaveBeenCalledTimes(3);
});

test("a tab may follow a dash", () => {
  expect(loads("hosts:\n-\tweb\n-\t\n  a: 1\n")).toEqual({ hosts: ["web", { a: 1 }] });
});

test("a key may have an anchor or a tag", () => {
  expect(loads('- &k a: 1\n  !!str "<<": *k\n')).toEqual([{ a: 1, "<<": "a" }]);
  expect(dumps({ "<<": { a: 1 } })).toBe('!!str "<<":\n  a: 1\n');
});

test("the command keeps the last of several tagged merge keys, and says so", () => {
  const { bytes, lines } = convert(utf8("<<: !include a\n<<: !include b\n"), "yaml", "json");
  expect([String(bytes), lines[0]]).toEqual(['{"<<":"b"}', expect.stringContaining("keys are repeated")]);
});

test("a blank line may hold a tab", () => {
  expect(loads("a:\n\t\nb:\n \t# c\n  - 1\n\t")).toEqual({ a: null, b: [1] });
});

test("maxValues stops the reader before it meets what follows", () => {
  for (const text of ["- 1\n- 2\n- 3\n- @", "[*a, *a, *a, @]", "- [a: 1]\n- @"])
    expect(failure(() => loads(text, { limits: { maxValues: 3 } })).code).toBe("limit");
  expect(loads("[&a [1], *a]", { limits: { maxValues: 5 } })).toEqual([[1], [1]]);
  expect(failure(() => loads("[&a [1], *a]", { limits: { maxValues: 4 } })).code).toBe("limit");
});

describe("directives in a stream", () => {
  const SCENE =
    "%TAG !u!\ttag:unity3d.com,2011:\n--- !u!29 &1\na: 1\n--- !u!104 &2\nguid: 000e000\n--- !u!1 &3\nb: @\n";
  const read = (text, options) => collect(decodeRecords([utf8(text)], { coding: "yaml", ...options }));

  test("hold for later documents under 1.1, whose errors keep their lines", async () => {
    for (const [{ values, error }, line] of [
      [await read(`%YAML 1.1\n${SCENE}`), 8],
      [await read(SCENE, OLD), 7],
    ]) {
      expect(values).toEqual([{ a: 1 }, { guid: "000e000" }]);
      expect(error).toMatchObject({ record: 3, line, column: 4 });
    }
  });

  test("unless they are bad", async () => {
    const onError = vi.fn();
    expect((await read("%YAML 1.1\n%TAG !x\n--- 1\n--- 2\n--- 3\n", { onError })).values).toEqual([2, 3]);
    expect(onError).toHaveBeenCalledTimes(1);
  });

  test("until one has its own, and never under 1.2", async () => {
    expect((await read("%YAML 1.1\n--- no\n--- no\n...\n%YAML 1.2\n--- no\n--- no\n")).values).toEqual([
      false,
      false,
      "no",
      "no",
    ]);
    expect((await read(SCENE)).error).toMatchObject({ record: 2, line: 4 });
  });
});
