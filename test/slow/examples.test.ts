import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run, scratchFolder } from "../support/helpers.js";

const example = (name, ...args) =>
  run(process.execPath, ["scripts/run.js", `examples/${name}.ts`, ...args], { env: {} });

test.each(["cache", "queue", "snapshot"])("the %s example gives its order back", (name) => {
  expect(example(name)).toMatch(/Order \{\s+id: 9223372036854775815n,\s+placedAt: 2025-01-01T07:00:00.000Z/);
});

test("the tour takes its orders, or a file, through all twelve codings", () => {
  const file = join(scratchFolder(), "a.yaml");
  writeFileSync(file, "id: 9007199254740993\nzero: -0.0\n");
  for (const args of [[], [file]]) expect(example("tour", ...args).match(/ equal$/gm)).toHaveLength(12);
});

test("the tour also takes its orders through a cache, a queue and files", () => {
  expect(example("tour").trim().split("\n").slice(-3)).toEqual([
    "Cache  100 misses, and then 100 hits; all came back the same",
    "Queue  100 messages of application/msgpack; all came back the same",
    "Files  a snapshot of 90 orders, and a log of 10; all came back the same",
  ]);
});
