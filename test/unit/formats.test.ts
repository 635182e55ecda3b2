import { isUtf8 } from "node:buffer";
import { ExtData } from "@msgpack/msgpack";
import { codec, decode, encode, t } from "bytefold";
import * as json from "bytefold/json";
import * as yaml from "bytefold/yaml";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { everywhere, failure, hex, onBothPaths, utf8 } from "../support/helpers.js";
import { strings } from "../support/leaves.js";
import { allowRestarts } from "../support/watch-generator.js";

const LENGTHS = [0, 3, 20, 60, 300, 5000];

everywhere("strings", ({ isBinary, make, roundTrip }) => {
  test.each(LENGTHS)("U+FEFF and U+FFFD are kept beside %i other characters", (length) => {
    for (const text of ["\ufeff", "\ufffd", "é\u{10ffff}"].map((start) => start + "a".repeat(length))) {
      expect(roundTrip(t.string, text)).toBe(text);
      expect(roundTrip(t.record(t.string), { [text]: text })).toEqual({ [text]: text });
    }
  });

  test.each(LENGTHS)(
    "a lone surrogate beside %i other characters is kept in text, and refused in the binary formats",
    (length) => {
      for (const text of [`${"a".repeat(length)}\ud800`, `\udc00${"é".repeat(length)}`]) {
        for (const [type, value] of [
          [[t.string], [text]],
          [t.any, [text]],
          [t.record(t.int), { [text]: 1 }],
          [t.any, { [text]: 1 }],
        ]) {
          if (!isBinary) expect(roundTrip(type, value)).toEqual(value);
          else
            expect(failure(() => make(type).encode(value))).toMatchObject({ code: "type", path: [expect.anything()] });
        }
      }
    },
  );

  test.each(LENGTHS)("invalid UTF-8 beside %i other characters is refused, in unknown fields too", (length) => {
    const padding = "a".repeat(length);
    for (const wrong of ["ff5a5a5a", "c0805a5a", "eda0805a", "5a5ae282", "f4908080", "e080805a", "805a5a5a"]) {
      for (const data of [{ a: `${padding}ZZZZ` }, { b: `${padding}ZZZZ` }, { [`${padding}ZZZZ`]: "" }]) {
        const bytes = make(t.any).encode(data);
        bytes.set(hex(wrong), bytes.indexOf("ZZZZ"));
        expect(failure(() => make(t.object({ a: t.string.optional() })).decode(bytes)).message).toMatch(
          /invalid UTF-8/,
        );
      }
    }
  });
});

