import { t } from "bytefold";
import { decodeRecords } from "bytefold/stream";
import * as yaml from "bytefold/yaml";
import { dumps, loads } from "bytefold/yaml";
import { describe, expect, test, vi } from "vitest";
import { convert } from "../../../support/convert.js";
import { collect, failure, onBothPaths, textReader, utf8 } from "../../../support/helpers.js";

onBothPaths("text", ({ make }) => {
  const read = textReader(make);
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
});

onBothPaths("text as people save it", ({ make }) => {
  test("YAML scalars are read by the target type", () => {
    const read = (type, text) => make(type, { coding: "yaml" }).decode(utf8(text));
    const texts = ["NO", "01234", "1.10", "1e3", "true", "0x1F", ".inf", "12345678901234567890"];
    expect(read([t.string], `[${texts}]`)).toEqual(texts);
    expect(read([t.boolean], "[yes, off, True, N]")).toEqual([true, false, true, false]);
    expect(
      read(t.tuple([t.enum(["1.10"]), t.decimal, t.string.nullable(), t.any]), "[1.10, 1.10, ~, [NO, 010]]"),
    ).toEqual(["1.10", "1.10", null, ["NO", 10]]);
    expect(read([t.union([t.int, t.string])], "[1, 1.10]")).toEqual([1, "1.10"]);
    expect(failure(() => read(t.boolean, '"yes"')).code).toBe("type");
    expect(failure(() => read(t.int, '"1"')).code).toBe("type");
  });
});

describe("YAML", () => {
  test("is read as 1.2 core with merge keys", () => {
    const text =
      "base: &base {a: 1, b: 2}\non:\n  b: 3\n  <<: [*base, {a: 9, c: 0o17}]\n1.10: 9007199254740993\nat: 2024-01-02\n";
    expect(yaml.loads(text)).toEqual({
      base: { a: 1, b: 2 },
      on: { a: 1, b: 3, c: 15 },
      "1.10": 9007199254740993n,
      at: "2024-01-02",
    });
  });

  test("each alias is a copy, and hundreds are fine", () => {
    const list = yaml.loads(`[&a [1]${", *a".repeat(500)}]`);
    expect(list).toEqual(Array(501).fill([1]));
    expect(list[0]).not.toBe(list[1]);
    expect(yaml.dumps(Array(200).fill(list[0]))).not.toMatch(/[&*]/);
  });

  test.each(["\ufeff- 1\n", "---\n- 1\n---\n", "- 1\n...\n", "%YAML 1.1\n---\n- 1\n--- # end\n"])(
    "%j is one document",
    (text) => {
      expect(yaml.loads(text)).toEqual([1]);
    },
  );

  test.each([
    ["a:\n\tb: 1\n", /line 2, column 1: tabs are not allowed as indentation/],
    ["a: 1\n---\nb: 2\n", /line 2, column 1: the input holds several documents/],
    ["```yaml\na: 1\n```\n", /line 1, column 1: a Markdown code fence/],
    ["a:\u00a01\nb: 2\n", /line 1, column 3: a no-break space/],
    ["b: 2\na:\u00a01\n", /line 2, column 3: a no-break space/],
    ["a: 1\na: 2\n", /line 2, column 1: duplicate key/],
    ["a: &a [*a]\n", /line 1, column 8: .*cycle/],
    ["a: *b\n", /line 1, column 4: an alias comes before its anchor/],
    ["a: !!binary '@@@@'\n", /not valid base64/],
    ["a: !!int x\n", /not a valid !!int/],
    ["[a]: 1\n", /key must be a scalar/],
    ["<<: 1\n", /<< takes a map/],
    ["a: \x1b\n", /line 1, column 4: a control character/],
    ["# nothing\n", /the input is empty/],
  ])("%j is explained", (text, message) => {
    expect(failure(() => yaml.loads(text))).toMatchObject({ code: "syntax", message: expect.stringMatching(message) });
  });

  test("prints no warning", () => {
    const warnings = [];
    const listener = (warning) => warnings.push(warning);
    process.on("warning", listener);
    expect(yaml.loads("%FOO bar\n--- !unknown a")).toBe("a");
    return new Promise((resolve) => setImmediate(resolve)).then(() => {
      process.off("warning", listener);
      expect(warnings).toEqual([]);
    });
  });
});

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

onBothPaths("YAML that holds no value", ({ make }) => {
  const read = textReader(make);
  const Settings = t.object({ port: t.int });

  test.each(["", "\n", "# port: 1\n\n  # url: {{ host }}\n"])("%j is an absent value", (text) => {
    expect(read(text, Settings.default({ port: 80 }))).toEqual({ port: 80 });
    expect(read(text, t.int.nullable().default(80))).toBe(80);
    expect(read(text, Settings.optional())).toBeUndefined();
    expect(failure(() => read(text, Settings)).message).toMatch(/the input is empty/);
  });
});

onBothPaths("lines that stand too far left", ({ make }) => {
  const read = textReader(make);

  test.each(["a:\n  b: 'text\n\n'\nc: 1\n", 'a:\n  b: "one\ntwo"\n', "a:\n  b: [1,\n2]\n", "a:\n  b: [c: 1,\n2]\n"])(
    "%j names the version that reads them",
    (text) => {
      expect(failure(() => read(text))).toMatchObject({ code: "syntax", option: "yamlVersion" });
      expect(read(text, t.any, { yamlVersion: "1.1" })).toHaveProperty("a.b");
    },
  );

  test.each(["a:\n  b: 'text\nc: 1\n", "%YAML 1.2\n---\na:\n  b: 'text\n'\n"])(
    "%j does not, as it would not help",
    (text) => {
      expect(failure(() => read(text)).option).toBeUndefined();
    },
  );
});
