import { encode, t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure, hex, runModule } from "../support/helpers.js";

const Lists = t.array(t.lazy(() => Lists));
const nested = (depth) => Array.from({ length: depth - 1 }).reduce((inner) => [inner], []);

everywhere("limits", ({ coding, isBinary, make }) => {
  test.each([
    ["typed", Lists],
    ["untyped", t.any],
  ])("maxDepth holds exactly, in both directions, %s", (_, type) => {
    const { encode: write, decode, serialize, deserialize } = make(type);
    expect(decode(write(nested(256)))).toEqual(nested(256));
    const deeper = make(type, { limits: { maxDepth: 257 } }).encode(nested(257));
    for (const work of [() => decode(deeper), () => deserialize(nested(257))]) {
      expect(failure(work)).toMatchObject({
        code: "limit",
        message: "input nests deeper than 256; raise limits.maxDepth",
      });
    }
    for (const work of [write, serialize]) {
      expect(failure(() => work(nested(257)))).toMatchObject({
        code: "limit",
        message: "value nests deeper than 256; raise limits.maxDepth",
      });
    }
  });

  test("maxDepth holds within a field that is ignored", () => {
    const bytes = encode({ other: nested(3) }, { coding });
    expect(make(t.object({}), { limits: { maxDepth: 4 } }).decode(bytes)).toEqual({});
    expect(failure(() => make(t.object({}), { limits: { maxDepth: 3 } }).decode(bytes)).code).toBe("limit");
  });

  test("the call stack's end is a limit too", () => {
    const unlimited = make(Lists, { limits: { maxDepth: Number.POSITIVE_INFINITY } });
    const [one, empty] = coding === "msgpack" ? ["91", "90"] : ["81", "80"];
    const bytes = isBinary ? hex(one.repeat(1e5) + empty) : Buffer.from("[".repeat(1e5) + "]".repeat(1e5));
    expect(failure(() => unlimited.decode(bytes)).code).toBe("limit");
    expect(failure(() => unlimited.encode(nested(1e5))).code).toBe("limit");
  });

  test("maxBytes holds exactly, in both directions", () => {
    const text = "a".repeat(50_000);
    const bytes = make([t.string]).encode([text, text]);
    const within = (maxBytes) => make([t.string], { limits: { maxBytes } });
    expect(within(bytes.length).decode(within(bytes.length).encode([text, text]))).toHaveLength(2);
    expect(failure(() => within(bytes.length - 1).decode(bytes)).message).toMatch(
      /^input is larger than \d+ bytes; raise limits.maxBytes$/,
    );
    for (const maxBytes of [bytes.length - 1, 10])
      expect(failure(() => within(maxBytes).encode([text, text])).code).toBe("limit");
  });
});

const ATTACKS = {
  "nested JSON": ["json", '"[".repeat(1e5) + "]".repeat(1e5)', "maxDepth"],
  "nested MessagePack": ["msgpack", "Buffer.alloc(1e5, 0x91)", "maxDepth"],
  "nested YAML flow": ["yaml", '"[".repeat(1e5) + "]".repeat(1e5)', "maxDepth"],
  "nested YAML blocks": ["yaml", '"- ".repeat(1e5)', "maxDepth"],
  "nested JSON of 100 MB": ["json", "Buffer.alloc(1e8, '[')", "maxDepth"],
  "a huge list": ["msgpack", 'Buffer.from("ddffffffff", "hex")', "maxBytes"],
  "a huge map": ["msgpack", 'Buffer.from("dfffffffff", "hex")', "maxBytes"],
  "a huge string": ["msgpack", 'Buffer.from("dbffffffff", "hex")', "maxBytes"],
  "lists that each claim the rest": ["msgpack", 'Buffer.from("dd00200000".repeat(5e5), "hex")', "maxDepth"],
  "runaway aliases": [
    "yaml",
    '"- &a0 []\\n" + Array.from({ length: 30 }, (_, n) => `- &a${n + 1} [${Array(9).fill(`*a${n}`)}]\\n`).join("")',
    "maxBytes",
  ],
  "runaway merges": [
    "yaml",
    '"- &a0 {a: 1}\\n" + Array.from({ length: 40 }, (_, n) => `- &a${n + 1} {<<: [*a${n}, *a${n}]}\\n`).join("")',
    "maxBytes",
  ],
  "an aliased long string": ["yaml", '`[&a ${"x".repeat(1e6)}${", *a".repeat(1e4)}]`', "maxBytes"],
  "4 GB of gzip": ["json+gzip", "Buffer.concat(Array(256).fill(gzipSync(Buffer.alloc(2 ** 24, 32))))", "maxBytes"],
};

test.each(Object.keys(ATTACKS))("%s is refused under a 256 MB heap, naming the limit", (name) => {
  const [coding, input, limit] = ATTACKS[name];
  const program = `
    import { gzipSync } from "node:zlib";
    import { codec, t } from "bytefold";
    const Lists = t.array(t.lazy(() => Lists));
    const bytes = Buffer.from(${input});
    for (const [type, jit] of [[Lists, true], [t.any, false]]) {
      const { error } = codec(type, { coding: "${coding}", jit }).safeDecode(bytes);
      console.log(error.code, error.message.split("; ").at(-1));
    }`;
  const conditions = coding.includes("gzip") ? ["node", "browser"] : ["node"];
  for (const condition of conditions) {
    const lines = runModule(program, ["--max-old-space-size=256", `--conditions=${condition}`]).split("\n");
    expect(lines).toEqual(Array(2).fill(`limit raise limits.${limit}`));
  }
});
