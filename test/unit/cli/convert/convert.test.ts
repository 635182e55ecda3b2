import { encode } from "bytefold";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isMap, isScalar, parseDocument } from "yaml";
import { convert } from "../../../support/convert.js";
import { ALL_FORMATS, codingOf, failure, hex, utf8 } from "../../../support/helpers.js";
import { strings } from "../../../support/leaves.js";

describe("the command", () => {
  test.each([
    ["bf 6161 01 6162 9f f93c00 ff 6161 02 ff", '{"b":[1.0],"a":2}', [/repeated/]],
    ["82 c4 82 21 196ab3 c249010000000000000000", "[273.15,18446744073709551616]", [/CBOR tags/]],
    [`d9d9f7 82 d825 50 ${"ab".repeat(16)} 01`, '["abababab-abab-abab-abab-abababababab",1]', [/CBOR tags/]],
    ["c1 fb41d452d9ec200001", "1363896240.5000002", [/CBOR tags/]],
    ["82 f7 c1 fb41d452d9ec07e6b4", '[null,"2013-03-21T20:04:00.123456000Z"]', [/undefined/, /timestamps/]],
  ])("turns %s into JSON", (bytes, text, warnings) => {
    const { bytes: output, lines } = convert(hex(bytes), "cbor", "json");
    expect([String(output), lines]).toEqual([text, warnings.map((warning) => expect.stringMatching(warning))]);
  });

  test("keeps tags and simple values within CBOR", () => {
    const bytes = hex("84 c7d818 4101 f7 f8ff c4 82 21 196ab3");
    expect(convert(bytes, "cbor", "cbor")).toEqual({ bytes, lines: [] });
  });

  test.each(["a2 4101 00 64 41513d3d 00", "a1 80 00", "a1 c7 01 00", "a2 01 00 6131 00"])(
    "refuses the keys of %s elsewhere",
    (bytes) => {
      expect(failure(() => convert(hex(bytes), "cbor", "json")).message).toMatch(/key/);
    },
  );
});

const bytesOf = (format, text) => (format === "msgpack" || format === "cbor" ? hex(text) : utf8(text));

test.each([
  [
    "json",
    "json",
    '{"default": 1.0, "404": 12345678901234567.89, "200": [1E+2, -0, 1e999], "200": 1.10}',
    '{"default":1.0,"404":12345678901234567.89,"200":[1E+2,-0,1e999],"200":1.10}',
  ],
  [
    "json",
    "yaml",
    '{"b":1e3,"2":12345678901234567.89,"1":[{}]}',
    'b: 1.0e+3\n"2": 12345678901234567.89\n"1":\n  - {}\n',
  ],
  ["json", "msgpack", '{"b":1.0,"1":1}', "82 a162 cb3ff0000000000000 a131 01"],
  ["json", "msgpack", "[12345678901234567.89]", "91 cb4345ee2a2eb5a5c4", /lose digits.*once, at \$\[0\]/],
  ["json", "msgpack", "1e-400", "cb0000000000000000", /lose digits/],
  ["json", "msgpack", "18446744073709551616", "b4 3138343436373434303733373039353531363136", /past 64 bits/],
  [
    "json",
    "yaml",
    '{"a":{"k":[[1]],"j":2,"k":[3]},"b":[4]}',
    "a:\n  j: 2\n  k:\n    - 3\nb:\n  - 4\n",
    /repeated.*at \$\.a\)/,
  ],
  [
    "yaml",
    "json",
    "b: [1.10, .5, 1., 0x1F, +1e3, yes]\n'2': 1\n'1': 2",
    '{"b":[1.10,0.5,1.0,31,1e3,"yes"],"2":1,"1":2}',
  ],
  ["yaml", "json", "a: &a {z: 1, '1': !!float 2}\nb: {<<: *a, z: 3}", '{"a":{"z":1,"1":2.0},"b":{"z":3,"1":2.0}}'],
  ["yaml", "json", "%YAML 1.1\n---\n[0644, yes, 1_0.50]", "[420,true,10.50]"],
  ["yaml", "json", "mode: 0644", '{"mode":644}', /octal/],
  [
    "yaml",
    "json",
    "default: a\n404: b\n200: c",
    '{"default":"a","404":"b","200":"c"}',
    /keys.*2 times, first at \$\["404"\]/,
  ],
  [
    "yaml",
    "json",
    "- !reference [a]\n- !!set {b}\n- !k c: 1",
    '[["a"],{"b":null},{"c":1}]',
    /tags are dropped \(3 times/,
  ],
  ["yaml", "msgpack", "404: 1\ntrue: 2", "82 cd0194 01 c3 02"],
  ["yaml", "msgpack", "1.10: 1", "81 a4312e3130 01", /keys that are not strings/],
  ["yaml", "msgpack", "1.10", "cb3ff199999999999a", /trailing zeros/],
  ["msgpack", "yaml", "82 02 ca3f800000 01 c40161", "2: 1.0\n1: !!binary YQ==\n"],
  ["msgpack", "json", "c40161", '"YQ=="', /bytes become strings/],
  ["msgpack", "json", "d7ff0000000400000001", '"1970-01-01T00:00:01.000000001Z"', /timestamps/],
  ["msgpack", "json", "91 d40561", '[{"type":5,"data":"YQ=="}]', /extensions/],
])("%s to %s: %s", (from, to, input, output, warning) => {
  expect(convert(bytesOf(from, input), from, to)).toEqual({
    bytes: bytesOf(to, output),
    lines: warning ? [expect.stringMatching(warning)] : [],
  });
});

