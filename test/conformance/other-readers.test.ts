import { gzipSync } from "node:zlib";
import { ByteCoding, codec, decode, encode, t } from "bytefold";
import { bzip2 } from "bytefold/bzip2";
import { trainDictionary, zlibWith } from "bytefold/dictionary";
import { json } from "bytefold/json";
import { xz } from "bytefold/xz";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as node from "../../compression/zlib/node.js";
import * as portable from "../../compression/zlib/portable.js";
import { codingOf, run } from "../support/helpers.js";
import { strings } from "../support/leaves.js";
import { PYTHON, readData, readJson } from "./data.js";

/** As read_back.py describes a value. */
function described(value) {
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return { int: String(value) };
  if (typeof value === "number")
    return {
      float: Number.isNaN(value) ? "nan" : Buffer.from(Float64Array.of(value).buffer).reverse().toString("hex"),
    };
  if (value instanceof Uint8Array) return { bytes: Buffer.from(value).toString("hex") };
  if (value instanceof Date) return { date: value.toISOString() };
  if (Array.isArray(value)) return value.map(described);
  return value && typeof value === "object"
    ? { map: Object.entries(value).map(([key, item]) => [key, described(item)]) }
    : value;
}

const WORDS =
  "no|On|y|=|<<|~|12:30:00|190:20:30.15|2020-01-01|2001-12-14 21:59:43.10 -5|1_000|0b1|017|0o17|1e3|1.|.5|+1|.inf|.NaN|a\tb|\u2028|\u0085|\u007f|\ufffe|\u00a0|😀|? a|#a|a #b|---|%a|@a|80,443|12,50|1,000.5|0x1,f|0,7|:8080|::1|tRUE|nULL|.iNf|-2020-01-01 10:00:00";
const texts = [
  ...WORDS.split("|"),
  "  a\n  b",
  "a\n\n",
  "k".repeat(1500),
  ...fc.sample(strings, { seed: 1, numRuns: 600 }),
];
const numbers = [
  0,
  -1,
  2 ** 32,
  2 ** 53 - 1,
  2 ** 53,
  1e20,
  1e21,
  1e-7,
  -1.5e-9,
  5e-324,
  0.1,
  2n ** 64n - 1n,
  -(2n ** 63n),
];
const BY_FORMAT = {
  json: [2n ** 80n],
  msgpack: [Number.NaN, -1 / 0, Uint8Array.of(0, 255), new Date(1709211845123), new Date(-1)],
  cbor: [
    2n ** 80n,
    -(2n ** 64n) - 1n,
    Number.NaN,
    -1 / 0,
    1.5,
    2 ** -24,
    Uint8Array.of(0, 255),
    new Date(1709211845123),
    new Date(-1),
  ],
  yaml: [2n ** 80n, Number.NaN, -1 / 0, Uint8Array.of(0, 255), new Uint8Array(0)],
};

test.each([...Object.values(ByteCoding), "cbor"])("Python reads %s as the same values", (coding) => {
  const values = [
    ...texts,
    Object.fromEntries(texts.map((text) => [text, [text]])),
    numbers,
    [null, true, [], {}],
    BY_FORMAT[coding.split("+")[0]],
  ];
  const input = JSON.stringify(
    values.map((value) => [coding, encode(value, { coding: codingOf(coding) }).toString("base64")]),
  );
  expect(JSON.parse(run(PYTHON, ["test/conformance/read_back.py"], { input }))).toEqual(values.map(described));
});

test.each(["msgpack", "cbor"])("Python reads the integer keys of %s as integers", (coding) => {
  const keys = [0, 23, 24, 128, 65536, 2 ** 40, -1, -25, -33, -70000, "-3", "a"];
  const type = t.object(Object.fromEntries(keys.map((key, at) => [`field${at}`, t.boolean.alias(key)])));
  const value = Object.fromEntries(keys.map((_, at) => [`field${at}`, true]));
  const input = JSON.stringify(
    [true, false].map((jit) => [
      coding,
      codec(type, { coding: codingOf(coding), jit })
        .encode(value)
        .toString("base64"),
    ]),
  );
  const expected = { map: keys.map((key) => [described(key), true]) };
  expect(JSON.parse(run(PYTHON, ["test/conformance/read_back.py"], { input }))).toEqual([expected, expected]);
});

