import { yaml } from "bytefold/yaml";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readYaml } from "../../formats/yaml/read.js";
import { randomFrom } from "../fuzz/mutate.js";
import { utf8 } from "../support/helpers.js";
import { keys, strings } from "../support/leaves.js";
import { writeWithLibrary } from "../support/yaml-oracle.js";
import { mutateYaml, takesYaml, yamlSoup } from "../support/yaml-paths.js";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 400);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);

const texts = fc.oneof(
  strings,
  fc.string({
    unit: fc.constantFrom(
      ..."-+.,0189_:eExobaf?#'\"%~=< \nyYnN\u00a0\u2028\uff01\ud800",
      "inf",
      "NaN",
      "null",
      "off",
      "tRUE",
      "2024-1-2",
    ),
    maxLength: 6,
  }),
);
const longKeys = fc
  .tuple(texts, fc.integer({ min: 1015, max: 1030 }), fc.constantFrom("k", "é"))
  .map(([end, length, unit]) => unit.repeat(length) + end);
const { tree: trees } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      { weight: 4, arbitrary: texts },
      fc.double(),
      fc.integer(),
      fc.bigInt(),
      fc.constantFrom(null, true, false, 1e-6, 1e-7, 1e21),
      fc.uint8Array(),
    ),
    fc.array(tie("tree"), { maxLength: 3 }),
    fc
      .array(fc.tuple(fc.oneof({ weight: 5, arbitrary: texts }, keys, longKeys), tie("tree")), { maxLength: 3 })
      .map(Object.fromEntries),
  ),
}));

test("our writer gives the yaml package's bytes, and the fast path takes them all", () => {
  const property = fc.property(trees, (tree) => {
    const bytes = yaml.encode(tree, {});
    expect(String(bytes)).toBe(writeWithLibrary(tree));
    expect(takesYaml(bytes)).toBe(true);
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS * 5 });
});

const TYPED = `# settings
%TAG !e! tag:example.com,2000:
--- !e!top
name: 'it''s'   # quoted
"key two" : "a\\tb"
list:
- 1
-   - 01
    - 1.50
-
  a:
  b: ~
flow: [a, "b", {c: 1, "d":[]}, ]
text: |+ # kept

  one
   two

folded: >-
  one
  two

  three
base: &base
  &key size: !!str 1
  steps: &steps
  - !run make
  - [x, &n 2, !t { a: *n }]
copy:
  <<: [*base, { more: 1 }]
  size: a text
    that goes on

    and on
  quoted: "one \\x41 \\
    two
    three"	# tab
  lines: [
  a, # first
  { b: 'c
    d', e }
  ]
  indented: >2
     more
    less
# done
last: http://example.com/#top
...
`;

test("the fast path takes what people commonly type, with any line ending", () => {
  for (const ending of ["\n", "\r\n", "\r"]) expect(takesYaml(utf8(TYPED.replaceAll("\n", ending)))).toBe(true);
});

test("on mutated text it gives what the package gives, or hands over", () => {
  const random = randomFrom(SEED);
  let taken = 0;
  for (let count = 0; count < RUNS * 50; count++) {
    const limits = random(4)
      ? {}
      : { maxDepth: random(4), maxValues: 1 + random(12), yamlVersion: random(2) ? "1.1" : "1.2" };
    taken += takesYaml(count % 3 ? mutateYaml(TYPED, random) : yamlSoup(random), limits);
  }
  expect(taken).toBeGreaterThan(RUNS * 5);
});

const RARE = ["[a: b]", "{ ? a : b }", "!<tag:x> é", "!<k> key: 1", "? |\n    long\n  : 1", "!%21 a"];

test.each(RARE)("the yaml package reads %j as one entry of a long document", (rare) => {
  const inFlow = !/\n|key:/.test(rare) ? [`[é, [${rare}, 1], { a: ${rare} }]`, `a: [\n${rare},\n2]`] : [];
  for (const text of [`- é\n- ${rare}\n- 3`, `é: 1\nb:\n  ${rare}\nc: 3`, ...inFlow]) {
    const long = utf8(text.replaceAll("é", "é".repeat(400)));
    expect(takesYaml(long)).toBe(false);
    expect(readYaml(long, { maxDepth: 9, maxBytes: 1e6 }).handedOver).toBeGreaterThan(0);
  }
});

test("an entry that is handed over may be cut anywhere while its end is looked for", () => {
  const rest = TYPED.slice(TYPED.indexOf("name:"), TYPED.indexOf("...")).replace(/^(?=.)/gm, "  ");
  for (let length = 0; length < 520; length++) {
    const bytes = utf8(`- !<k> key: ${"x".repeat(length)}\n${rest}- last\n`);
    takesYaml(bytes);
    expect(readYaml(bytes, { maxDepth: 9, maxBytes: 1e6 }).tree[1]).toBe("last");
  }
});

test("a number keeps its spelling", () => {
  const digits = fc.string({ unit: fc.constantFrom(..."000159"), maxLength: 11 });
  const property = fc.property(fc.constantFrom("", "-"), digits, fc.constantFrom("", "."), digits, (...parts) => {
    const number = `${parts.join("")}0`;
    expect(takesYaml(utf8(`a: ${number}\nb:\n  - ${number}\n  - [${number}]\nc: ${number}`))).toBe(true);
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
});

test.each(["b", "--- b", "... b", "<<", "1", "b:", "?", "b#"])("the key %s is not taken on trust once seen", (key) => {
  const endings = [": 2\n", ":\n", ":", ":2\n", " : 2\n", ":\t2\n", "x: 2\n", `: 2\n${key}: 3\n`, `: 2\n"${key}": 3\n`];
  const taken = endings.map((ending) => {
    takesYaml(utf8(`top:\n  a: 1\n  ${key}: 2\n`));
    return takesYaml(utf8(`a: 1\n${key}${ending}`));
  });
  expect(taken.slice(-2)).toEqual([false, false]);
  expect(taken[0]).toBe(!/^[-.<]/.test(key));
});