onBothPaths("text as people save it", ({ make }) => {
  const Config = t.object({ name: t.string, note: t.string, sizes: [t.int] });
  const config = { name: "Zoë 😀", note: "one\ntwo\n", sizes: [1, 2] };
  const utf16le = (text) => Buffer.from(text, "utf16le");
  const SAVED = {
    "a byte-order mark": (text) => utf8(`\ufeff${text}`),
    "UTF-16 LE": (text) => utf16le(`\ufeff${text}`),
    "UTF-16 BE": (text) => utf16le(`\ufeff${text}`).swap16(),
    "UTF-16 LE without a mark": utf16le,
    "UTF-16 BE without a mark": (text) => utf16le(text).swap16(),
    CRLF: (text) => utf8(text.replaceAll("\n", "\r\n")),
    CR: (text) => utf8(text.replaceAll("\n", "\r")),
    "blank lines": (text) => utf8(`\n\n${text}\n\n`),
  };

  describe.each(["json", "yaml"])("%s", (coding) => {
    const text = String(encode(config, { coding, indent: 2 }));
    test.each(Object.keys(SAVED))("with %s", (name) => {
      expect(make(Config, { coding }).decode(SAVED[name](text))).toEqual(config);
      expect(make(t.any, { coding: "auto" }).decode(SAVED[name](text))).toEqual(config);
    });

    test("in a legacy code page", () => {
      const error = failure(() => make(t.any, { coding }).decode(Buffer.from('{\n "a": "Zoë"}', "latin1")));
      expect(error.message).toMatch(/at line 2, column 10: invalid UTF-8; .*legacy code page/);
    });

    test.each(["", " \n"])("empty: %o", (empty) => {
      expect(failure(() => make(Config, { coding }).decode(utf8(empty))).message).toMatch(
        /line \d, column 1: the input is empty/,
      );
    });
  });

  test.each([
    ['{\n  // note\n  "a": 1\n}', "line 2, column 3: comments are not allowed; pass comments: true"],
    ['{"a": 1 /* note */}', "line 1, column 9: comments are not allowed; pass comments: true"],
    ['{"a": [1,\n]}', "line 2, column 1: a trailing comma is not allowed; pass comments: true"],
    ['{"a": 1, }', "line 1, column 10: a trailing comma is not allowed; pass comments: true"],
    ["```json\n{}\n```", "line 1, column 1: a Markdown code fence is not part of the data; remove it"],
    ['{"a":\u00a01}', "line 1, column 6: a no-break space stands where a plain space belongs"],
    ["{\u201ca\u201d: 1}", "line 1, column 2: curly quotes stand where straight ones belong"],
    ["{'a': 1}", "line 1, column 2: strings take double quotes, not single quotes"],
    ['{"é": 01}', "line 1, column 7: expected a value"],
    ['{"a": "C:\\path"}', "line 1, column 7: a string has an invalid escape; write a backslash as \\\\"],
    ['{"a": "x\ny"}', "line 1, column 9: a line break or control character in a string must be escaped"],
    ['{"a": 1e999}', "line 1, column 7: a number is too large for a double"],
    ['{"a": 1', 'line 1, column 8: the input ends early; expected "," or "}"'],
    ["{}\n{}", "line 2, column 1: expected the end of the input after one value"],
  ])("JSON %j is explained", (text, message) => {
    const error = failure(() => make(t.object({ a: t.any.optional() }), { coding: "json" }).decode(utf8(text)));
    expect(error).toMatchObject({ code: "syntax", message: `invalid JSON at ${message}` });
  });

  test("JSON reads Python's numbers, and a decimal's every digit", () => {
    const read = (type, text) => make(type, { coding: "json" }).decode(utf8(text));
    expect(read([t.number], "[NaN, Infinity, -Infinity, -0.0, 1e+21]")).toEqual([Number.NaN, 1 / 0, -1 / 0, -0, 1e21]);
    expect(read([t.int], "[2.0, 1e3, -0, 9007199254740991]")).toEqual([2, 1000, 0, 2 ** 53 - 1]);
    expect(read(t.tuple([t.decimal, t.any]), "[0.10000000000000000001, 0.30000000000000004]")).toEqual([
      "0.10000000000000000001",
      0.1 + 0.2,
    ]);
    expect(read(t.object({ a: t.int }), '{ "\\u0061" : 1 , "a":2 }')).toEqual({ a: 2 });
  });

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

  test("is written as a person would, with quotes only where needed", () => {
    const value = {
      name: "Zoë O'Neil",
      url: "https://example.com/a",
      version: "1.2.3",
      no: "no",
      text: "one\ntwo\n",
      big: 1e21,
      data: Uint8Array.of(1),
      none: [],
    };
    expect(yaml.dumps(value)).toBe(
      'name: Zoë O\'Neil\nurl: https://example.com/a\nversion: 1.2.3\n"no": "no"\ntext: |\n  one\n  two\nbig: 1.0e+21\ndata: !!binary AQ==\nnone: []\n',
    );
  });

  test("strings are read back the same by 1.1 and 1.2, as roots, keys and values", () => {
    const awkward = fc.string({
      unit: fc.constantFrom(..." \n\r\t-.:#'\"|>%=?_01eE+ya\u0085\u2028\u00a0\ufeff\u007f\ufffe"),
      maxLength: 6,
    });
    const check = (text) => {
      for (const value of [text, [text], { [text]: { [text]: text }, z: 1 }]) {
        const written = yaml.dumps(value);
        expect([yaml.loads(written), parse(written), parse(written, { version: "1.1" })]).toEqual([
          value,
          value,
          value,
        ]);
      }
    };
    const examples = [" \n", "  a\n  b", "12:30:00", "1_000", "--- a", "a\n\n\n", "a\n---\n", "k".repeat(2000)].map(
      (text) => [text],
    );
    fc.assert(fc.property(fc.oneof(strings, awkward), check), {
      seed: 1,
      numRuns: Number(process.env.PROPERTY_RUNS ?? 1500),
      examples,
    });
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

onBothPaths("MessagePack", ({ make }) => {
  const read = (type, bytes) => make(type).decode(hex(bytes));

  test("integer keys are read as strings, unless two become one", () => {
    allowRestarts();
    expect(read(t.record(t.int), "82 01 02 d0ff 03")).toEqual({ 1: 2, "-1": 3 });
    expect(failure(() => read(t.record(t.int), "82 01 02 a131 03")).message).toMatch(/two keys/);
    expect(failure(() => read(t.any, "81 90 01")).message).toMatch(/a map key must be/);
  });

  test("a timestamp is cut to milliseconds, never rounded up, and is in range", () => {
    expect(read(t.date, "d7ff ee6b27fc ffffffff").toISOString()).toBe("2106-02-07T06:28:15.999Z");
    expect(read(t.date, "c70cff 3b9ac9ff ffffffffffffffff").getTime()).toBe(-1);
    for (const bytes of ["d7ff fffffffc 00000000", "c70cff 00000000 7fffffffffffffff", "d4ff00"]) {
      expect(failure(() => read(t.date, bytes)).message).toMatch(/timestamp/);
    }
  });

  test("an unknown extension survives untyped, and fits no other type", () => {
    expect(read([t.any], "91 d4 05 aa")).toEqual([new ExtData(5, Uint8Array.of(0xaa))]);
    expect(encode(decode(hex("91 d4 05 aa")))).toEqual(hex("91 d4 05 aa"));
    expect(failure(() => read(t.object({}), "d4 05 aa")).code).toBe("type");
  });

  test.each([
    ["", "at byte 0: the input is empty"],
    ["91 c1", "at byte 1: 0xc1 starts no value"],
    ["90 01", "at byte 1: more bytes follow the value"],
    ["91 a5 61", "at byte 2: the input is cut short: 5 more bytes are needed, 1 are left"],
  ])("%j is explained", (bytes, message) => {
    expect(failure(() => read([t.string], bytes))).toMatchObject({
      code: "syntax",
      message: `invalid MessagePack ${message}`,
    });
  });
});

test("short strings are decoded exactly as the strict TextDecoder does", () => {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const { safeDecode } = codec(t.string);
  const edges = [0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  const tails = [[], [0x41], [0x80], [0xbf], [0x80, 0x80], [0xbf, 0xbf], [0x80, 0xc0]];
  for (const bytes of edges.flatMap((first) =>
    edges.flatMap((second) => tails.map((tail) => [first, second, ...tail])),
  )) {
    const expected = isUtf8(Uint8Array.from(bytes)) ? decoder.decode(Uint8Array.from(bytes)) : undefined;
    expect(safeDecode(Uint8Array.of(0xa0 + bytes.length, ...bytes)).value).toBe(expected);
  }
});

test("text with a raw lone surrogate is refused rather than changed", () => {
  expect(failure(() => json.loads('"\ud800"')).code).toBe("syntax");
});
