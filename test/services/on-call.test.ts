import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ByteCoding, decode, encode, t } from "bytefold";
import { cache } from "bytefold/cache";
import { toMessage } from "bytefold/queue";
import { Redis } from "ioredis";
import { expect, test } from "vitest";
import { CLI, workspace } from "../support/command.js";
import { blocksOf } from "../support/doc-samples.js";
import { ROOT, run } from "../support/helpers.js";
import { ownRedis } from "./servers.js";

const PAGE = "docs/stores/on-call.md";
const Order = t.object({ id: t.int, placedAt: t.date, note: t.string });
const order = { id: 7, placedAt: new Date(5), note: "tea ".repeat(500) };

test("the page's commands do what it says", async () => {
  const { url } = await ownRedis();
  const redis = new Redis(url);
  await cache(redis, Order, { prefix: "order:" }).set(7, order);
  await redis.quit();
  const { cwd, read } = workspace({
    "package.json": '{ "type": "module" }',
    "types.js": 'import { t } from "bytefold"; export const Order = t.object({ id: t.int, placedAt: t.date });',
    "dead.json": JSON.stringify([{ payload: toMessage({ id: 9 }, { text: true }).body, payload_encoding: "base64" }]),
    "orders.jsonl": [7, "eight"].map((id) => JSON.stringify({ id, placedAt: order.placedAt })).join("\n"),
    "order.msgpack": encode(order, Order),
  });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/bytefold"));
  const prelude = `set -o pipefail; bytefold() { "${process.execPath}" "${CLI}" "$@"; }; redis-cli() { command redis-cli -u ${url} "$@"; }`;
  const results = blocksOf(PAGE, "sh")
    .flatMap((block) => block.trim().split("\n"))
    .map((line) => spawnSync("bash", ["-c", `${prelude}; ${line}`], { cwd, encoding: "utf8" }));
  expect(results.map(({ status, stdout }) => [status, stdout])).toEqual([
    [0, expect.stringMatching(/^# msgpack\+gzip\nid: 7\n/)],
    [0, ""],
    [0, "# msgpack\nid: 9\n"],
    [1, expect.stringContaining("$.placedAt")],
    [1, blocksOf(PAGE, "text")[0]],
    [0, "7\n"],
    [0, ""],
    [0, ""],
  ]);
  expect(decode(read("fixed.msgpack", null), Order)).toEqual({ ...order, id: 8 });
});

test("the page's Python reads entries and messages", async () => {
  const codings = Object.values(ByteCoding).filter((coding) => !coding.startsWith("yaml"));
  const bytesOf = (bytes) => `bytes.fromhex("${Buffer.from(bytes).toString("hex")}")`;
  const calls = [];
  for (const coding of codings) {
    const map = new Map();
    await cache(map, Order, { coding }).set("k", order);
    calls.push(`read_entry(${bytesOf(map.get("k"))})`);
    for (const text of [false, true]) {
      const { body, ...headers } = toMessage(order, Order, { coding, text });
      calls.push(
        `read_message(${text ? JSON.stringify(body) : bytesOf(body)}, *${JSON.stringify(Object.values(headers))})`,
      );
    }
  }
  const program = `${blocksOf(PAGE, "python")[0]}\nprint(json.dumps([${calls}], default=lambda time: time.isoformat()))`;
  const values = JSON.parse(run("/usr/bin/python3", ["-c", program]));
  expect(values.map((value) => ({ ...value, placedAt: new Date(value.placedAt) }))).toEqual(calls.map(() => order));
});