test.each([
  ["msgpack", "json", "82 0101 a13102", /same as strings at \$$/],
  ["yaml", "msgpack", "a: {1: x, '1': y}", /same as strings at \$\.a$/],
  ["yaml", "json", "a: [.inf]", /no infinities.* at \$\.a\[0\]/],
  ["json", "yaml", "[1e999]", /too large/],
  ["json", "msgpack", '["\\ud800"]', /lone surrogate/],
])("%s to %s: %s is refused", (from, to, input, message) => {
  expect(failure(() => convert(bytesOf(from, input), from, to)).message).toMatch(message);
});

test("plain data gets the bytes that the library writes, also over many pieces", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        strings.filter((text) => text.isWellFormed()),
        fc.integer(),
        fc.constantFrom(null, true, 0.5, 1e21, 1.5e-9, 2n ** 63n, "k".repeat(40_000)),
      ),
      fc.array(tie("value"), { maxLength: 20 }),
      fc.dictionary(fc.oneof(fc.string(), fc.constant("k".repeat(1100))), tie("value"), { maxKeys: 18 }),
    ),
  }));
  const property = fc.property(
    value,
    fc.constantFrom(...ALL_FORMATS),
    fc.constantFrom(0, 2),
    (data, format, indent) => {
      const coding = codingOf(format);
      expect(convert(encode(data), "msgpack", format, { indent }).bytes.equals(encode(data, { coding, indent }))).toBe(
        true,
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});

// Each format's documents are spelled out here, so that they can hold what no tree does.

const flow = {
  list: (items) => `[${items.join(", ")}]`,
  map: (entries) => `{${entries.map(([key, item]) => `${key}: ${item}`).join(", ")}}`,
};
const float64 = fc.double({ noNaN: true, noDefaultInfinity: true });
const SPELLINGS = {
  json: {
    ...flow,
    keys: ['"b"', '"404"', '"200"', '"true"', '"<<"', '"a"'],
    usual: fc.oneof(
      fc.integer().map(String),
      float64.map((value) => value.toExponential()),
      fc.constantFrom('"a"', '"1"', '"no"', "null", "1.0", "-0.0", "18446744073709551615"),
    ),
    rare: ["1.10", "0.1000000000000000000001", "1e-400", "18446744073709551616"],
  },
  yaml: {
    ...flow,
    keys: ["b", '"404"', "'200'", "a", '"1.0"', "on", "7", "true", "1.10", "!k c"],
    usual: fc.oneof(
      fc.integer().map(String),
      fc.constantFrom("a", '"1"', "no", "~", "1.0", ".5", "0x1F", "1e3", "!!str 1", "!!float 1", "2001-02-03"),
    ),
    rare: [
      "0644",
      "!Ref a",
      "!ref [1]",
      "!!timestamp 2001-02-03",
      "!!binary YQ==",
      "1.10",
      "0.1000000000000000000001",
      "18446744073709551616",
    ],
  },
  msgpack: {
    list: (items) => (0x90 + items.length).toString(16) + items.join(""),
    map: (entries) => (0x80 + entries.length).toString(16) + entries.flat().join(""),
    keys: ["a162", "a3343034", "a3323030", "a161", "07", "c3", "cb3ff8000000000000"],
    usual: fc.oneof(
      float64.map((value) => `cb${Buffer.from(Float64Array.of(value).buffer).reverse().toString("hex")}`),
      fc.constantFrom("01", "a131", "c0", "cfffffffffffffffff", "cb3ff0000000000000"),
    ),
    rare: ["c40161", "d6ff00000001", "d7ff0000000400000001", "d40561"],
  },
  cbor: {
    list: (items) => (0x80 + items.length).toString(16) + items.join(""),
    map: (entries) => (0xa0 + entries.length).toString(16) + entries.flat().join(""),
    keys: ["6162", "63343034", "63323030", "6161", "07", "f5", "f93e00"],
    usual: fc.constantFrom(
      "01",
      "20",
      "6131",
      "f6",
      "1bffffffffffffffff",
      "f93c00",
      "fa47c35080",
      "fb3ff199999999999a",
    ),
    rare: ["4161", "c101", "c1f93e00", "f7", "f0", "c249010000000000000000", "d8184101", "d901028101", "c48221196ab3"],
  },
};

function documents(format) {
  const { list, map, keys, usual, rare } = SPELLINGS[format];
  const entries = (value) =>
    fc.uniqueArray(fc.tuple(fc.constantFrom(...keys), value), { maxLength: 3, selector: ([key]) => key });
  const scalar = fc.oneof({ arbitrary: usual, weight: 5 }, { arbitrary: fc.constantFrom(...rare), weight: 1 });
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      scalar,
      fc.array(tie("value"), { maxLength: 3 }).map(list),
      entries(tie("value")).map(map),
    ),
  })).value;
}

