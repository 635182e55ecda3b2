import { describe, expect, test } from "vitest";
import { runModule } from "../support/helpers.js";
import { outcomeOf, PRELUDE } from "./small-heap.js";

const shared = { shared: true };
const POSTS = "[t.object({ id: t.int, tags: [t.object({ name: t.string })] })]";
const list = (count, item, depth = 1) =>
  `join(times(${depth}, "["), numbered(${count}, (at) => \`${item},\`), "{}", times(${depth}, "]"))`;
const posts = (count) => `join(
  '[{"id":0,"tags":[', [1, 2, 3, 4, 5].map((id) => '{"$id":"' + id + '","name":""}').join(), "]}",
  times(${count}, ',{"id":1,"tags":[' + [1, 2, 3, 4, 5].map((id) => '{"$ref":"' + id + '"}') + "]}"), "]")`;
const map = (count, entry, head = "") => `join('{${head}', numbered(${count}, (at) => \`${entry},\`), '"":0}')`;
const mark = (name, content) => `join('{"$type":"${name}","$value":', ${content}, "}")`;
const ANY_OBJECTS = "[t.object({ a: t.any.optional() })]";

const FITTING = {
  "posts with five shared tags each": ["json", posts(3e5), POSTS, shared],
  "ids within 250 lists": ["json", list(3e5, '{"$id":"${at}"}', 250), "lossless()"],
  "ids within 100,000 lists": ["json", list(3e5, '{"$id":"${at}"}', 1e5), "lossless()", { limits: { maxDepth: 2e5 } }],
};

/** Each is tried at a size at which its tree fits, but hardly all that reading makes of it. */
const BORDERLINE = {
  "600,000 posts with five shared tags each": ["json", posts(6e5), POSTS, shared],
  "the same, lossless": ["json", posts(9e5), "lossless()"],
  ids: ["json", list(3e6, '{"$id":"${at}"}'), "lossless()"],
  "typed ids": ["json", list(3e6, '{"$id":"${at}"}'), ANY_OBJECTS, shared],
  "a chain of references": ["json", list(2e6, '{"$id":"${at}","a":{"$ref":"${at ? at - 1 : 1}"}}'), "lossless()"],
  "references to nothing": ["json", list(3e6, '{"$ref":"${at}"}'), ANY_OBJECTS, shared],
  "checks that wait for a cycle": [
    "json",
    list(1e6, '{"$id":"${at}","a":{"$ref":"${at}"}}'),
    "(() => { const Loop = t.object({ a: t.lazy(() => Loop).optional() }).check(() => true); return [Loop]; })()",
    shared,
  ],
  "a list of zeros": ["json", 'jsonList(2e7, "0")', "[t.int]", shared],
  "a list of zeros with an id": [
    "json",
    `join('[{"$id":"1","$values":', jsonList(2e7, "0"), '},{"$ref":"1"}]')`,
    "[[t.int]]",
    shared,
  ],
  "a record with an id": ["json", map(4e6, '"k${at}":0', '"$id":"1",'), "t.record(t.int)", shared],
  "a map of integer keys": ["json", map(15e6, '"${at}":0'), "lossless()"],
  "marks of Maps": ["json", list(2e6, '{"$type":"Map","$value":[]}'), "lossless()"],
  "marks of errors": ["json", list(2e6, '{"$type":"Error","$value":[]}'), "lossless()"],
  "a mark of code units": ["json", mark("String", 'jsonList(3e7, "999")'), "lossless()"],
  "a mark of many properties": ["json", mark("NullPrototype", map(3e6, '"k${at}":0')), "lossless()"],
  "a mark of many items": ["json", mark("Array", map(4e6, '"${at * 2}":0', '"length":9000000,')), "lossless()"],
  "a mark of many pairs": [
    "json",
    mark("Object", `join("[", numbered(28e5, (at) => '["k' + at + '",0],'), '["",0]]')`),
    "lossless()",
  ],
  "lists within lists": [
    "json",
    'join(times(3e6, "["), \'{"$id":"1"}\', times(3e6, "]"))',
    "lossless()",
    { limits: { maxDepth: 1e7 } },
  ],
};

const LINKED = {
  "shared nodes": ["Node()", "{ value, next }"],
  "shared nodes of many fields": [
    "Node(Object.fromEntries(names.map((name) => [name, t.int])))",
    "{ value, next, ...wide }",
  ],
  "lossless nodes": ["lossless()", "{ value, next, id: 1n }"],
};

describe("a graph under a 512 MB heap", () => {
  test.each(Object.keys(FITTING))("%s: a value", (name) => expect(outcomeOf(FITTING[name])).toBe("ok"));
  test.each(Object.keys(BORDERLINE))("%s: a value or a limit", (name) =>
    expect(outcomeOf(BORDERLINE[name])).toMatch(/^(?:ok|limit)$/),
  );

  test.each(["[t.object({ at: t.int })]", "lossless()"])("too many objects to write as %s: a limit", (type) => {
    const program = `${PRELUDE}
      const all = Array.from({ length: 4e6 }, (_, at) => ({ at }));
      try { encode([all[0], ...all], ${type}, { shared: true }); } catch (error) { console.log(error.name, error.code); }`;
    expect(runModule(program, ["--max-old-space-size=512"])).toBe("EncodeError limit");
  });

  test.each(Object.keys(LINKED))("a linked list of 100,000 %s is written and read", (name) => {
    const [type, node] = LINKED[name];
    const program = `${PRELUDE}
      const names = [..."abcdefghijklmnop"];
      const wide = Object.fromEntries(names.map((name) => [name, 1]));
      const Node = (fields) => t.object({ value: t.int, next: t.lazy(() => type).optional(), ...fields });
      const type = ${type};
      let next;
      for (let value = 0; value < 1e5; value++) next = ${node};
      console.log(["json", "msgpack", { format: cbor }].map((coding) => {
        const { encode, decode } = codec(type, { coding, shared: true, limits: { maxDepth: 2e5 } });
        let sum = 0;
        for (let node = decode(encode(next)); node; node = node.next) sum += node.value;
        return sum;
      }).join());`;
    expect(runModule(program, ["--max-old-space-size=512"], { timeout: 100_000 })).toBe(
      "4999950000,4999950000,4999950000",
    );
  });
});
