import { describe, expect, test } from "vitest";
import { runModule } from "../support/helpers.js";
import { outcomeOf, PRELUDE } from "./small-heap.js";

const TOO_LARGE = {
  "empty maps in gzipped JSON": ["json+gzip", 'gzipSync(jsonList(33e6, "{}"))'],
  "empty maps, typed": ["json", 'jsonList(33e6, "{}")', "[t.object({})]"],
  "empty maps, typed, without generated code": ["json", 'jsonList(33e6, "{}")', "[t.object({})]", { jit: false }],
  "empty maps, detected": ["auto", 'jsonList(33e6, "{}")'],
  "empty maps in gzipped MessagePack": ["msgpack+gzip", 'gzipSync(packedList(2e7, "80"))'],
  "maps that each get a hundred defaults": ["msgpack", 'packedList(2e5, "80")', "[Wide]"],
  "maps with one sparse key": ["msgpack", 'packedList(1e6, "81cd03e800")'],
  "empty byte strings": ["msgpack", 'packedList(2e7, "c400")'],
  "empty maps in CBOR": ["cbor", 'cborList(2e7, "a0")'],
  "empty maps in CBOR, typed, with no length": [
    "cbor",
    'join(hex("9f"), times(2e7, hex("a0")), hex("ff"))',
    "[t.object({})]",
  ],
  "zeros in CBOR, typed": ["cbor", 'cborList(25e7, "00")', "[t.int]"],
  "empty typed arrays in CBOR": ["cbor", 'cborList(2e7, "d85540")'],
  "pairs in CBOR": ["cbor", 'join(header("ba", 2e7), times(2e7, hex("8000")))'],
  "pieces of a string in CBOR": ["cbor", 'join(hex("7f"), times(8e7, hex("626162")), hex("ff"))'],
  "tags in CBOR": ["cbor", 'times(2e8, hex("c7"))'],
  "a big integer in CBOR": ["cbor", 'join(hex("c2"), header("5a", 2e8), times(2e8, "a"))'],
  "zeros in JSON": ["json", 'jsonList(12e7, "0")'],
  "zeros in MessagePack, typed": ["msgpack", 'packedList(25e7, "00")', "[t.int]"],
  "fractions and then a null": ["msgpack", 'packedList(25e6, "ca3f000000", "c0")'],
  "a map of many keys": ["json", `join("{", numbered(9e6, (at) => '"k' + at + '":0,'), '"":0}')`],
  "a record of many keys": ["json", `join("{", numbered(9e6, (at) => '"k' + at + '":0,'), '"":0}')`, "t.record(t.int)"],
  "a Set of many members": ["json", `join("[", numbered(17e6, (at) => at + ","), "0]")`, "t.set(t.int)"],
  "a string that takes two bytes a character": ["json", `join('"\\u0100', times(268e6, "a"), '"')`],
  "a quoted string for the yaml package": ["yaml", `join('!<a> "\\\\t', times(4e7, "a"), '"')`],
  "tagged items in YAML": ["yaml", 'times(4e6, "- !a {}\\n")'],
  "numbers in YAML": ["yaml", 'times(4e7, "- 1.5\\n")', "[t.number]"],
  "lines of a block in YAML": ["yaml", 'join("a: |\\n", times(6e7, " ab\\n"))'],
  digits: ["json", `join('"', times(5e7, "7"), '"')`, "t.bigint"],
  "bare digits": ["json", 'times(5e7, "7")'],
  "bare digits in YAML": ["yaml", 'times(5e6, "7")'],
};

const WRONG = {
  "a list for an object": ["type", "json+gzip", 'gzipSync(jsonList(33e6, "{}"))', "t.object({ id: t.int })"],
  "a list for an object, in MessagePack": ["type", "msgpack", 'packedList(2e7, "80")', "t.object({ id: t.int })"],
  "a wrong item at the end": [
    "type",
    "json",
    `jsonList(5e6, '{"id":1,"other":[[],[]]}', '{"id":""}')`,
    "[t.object({ id: t.int })]",
  ],
  "a syntax error at the end": ["syntax", "json", `join("[", times(25e7, " "), '"\\u0100",]')`, "[t.int]"],
  "gzipped YAML for MessagePack": ["coding", "msgpack", 'gzipSync(times(1e6, "- a\\n"))'],
};

