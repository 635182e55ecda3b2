import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";
import { consumer, ENTRIES, MANIFEST } from "./consumer.js";

const { cwd, inside, write, install, add } = consumer();
const node = (...args) => inside(join(ROOT, "build/oldest-node/bin/node"), ...args);
const command = (...args) => node("node_modules/.bin/bytefold", ...args);

beforeAll(() => {
  install();
  for (const peer of Object.keys(MANIFEST.peerDependencies))
    symlinkSync(join(ROOT, "node_modules", peer), join(cwd, "node_modules", peer));
  add("every-entry.js");
});

test("it is of the first major version that the package allows", () => {
  expect(`>=${Number.parseInt(node("-p", "process.versions.node"), 10)}`).toBe(MANIFEST.engines.node);
});

test.each([
  ["import", []],
  ["require", []],
  ["import", ["--conditions=browser"]],
])("every entry works by %s, with the flags %j", (way, flags) => {
  expect(JSON.parse(node(...flags, "every-entry.js", way, ...ENTRIES))).toEqual({
    ...Object.fromEntries(ENTRIES.map((entry) => [entry, "works"])),
    "bytefold/zstd": expect.stringContaining("Node 22.15"),
  });
});

test("the command converts a file and generates types", () => {
  write("a.json", '{"id":9007199254740993}');
  command("convert", "a.json", "a.msgpack.gz");
  expect(command("show", "a.msgpack.gz")).toBe("# msgpack+gzip\nid: 9007199254740993");
  write("models.ts", "export interface Row { id: bigint }");
  command("generate", "models.ts");
  expect(readFileSync(join(cwd, "models.bytefold.ts"), "utf8")).toContain("t.bigint");
});
