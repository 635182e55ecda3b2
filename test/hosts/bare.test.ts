import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import { encode, t } from "bytefold";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";
import { project } from "./project.js";

// A context of node:vm has nothing but the language, as a workflow's sandbox does.

const NODE_ONLY = /brotli|bzip2|snapshot|xz|zstd|package/;
const ENTRIES = Object.keys(JSON.parse(readFileSync(join(ROOT, "package.json"))).exports)
  .filter((path) => !NODE_ONLY.test(path))
  .map((path) => `bytefold${path.slice(1)}`);
const { cwd } = project("bare", {});

const HOSTS = {
  "nothing but the language": "",
  "no BigInt64Array either": "delete globalThis.BigInt64Array; delete globalThis.BigUint64Array;",
  "a TextDecoder that refuses `fatal`":
    "globalThis.TextDecoder = class { constructor(_, options) { if (options?.fatal) throw new Error(); } decode() { return ''; } };",
  "a MessageChannel that throws": "globalThis.MessageChannel = class { constructor() { throw new Error(); } };",
};

describe.each([
  ["a bundler that drops what is unused", {}],
  ["one that keeps all, as React Native's does", { conditions: ["react-native"], ignoreAnnotations: true }],
])("through %s", (_, options) => {
  const contents = `${ENTRIES.map((entry, at) => `import * as e${at} from "${entry}";`).join("")}
    Object.assign(globalThis, e0, { entries: [${ENTRIES.map((_, at) => `e${at}`)}] });`;
  const [{ text }] = buildSync({
    stdin: { contents, resolveDir: cwd },
    bundle: true,
    write: false,
    logLevel: "error",
    ...options,
  }).outputFiles;

  describe.each(Object.keys(HOSTS))("a host with %s", (host) => {
    const context = createContext();
    const inside = (code) => runInContext(code, context);
    const ROW = `{ text: "é%😀\\ufffd".repeat(900), bytes: Uint8Array.from({ length: 500 }, (_, at) => at * 7), at: new Date(-1), id: 2n ** 63n }`;
    const TYPE = "t.object({ text: t.string, bytes: t.bytes, at: t.date, id: t.bigint })";

    test("imports every portable entry", () => {
      expect(inside(`${HOSTS[host]} ${text}; entries.length`)).toBe(ENTRIES.length);
    });

    test.each(["json", "msgpack", "yaml"])("writes the bytes of %s that Node does, and reads them", (coding) => {
      const again = `encode(decode(encode(${ROW}, ${TYPE}, o), ${TYPE}, o), ${TYPE}, o)`;
      const expected = new Function("encode", "t", "o", `return encode(${ROW}, ${TYPE}, o)`)(encode, t, { coding });
      expect(Buffer.from(inside(`((o) => ${again})({ coding: "${coding}" })`)).equals(expected)).toBe(true);
    });

    test("compresses and inflates a large value off the event loop", async () => {
      const [value, options] = ['Array.from({ length: 3e5 }, (_, at) => "row " + at)', '{ coding: "msgpack+gzip" }'];
      expect(
        await inside(`encodeAsync(${value}, ${options}).then((bytes) => decodeAsync(bytes, ${options}))`),
      ).toHaveLength(3e5);
    });

    test("reads UTF-16, and refuses invalid UTF-8", () => {
      const read = (bytes) => inside(`codec(t.any, { coding: "json" }).safeDecode(Uint8Array.of(${[...bytes]}))`);
      expect(read(Buffer.from('\ufeff"é😀"', "utf16le")).value).toBe("é😀");
      expect(read([0x22, 0x61, 0xed, 0xa0, 0x80, 0x22]).error).toMatchObject({ code: "syntax", column: 3 });
    });

    test("is told which global a type lacks", () => {
      expect(() => inside('deserialize("https://example.com/", t.url)')).toThrow("this host has no URL");
    });
  });
});
