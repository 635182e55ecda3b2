import { decode, t } from "bytefold";
import { loads } from "bytefold/json";
import { expect, test } from "vitest";
import { everywhere, failure, onBothPaths, textReader, utf8 } from "../../../support/helpers.js";

onBothPaths("JSON numbers as decimals", ({ make }) => {
  test.each(["1e-400", "-2.5E-999", "4.9e-324", "1.23456789e-320"])("%s is exact", (text) => {
    expect(make([t.decimal], { coding: "json" }).decode(utf8(`[${text}, 0]`))).toEqual([text, "0"]);
  });
});

everywhere("both paths", ({ make, isBinary }) => {
  test.runIf(!isBinary)("a fraction is no bigint, though its double is whole", () => {
    expect(failure(() => make(t.bigint).decode(utf8("9007199254740990.5"))).code).toBe("type");
    expect(make(t.bigint).decode(utf8("9007199254740990.0"))).toBe(9007199254740990n);
  });
});

onBothPaths("text", ({ make }) => {
  const read = textReader(make);

  test.each([t.any, t.object({ a: [t.string] })])("JSON may have comments and trailing commas", (type) => {
    const options = { coding: "json", comments: true };
    expect(read('\ufeff// é\r{"a": /* " */ ["//", "/*\\"",/**/], } // end', type, options)).toEqual({
      a: ["//", '/*"'],
    });
    expect(failure(() => read('/*\n*/ {"a": [,]}', type, options))).toMatchObject({ line: 2, column: 11 });
    expect(failure(() => read('{"a": []} /* ', type, options)).message).toMatch(/never closed/);
  });
});

test("JSON with comments may have been given a byte-order mark twice", () => {
  const options = { coding: "json", comments: true };
  expect(decode(utf8("\ufeff\ufeff[1,]"), [t.int], options)).toEqual([1]);
});

onBothPaths("text as people save it", ({ make }) => {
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
});

test.each([
  ["[1e300,-0,null]", {}],
  ['[1e300,{"a": -12345678901234567890}]', {}],
  ["9007199254740993", {}],
  ["[1e400]", {}],
  ["\ufeff[NaN]", {}],
  ['["é",', {}],
  ["[[1]]", { limits: { maxDepth: 1 } }],
  ["[1,2]", { limits: { maxValues: 2 } }],
  ['"ééé"', { limits: { maxBytes: 7 } }],
  ["[1,/* c */]", { comments: true }],
])("the text %j is read as its bytes are by our own reader", (text, options) => {
  const outcome = (read) => {
    try {
      return read();
    } catch ({ code, message }) {
      return [code, message];
    }
  };
  const byOwnReader = outcome(() => loads(Buffer.from(text), t.any.nullable(), options));
  expect(outcome(() => loads(text, options))).toStrictEqual(byOwnReader);
});
