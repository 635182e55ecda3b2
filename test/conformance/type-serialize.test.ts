import { t } from "bytefold";
import { bzip2 } from "bytefold/bzip2";
import { xz } from "bytefold/xz";
import { expect, test } from "vitest";
import { partsOf } from "../../src/core/coding/codings/byte-coding.js";
import { onBothPaths } from "../support/helpers.js";
import { readJson } from "./data.js";

const Item = t.object({ sku: t.string, qty: t.int });
const Color = t.enum(["red", "green"]);
const item = (sku, qty) => ({ sku, qty });
const bytes = (...values) => Uint8Array.from(values);
const allOf = (type, value) => [Object.fromEntries(Object.keys(value).map((name) => [name, type])), value];
const ndarray = (shape, dtype, data) => allOf(t.ndarray, { array: { shape, dtype, data } });

/** For each case, the fields that match its Python types, and its stated value. */
const CASES = {
  flat: [
    { name: t.string, count: t.int, ratio: t.number, whole: t.number, ok: t.boolean },
    { name: "a", count: 100, ratio: 0.5, whole: 2, ok: true },
  ],
  nested: [
    {
      owner: Item,
      items: [Item],
      by_name: t.record(Item),
      grid: [[t.int]],
      empty_list: [t.int],
      empty_dict: t.record(t.int),
    },
    {
      owner: item("x", 1),
      items: [item("a", 2), item("b", 3)],
      by_name: { z: item("z", 4), k: item("k", 5) },
      grid: [[1, 2], [], [3]],
      empty_list: [],
      empty_dict: {},
    },
  ],
  optional_readme: [
    {
      field1: t.string,
      field2: t.string.nullable().default(null),
      field3: t.array(t.int).optional(),
      field4: t.any.optional(),
      field5: t.date.optional(),
    },
    { field1: "a", field2: null, field3: [0, 1, 2], field4: { k: 100 }, field5: new Date("2024-05-13T01:02:03.456Z") },
  ],
  enum: [
    { color: Color, level: t.enum([1, 3]), colors: [Color] },
    { color: "green", level: 3, colors: ["red", "green"] },
  ],
  datetime: allOf(t.date, {
    naive: new Date("2024-02-29T13:04:05Z"),
    naive_micro: new Date("2024-02-29T13:04:05.123Z"),
    naive_milli: new Date("2024-02-29T13:04:05.120Z"),
    utc: new Date("2024-02-29T13:04:05Z"),
    seoul: new Date("2024-02-29T04:04:05.123Z"),
    west: new Date("1970-01-01T03:29:59Z"),
  }),
  date_time: [
    { day: t.isoDate, clock: t.isoTime, clock_micro: t.isoTime, clock_aware: t.isoTime },
    { day: "2024-02-29", clock: "13:04:05", clock_micro: "01:02:03.000078", clock_aware: "13:04:05+05:30" },
  ],
  bytes: allOf(t.bytes, { data: bytes(0, 1, 254, 255, 104, 105), empty: bytes(), long: bytes(...Array(100).keys()) }),
  big_int: allOf(t.bigint, {
    safe: 2n ** 53n - 1n,
    above: 2n ** 53n + 1n,
    negative: -(2n ** 53n) - 1n,
    i64_min: -(2n ** 63n),
    u64_max: 2n ** 64n - 1n,
  }),
  int_above_64_bits: allOf(t.bigint, { value: 2n ** 70n + 1n }),
  floats: allOf(t.number, { small: 1e-7, large: 1e21, neg_zero: -0, third: 1 / 3 }),
  floats_non_finite: allOf(t.number, { nan: Number.NaN, pos: 1 / 0, neg: -1 / 0 }),
  text: allOf(t.string, {
    korean: "안녕하세요",
    accents: "café ñ ß",
    emoji: "😀🎉",
    escapes: 'q" b\\ t\t nul\0',
    multiline: "line one\nline two\n",
    long: "lorem ipsum ".repeat(12).trim(),
    long_unicode: "héllo wörld ".repeat(10).trim(),
  }),
  yaml_ambiguous_strings: allOf([t.string], {
    words: "yes|no|on|off|y|n|null|~||123|1e3|1.0|0o17|017|0x1F|1_000|12:30:45|2024-01-02|true|a: b|- x".split("|"),
  }),
  tuple_namedtuple: [
    { pair: t.tuple([t.int, t.string]), point: t.object({ x: t.int, y: t.int }, { layout: "array" }) },
    { pair: [1, "a"], point: { x: 3, y: 4 } },
  ],
  set: allOf(t.set(t.int), { ids: new Set([1, 2, 3]) }),
  int_keys: allOf(t.map(t.int, t.string), {
    names: new Map([
      [2, "two"],
      [1, "one"],
    ]),
  }),
  shared_references: [
    { first: t.bytes, second: t.bytes, a: Item, b: Item },
    { first: bytes(97, 98, 99), second: bytes(97, 98, 99), a: item("a", 1), b: item("a", 1) },
  ],
  ndarray_int32_2x3: ndarray([2, 3], "int32", Int32Array.of(0, 1, 2, 3, 4, 5)),
  ndarray_float64: ndarray([3], "float64", Float64Array.of(0.5, -1.25, 3)),
  ndarray_uint8_2x2x3: ndarray([2, 2, 3], "uint8", bytes(...Array(12).keys())),
};

function codingOf(name) {
  const [, format, compression] = /^(json|msgpack|yaml)(.*)$/.exec(name.toLowerCase());
  const optional = { lzma: xz, bz2: bzip2 }[compression];
  return optional
    ? { ...partsOf(format), compression: optional }
    : partsOf(compression ? `${format}+${compression}` : format);
}

onBothPaths("what Python's type-serialize wrote", ({ make }) => {
  test.each(readJson("type-serialize-payloads.json"))("$case as $coding", (record) => {
    const [fields, value] = CASES[record.case];
    const reader = make(t.object(fields), { coding: codingOf(record.coding), unknownKeys: "reject" });
    expect(reader.decode(Buffer.from(record.base64, "base64"))).toStrictEqual(value);
  });
});
