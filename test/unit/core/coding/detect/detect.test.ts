import { ByteCoding, codec, decode, detectCoding, encode, t } from "bytefold";
import fc from "fast-check";
import { expect, test } from "vitest";
import { failure, hex, utf8 } from "../../../../support/helpers.js";

const CODINGS = Object.entries(ByteCoding);
const value = { name: "a", list: [1, 2, 3] };

test.each(CODINGS)("%s is detected for maps and lists", (_, coding) => {
  const containers = fc.oneof(
    fc.array(fc.jsonValue({ maxDepth: 1 })),
    fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 1 })),
  );
  const check = (data) => {
    const bytes = encode(data, { coding });
    expect(detectCoding(bytes)).toBe(coding);
    expect(decode(bytes, { coding: "auto" })).toEqual(decode(bytes, { coding }));
  };
  fc.assert(fc.property(containers, check), {
    seed: 1,
    numRuns: 200,
    examples: [[[]], [{}], [{ "x^": 1 }], [{ "//a": [1] }], [[true]], [Array(16).fill(1)]],
  });
});

test.each([["1"], ['"a"'], ["true"], ["hello\n"], [""]])("the bare scalar %j is an error, not a guess", (text) => {
  expect(failure(() => detectCoding(utf8(text))).code).toBe("coding");
  expect(failure(() => decode(utf8(text), t.any, { coding: "auto" })).code).toBe("coding");
});

test("raw deflate that is also whole MessagePack is an error, not a guess", () => {
  const bytes = encode([90, 89, 199, 295, 158], { coding: "msgpack+deflate" });
  expect(failure(() => detectCoding(bytes)).message).toMatch(/could be msgpack or msgpack\+deflate/);
});

test("a scalar that only MessagePack reads is detected", () => {
  expect(decode(encode("text"), { coding: "auto" })).toBe("text");
  expect(failure(() => decode(encode(49), { coding: "auto" })).message).toMatch(/bare scalar/);
});

test("damaged input keeps its own error, and is not read as something else", () => {
  expect(failure(() => detectCoding(utf8('{"a": tru}'))).message).toMatch(/^invalid JSON/);
  expect(failure(() => detectCoding(utf8("[1, 2,]"))).message).toMatch(/trailing comma/);
  expect(failure(() => detectCoding(utf8('// note\n{"a": 1}'))).message).toMatch(/comments are not allowed/);
  for (const coding of ["json+gzip", "yaml+zlib"]) {
    expect(failure(() => detectCoding(encode(value, { coding }).subarray(0, -1))).code).toBe("corrupt");
  }
  expect(failure(() => detectCoding(hex("fd377a585a0000"))).message).toMatch(/look like xz.*bytefold\/xz/);
  expect(failure(() => detectCoding(hex("c1c1"))).code).toBe("coding");
});

test.each(CODINGS)("decoding %s with another coding names it", (member, coding) => {
  const bytes = encode(value, { coding });
  for (const [, other] of CODINGS) {
    // JSON is also YAML.
    if (other === coding || other === coding.replace("json", "yaml")) continue;
    const error = failure(() => decode(bytes, t.object({ name: t.string }), { coding: other }));
    expect(error).toMatchObject({
      code: "coding",
      message: expect.stringContaining(`pass coding: ByteCoding.${member} or "auto"`),
    });
  }
});

test("the advice reads as a sentence", () => {
  expect(failure(() => decode(encode(value, { coding: "json+gzip" }))).message).toBe(
    'not MessagePack: the bytes look like gzip; pass coding: ByteCoding.JsonGzip or "auto"',
  );
});

test.each(["msgpack", "json+gzip", "yaml+zlib"])("%s that has been through a string is explained", (coding) => {
  const ruined = utf8(encode(value, { coding }).toString());
  expect(failure(() => decode(ruined, { coding })).message).toMatch(/turned into a string/);
});

test("auto is for decoding only", () => {
  expect(failure(() => codec(t.int, { coding: "auto" }).encode(1))).toMatchObject({
    name: "EncodeError",
    code: "coding",
  });
});

test("detection goes by the options for reading", () => {
  expect(decode(utf8("// note\n[1,]"), { coding: "auto", comments: true })).toEqual([1]);
  expect(decode(encode({ a: 1 }), { coding: "auto", tags: "reject" })).toEqual({ a: 1 });
});