/** Each of these fills most of the heap. */
const FITTING = {
  "empty maps": ["json", 'jsonList(6e6, "{}")'],
  "too many empty maps, in a key that is ignored": ["json", `join('{"a":', jsonList(33e6, "{}"), "}")`, "t.object({})"],
  "small objects": ["json", `jsonList(8e6, '{"id":1}')`],
  pairs: ["json", 'jsonList(4e6, "[1.5,2]")'],
  zeros: ["json", 'jsonList(4e7, "0")'],
  "typed objects": ["msgpack", 'packedList(9e6, "81a2696401")', "[t.object({ id: t.int })]"],
  "typed objects in CBOR": ["cbor", 'cborList(9e6, "a162696401")', "[t.object({ id: t.int })]"],
  doubles: ["msgpack", 'packedList(25e6, "cb3fe0000000000000")'],
  "a long string": ["json", `join('"', times(2e8, "a"), '"')`],
  "a quoted string in YAML": ["yaml", `join('!!str "\\\\t', times(4e7, "a"), '"')`],
  "20 MB of records in YAML": [
    "yaml",
    'times(1e6, "- id: 1.50\\n  a: bcd\\n")',
    "[t.object({ id: t.decimal, a: t.string })]",
  ],
  "tagged items in YAML": ["yaml", 'times(4e5, "- !a {}\\n")'],
  "20 MB of YAML under a key with an anchor": ["yaml", 'join("&k all:\\n", times(1e6, "- id: 1.50\\n  a: bcd\\n"))'],
  "20 MB of YAML with an anchor, a wrapped line and a rare entry": [
    "yaml",
    'join("- &a one\\n  two\\n- [b: c]\\n", times(1e6, "- id: 1.50\\n  a: bcd\\n"), "- *a\\n")',
  ],
};

const BLOCK_LIST = (indent) => `times(1e6, "${indent}- id: 1.50\\n${indent}  a: bcd\\n")`;
/** A typo in 20 MB of YAML, and its line. */
const TYPOS = {
  "a bad value": [`join("- &a 1\\n", ${BLOCK_LIST("")}, "- a: b: c\\n")`, 2_000_002],
  "an open quote": [`join(${BLOCK_LIST("")}, '- "a\\n')`, 2_000_001],
  "an open quote before all": [`join('- "a\\n', ${BLOCK_LIST("")})`, 1],
  "an open bracket": [`join(${BLOCK_LIST("")}, "- [a\\n")`, 2_000_001],
  "a lost dash": [`join(${BLOCK_LIST("")}, "a: 1\\n")`, 2_000_001],
  "a key too far in": [`join(${BLOCK_LIST("")}, "   b: 1\\n")`, 2_000_001],
  "a line between levels": [`join("all:\\n", ${BLOCK_LIST("  ")}, " - 1\\n")`, 2_000_002],
  "a repeated key": [`join(${BLOCK_LIST("")}, "  a: 1\\n")`, 2_000_001],
  "a bad value above all": [`join("all: @\\n", ${BLOCK_LIST("  ")})`, 1],
  "a lost comma in brackets": [`join("[", times(1e6, '{"id": 1, "a": "b"},\\n'), '{"a": 1 "b": 2}]')`, 1_000_001],
  "a second document": [`join(${BLOCK_LIST("")}, "---\\n", ${BLOCK_LIST("")})`, 2_000_001],
};

describe("under a 512 MB heap", () => {
  test.each(Object.keys(TOO_LARGE))("%s: a limit", (name) => expect(outcomeOf(TOO_LARGE[name])).toBe("limit"));
  test.each(Object.keys(WRONG))("%s: its own error", (name) =>
    expect(outcomeOf(WRONG[name].slice(1))).toBe(WRONG[name][0]),
  );
  test.each(Object.keys(FITTING))("%s: a value", (name) => expect(outcomeOf(FITTING[name])).toBe("ok"));

  test.each(Object.keys(TYPOS))("%s in 20 MB of YAML: its line", (name) => {
    const program = `${PRELUDE}
      const { error } = codec(t.any, { coding: "yaml" }).safeDecode(${TYPOS[name][0]});
      console.log(error.code + " " + error.line);`;
    expect(runModule(program, ["--max-old-space-size=512"])).toBe(`syntax ${TYPOS[name][1]}`);
  });

  test("garbage from earlier calls is no reason to refuse", () => {
    const program = `${PRELUDE}
      const { safeDecode } = codec(t.any);
      console.log([5e6, 2e7, 5e6, 5e6].map((count) => safeDecode(packedList(count, "80")).ok).join());`;
    expect(runModule(program, ["--max-old-space-size=512"])).toBe("true,false,true,true");
  });

  test("a line of JSON Lines is a limit, and a YAML list of 20 MB loads", () => {
    const program = `${PRELUDE}
      import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
      import { tmpdir } from "node:os";
      import { load, loadRecords } from "bytefold/snapshot";
      const folder = mkdtempSync(tmpdir() + "/bytefold-");
      writeFileSync(folder + "/a.jsonl", jsonList(1e7, "{}"));
      writeFileSync(folder + "/a.yaml", numbered(1e6, (at) => "- id: " + at + "\\n  a: b\\n"));
      const code = (promise) => promise.then(() => "ok", (error) => error.code);
      console.log(await code(loadRecords(folder + "/a.jsonl").next()), await code(load(folder + "/a.yaml")));
      rmSync(folder, { recursive: true });`;
    expect(runModule(program, ["--max-old-space-size=512"])).toBe("limit ok");
  });
});

