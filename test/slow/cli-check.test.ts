import { spawnSync } from "node:child_process";
import { createWriteStream, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { encode, t } from "bytefold";
import { cache } from "bytefold/cache";
import { beforeEach, describe, expect, test } from "vitest";
import { CLI, workspace } from "../support/command.js";
import { ROOT } from "../support/helpers.js";

const FILES = {
  "types.mjs": `
    import { Model, t } from "bytefold";
    import { versions } from "bytefold/versions";
    import * as z from "zod";
    export const Row = t.object({ id: t.int, at: t.date });
    export class RowClass extends Model({ id: t.int, at: t.date }) {}
    export const RowSchema = z.object({ id: z.int(), at: z.date() });
    export const RowChain = versions(Row).next(t.object({ id: t.int }), { up: ({ id }) => ({ id }) });
    export const count = 7;
    export default Row;
    setInterval(() => {}, 1000);`,
  "types.cjs": `const { t } = require("bytefold"); module.exports = Object.assign({}, { Row: t.object({ id: t.int, at: t.date }) });`,
  "broken.mjs": `throw new Error("no DATABASE_URL");`,
  "rows.jsonl": '{"id":1,"at":"2020-01-01T00:00:00Z"}\n{"id":"2"}\n{"id":3,\n{"id":4,"at":"2020-01-01T00:00:00Z"}\n',
  "row.yaml": "id: 1\nat: 2020-01-01T00:00:00Z\n",
};

let cwd;
let bytefold;
beforeEach(() => {
  ({ cwd, bytefold } = workspace(FILES));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/bytefold"));
  symlinkSync(join(ROOT, "node_modules/zod"), join(cwd, "node_modules/zod"));
});

test("each issue of each record is printed with its place", () => {
  const { status, out, error } = bytefold("check rows.jsonl --type ./types.mjs#Row");
  expect(out.split("\n")).toEqual([
    expect.stringMatching(/^rows.jsonl: record 2: expected .* at \$.id, line 2, column 7$/),
    expect.stringMatching(/^rows.jsonl: record 2: .* at \$.at, line 2, column 1$/),
    expect.stringMatching(/^rows.jsonl: record 3: invalid JSON at line 3, column 9/),
    "",
  ]);
  expect([status, error]).toEqual([1, "bytefold: rows.jsonl: 2 good and 2 bad\n"]);
});

test.each(["mjs", "mjs#RowClass", "mjs#RowSchema", "mjs#RowChain", "cjs#Row"])("types.%s is a type", (name) => {
  expect(bytefold(`check row.yaml --type types.${name}`)).toMatchObject({ status: 0, out: "" });
  expect(bytefold(`check --type types.${name}`, '{"id":true}')).toMatchObject({
    status: 1,
    out: expect.stringMatching(/\$.id/),
  });
});

test("a cache entry and a message's body are checked", async () => {
  const map = new Map();
  await cache(map, t.any).set("k", { id: 1, at: "soon" });
  expect(bytefold("check --type types.mjs", map.get("k")).out).toMatch(/^standard input: record 1: .* at \$.at\n$/);
  const body = Buffer.from(encode({ id: 1, at: new Date(5) }, { coding: "msgpack+gzip" })).toString("base64");
  expect(bytefold("check --base64 --type types.mjs", body).status).toBe(0);
  expect(bytefold("check --type types.mjs", "")).toMatchObject({ status: 1, error: expect.stringMatching(/empty/) });
});

describe("a type that cannot be had", () => {
  test.each([
    ["", /check takes one --type/],
    ["--type none.js#Row", /there is no module none.js/],
    ["--type types.mjs#None", /has no export "None"; it has Row, /],
    ["--type types.mjs#count", /the export "count" is not a type/],
    ["--type broken.mjs", /cannot import broken.mjs: no DATABASE_URL/],
  ])("%s exits with 2", (flag, message) => {
    expect(bytefold(`check row.yaml ${flag}`)).toMatchObject({ status: 2, error: expect.stringMatching(message) });
  });
});

test("a file much larger than the heap is checked", async () => {
  const good = `{"id":1,"at":"2020-01-01T00:00:00Z","note":"${"a".repeat(200)}"}\n`;
  await pipeline(Array(500).fill(`${good.repeat(999)}{}\n`), createWriteStream(join(cwd, "large.jsonl")));
  const args = ["--max-old-space-size=32", CLI, "check", "large.jsonl", "--type", "types.mjs"];
  expect(String(spawnSync(process.execPath, args, { cwd }).stderr)).toMatch(/499500 good and 500 bad/);
});
