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