test("a hint needs no more than a 256 MB heap", () => {
  expect(outcomeOf(WRONG["gzipped YAML for MessagePack"].slice(1), 256)).toBe("coding");
});

describe("the guard", () => {
  const ROWS = `jsonList(2e5, '{"id":1,"name":"a name","tags":["a","b"]}')`;

  test("goes by the heap that there is, and leaves the engine's flags alone", () => {
    const program = `${PRELUDE}
      import { setFlagsFromString } from "node:v8";
      import { runInNewContext } from "node:vm";
      setFlagsFromString("--expose-gc");
      process.env.NODE_OPTIONS = "--max-old-space-size=64";
      const { safeDecode } = codec(t.any);
      console.log(safeDecode(packedList(3e6, "80")).ok, safeDecode(packedList(2e7, "80")).ok, runInNewContext("typeof gc"));`;
    expect(runModule(program, ["--max-old-space-size=512"])).toBe("true false function");
  });

  test("refuses no ordinary input in a heap that the program has mostly filled", () => {
    const program = `${PRELUDE}
      const ballast = Array.from({ length: 190 }, () => new Array(2 ** 17).fill(0.5));
      console.log(codec(t.any, { coding: "json" }).decode(${ROWS}).length, ballast.length);`;
    expect(runModule(program, ["--max-old-space-size=256"])).toBe("200000 190");
  });

  test.each([64, 512])("refuses a huge input where the program holds a third of a %i MB heap", (megabytes) => {
    const program = `${PRELUDE}
      const ballast = Array.from({ length: ${megabytes} / 3 }, () => new Array(2 ** 17).fill(0.5));
      console.log(codec([t.object({})]).safeDecode(packedList(2e7, "80")).error.code, ballast.length > 0);`;
    expect(runModule(program, [`--max-old-space-size=${megabytes}`])).toBe("limit true");
  });
});

describe("what is let go", () => {
  const keptBy = (work) =>
    runModule(
      `${PRELUDE}
      const settle = async () => { await new Promise(setImmediate); gc(); return process.memoryUsage().heapUsed; };
      ${work}`,
      ["--expose-gc"],
    );

  test.each(["", "--- !a\\n"])("a YAML document that starts %j, while one of its strings lives", (start) => {
    const kept = keptBy(`
      const { decode } = codec(t.object({ name: t.string, zip: t.string }), { coding: "yaml" });
      const before = await settle();
      const value = decode(join("${start}name: a name of some length\\nzip: 01234567890123456\\nother: ", times(2e7, "a")));
      console.log((await settle()) - before, value.name.length);`);
    expect(Number.parseInt(kept, 10)).toBeLessThan(5e6);
  });

  test.each(['"a name"', '"n" + id', '"a rather longer name " + id'])(
    "typed JSON keeps no more than untyped, with names %s",
    (name) => {
      const kept = keptBy(`
      const bytes = encode(Array.from({ length: 2e5 }, (_, id) => ({ id, name: ${name}, tags: ["a", "b"] })), { coding: "json" });
      const values = [];
      const sizeAs = async (type) => {
        const before = await settle();
        values.push(codec(type, { coding: "json" }).decode(bytes));
        return (await settle()) - before;
      };
      console.log((await sizeAs([t.object({ id: t.int, name: t.string, tags: [t.string] })])) / (await sizeAs(t.any)));`);
      // The generated code itself takes the rest.
      expect(Number(kept)).toBeLessThan(1.05);
    },
  );

  test("a class that untyped encoding has met", () => {
    const kept = keptBy(`
      const meet = (isDeclared) => {
        class Passing { id = 1 }
        if (isDeclared) t.class(Passing, { id: t.int }, { naming: (name) => Passing && name });
        encode(new Passing());
        return new WeakRef(Passing);
      };
      const classes = Array.from({ length: 100 }, (_, at) => meet(at % 2));
      await settle();
      console.log(classes.filter((reference) => reference.deref()).length);`);
    expect(Number(kept)).toBeLessThan(3);
  });
});