test("Ruby reads YAML as the same values", () => {
  const unit = fc.constantFrom(..."-+.,:_0179eExb", "inf", "yEs", "2024-1-2", " 1:02:03");
  const all = [...texts, ...fc.sample(fc.string({ unit, maxLength: 5 }), { seed: 1, numRuns: 5000 })];
  const values = [
    ...all,
    Object.fromEntries(all.map((text) => [text, [text]])),
    numbers,
    BY_FORMAT.yaml,
    { "<<": { a: 1 } },
  ];
  const read = JSON.parse(
    run("ruby", ["test/conformance/read_back.rb"], { input: encode(values, { coding: "yaml" }) }),
  );
  expect(read).toEqual(described(values));
});

test.each([xz, bzip2])("the $name command reads what we write, and we what it writes", (compression) => {
  const coding = { format: json, compression };
  const value = decode(readData("corpus/twitter.json"), { coding: "json" });
  const plain = encode(value, { coding: "json" });
  const ours = encode(value, { coding });
  const command = (args, input) => run(compression.name, args, { input, encoding: "buffer" });
  expect(command(["-d"], ours).equals(plain)).toBe(true);
  expect(ours.length).toBeLessThan(command(["-6"], plain).length * 1.05);
  for (const level of ["-1", "-9"]) expect(decode(command([level], plain), { coding })).toEqual(value);
});

test("Python reads zlib with a dictionary from us and both back ends, and tweets shrink to 30% of gzip's size", () => {
  const { statuses } = readJson("corpus/twitter.json");
  const tweets = statuses.map((tweet) => encode(tweet));
  const dictionary = trainDictionary(tweets.slice(0, 50));
  const program =
    "import sys, zlib; d, *all = map(bytes.fromhex, sys.stdin.read().split()); print(*(zlib.decompressobj(zdict=d).decompress(one).hex() for one in all))";
  const [unseen, inHex] = [
    tweets.slice(50),
    (list) => list.map((bytes) => Buffer.from(bytes).toString("hex")).join(" "),
  ];
  for (const { compress } of [
    zlibWith(dictionary),
    node.zlibWithAll([dictionary]),
    portable.zlibWithAll([dictionary]),
  ]) {
    const packed = unseen.map((bytes) => compress(bytes, { level: 6 }));
    expect(run(PYTHON, ["-c", program], { input: inHex([dictionary, ...packed]) }).trim()).toBe(inHex(unseen));
    expect(Buffer.concat(packed).length).toBeLessThan(
      Buffer.concat(unseen.map((bytes) => gzipSync(bytes))).length * 0.3,
    );
  }
});

test("we read the small messages that Python writes with a dictionary", () => {
  const events = Object.values(readJson("corpus/citm_catalog.json").events).map((event) => encode(event));
  const dictionary = Buffer.concat(events.splice(0, 50));
  const program = `import sys, zlib
d, *all = map(bytes.fromhex, sys.stdin.read().split())
for index, one in enumerate(all):
    z = zlib.compressobj(index % 10, zdict=d)
    print((z.compress(one[:40]) + z.flush(index % 3) + z.compress(one[40:]) + z.flush()).hex())`;
  const input = [dictionary, ...events].map((bytes) => bytes.toString("hex")).join(" ");
  const packed = run(PYTHON, ["-c", program], { input }).trim().split("\n");
  const { decompress } = zlibWith(dictionary);
  expect(packed.map((text) => decompress(Buffer.from(text, "hex"), { maxBytes: 1e6 }))).toEqual(events);
});