/** A float's digits and size, with the zeros that it has after a first decimal. */
function digitsOf(source) {
  const [mantissa, exponent = 0] = source.toLowerCase().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  const digits = (whole + fraction).replace(/^-?0*/, "");
  const size = digits && Number(exponent) + digits.length - fraction.length;
  return [source[0] === "-", digits.replace(/0+$/, ""), size, fraction.slice(1).match(/0*$/)[0]];
}

/** What the yaml package finds in a text, of which JSON is one. */
function meaning(node) {
  const tag = /:(?:str|float)$/.test(node.tag) ? undefined : node.tag;
  if (!isScalar(node))
    return [
      tag,
      isMap(node),
      node.items.map((item) => (isMap(node) ? [item.key, item.value].map(meaning) : meaning(item))),
    ];
  if (typeof node.value === "number" || node.tag?.endsWith("float")) return digitsOf(node.source);
  return [tag, node.value, node.type === "PLAIN" && /^0\d/.test(node.source)];
}

const dataOf = (format, bytes) =>
  format === "msgpack" || format === "cbor"
    ? bytes.toString("hex")
    : meaning(parseDocument(String(bytes), { intAsBigInt: true }).contents);

test.each(ALL_FORMATS.flatMap((from) => ALL_FORMATS.filter((to) => to !== from).map((to) => [from, to])))(
  "from %s to %s there is a warning exactly where the way back gives other data",
  (from, to) => {
    const outcomes = new Set();
    const property = fc.property(documents(from), (text) => {
      const source = bytesOf(from, text);
      const { bytes, lines } = convert(source, from, to);
      const back = expect(dataOf(from, convert(bytes, to, from).bytes));
      (lines.length === 0 ? back : back.not).toEqual(dataOf(from, source));
      outcomes.add(lines.length === 0);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
    // YAML holds all that JSON does.
    expect(outcomes.size).toBe(from === "json" && to === "yaml" ? 1 : 2);
  },
);

test("the command keeps the last of several tagged merge keys, and says so", () => {
  const { bytes, lines } = convert(utf8("<<: !include a\n<<: !include b\n"), "yaml", "json");
  expect([String(bytes), lines[0]]).toEqual(['{"<<":"b"}', expect.stringContaining("keys are repeated")]);
});
