import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, workspace } from "../support/command.js";
import { run } from "../support/helpers.js";

const list = (item, count) => `[${`${item},`.repeat(count - 1)}${item}]`;

test.each([
  ["show a.json", () => list('{"a":{"b":[1,"x"]}}', 1.5e6), 1.5e6 * 32 + 7],
  ["show < a.json", () => list("{}", 1e7), 1e7 * 5 + 7],
  ["convert a.json --to msgpack", () => list('{"a":1}', 4e6), 4e6 * 4 + 5],
  ["convert a.json --from yaml", () => "- id: 1\n  price: 1.50\n".repeat(5e5), 5e5 * 22 + 2],
])("`%s` gets by with a 512 MB heap", (line, content, size) => {
  const { cwd } = workspace({ "a.json": content() });
  run("sh", ["-c", `"${process.execPath}" --max-old-space-size=512 "${CLI}" ${line} > out`], { cwd });
  expect(statSync(join(cwd, "out")).size).toBe(size);
});
