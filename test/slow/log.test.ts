import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { loadRecords, openLog } from "bytefold/snapshot";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { randomFrom } from "../fuzz/mutate.js";
import { blocksOf } from "../support/doc-samples.js";
import { collect, ROOT, run, runModule, scratchFolder } from "../support/helpers.js";

const IMPORT = `import * as fs from "node:fs"; import { t } from "bytefold";
  import { load, loadRecords, openLog, save } from "bytefold/snapshot";`;
const NAMES = ["log.jsonl", "log.msgpack", "log.cbor"];
const nodeRunning = (program) => ["--input-type=module", "-e", program];

test.each(NAMES)("after kills at random moments, %s holds each confirmed record once and in order", async (name) => {
  const path = join(scratchFolder(), name);
  const program = `${IMPORT}
    const log = await openLog(process.argv[1]);
    let next = Number(process.argv[2]);
    async function write() {
      for (;;) {
        const id = next++;
        await log.append({ id, text: "é".repeat((id * 7919) % 60_000) });
        fs.writeSync(1, id + "\\n");
      }
    }
    for (let count = 0; count < 8; count++) write();`;
  const random = randomFrom(1);
  let count = 0;
  for (let round = 0; round < 8; round++) {
    const child = spawn(process.execPath, [...nodeRunning(program), path, String(count)], { cwd: ROOT });
    let printed = "";
    child.stdout.on("data", (data) => (printed += data));
    await once(child.stdout, "data");
    await sleep(random(25));
    child.kill("SIGKILL");
    await once(child, "close");
    await (await openLog(path)).close();
    count = 0;
    for await (const { id } of loadRecords(path)) expect(id).toBe(count++);
    expect(count).toBeGreaterThan(Number(printed.trim().split("\n").at(-1)));
  }
});

test.each(NAMES)("when the disk fills up, %s keeps no part of the failed records, and goes on", async (name) => {
  const path = join(scratchFolder(), name);
  const program = `${IMPORT}
    const log = await openLog(process.argv[1]);
    await log.append("first");
    const outcomes = await Promise.allSettled([log.append("fits"), log.append("x".repeat(1e6))]);
    await log.append("last");
    console.log(outcomes.map(({ reason }) => reason.code).join());`;
  // The file size limit fails a write part of the way through, as a full disk does.
  const limited = 'ulimit -f 100 && exec "$0" --input-type=module -e "$1" "$2"';
  expect(run("sh", ["-c", limited, process.execPath, program, path])).toBe("EFBIG,EFBIG\n");
  expect(await collect(loadRecords(path))).toEqual({ values: ["first", "last"] });
});

test("opening a large log does not hold it in memory", () => {
  const path = join(scratchFolder(), "log.jsonl");
  const megabyte = `"${"x".repeat(1021)}"\n`.repeat(1024);
  for (let count = 0; count < 128; count++) fs.appendFileSync(path, megabyte);
  const program = `${IMPORT}
    const before = process.memoryUsage.rss();
    let most = 0;
    setInterval(() => (most = Math.max(most, process.memoryUsage.rss())), 1).unref();
    await (await openLog(${JSON.stringify(path)})).close();
    console.log((most - before) / 2 ** 20);`;
  const growth = Number(runModule(program, ["--max-old-space-size=32"]));
  expect([growth > 0, growth < 80]).toEqual([true, true]);
});

test("a granted log is repaired and grows under Node's permission model", () => {
  const folder = scratchFolder();
  const path = join(folder, "log.jsonl");
  fs.writeFileSync(path, "[1]\n[2");
  const model = process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission";
  const grants = [`--allow-fs-read=${ROOT}`, `--allow-fs-read=${folder}`, `--allow-fs-write=${folder}`];
  runModule(`${IMPORT} await (await openLog(${JSON.stringify(path)})).append([3]);`, [model, ...grants]);
  expect(fs.readFileSync(path, "utf8")).toBe("[1]\n[3]\n");
});

test("the manual's snapshot with a log loses and repeats nothing, whichever step it is killed at", () => {
  const sample = blocksOf("docs/stores/snapshots.md", "ts").find((text) => text.includes("function startNewLog"));
  const recipe = `${IMPORT} process.chdir(process.argv[1]); ${transformSync(sample, { loader: "ts" }).code}`;
  // Each request to the file system is a step. Each amount is a digit of its own, so the balance shows which have been counted.
  const killed = `${recipe}
    const confirmed = (amount) => deposit(amount).then(() => fs.writeSync(1, amount + " "));
    await confirmed(1);
    let steps = Number(process.argv[2]);
    const init = (_, kind) => /^(FSREQ|FILEHANDLECLOSE)/.test(kind) && steps-- === 0 && process.kill(process.pid, "SIGKILL");
    (await import("node:async_hooks")).createHook({ init }).enable();
    await Promise.all([confirmed(10), startNewLog(), confirmed(100)]);`;
  const restarted = `${recipe}
    await deposit(1000);
    await startNewLog();
    console.log(JSON.stringify([(await load("state.json")).balance, fs.readdirSync(".").filter((name) => name.endsWith("l")).length]));`;
  const balances = new Set();
  for (let steps = 0, isKilled = true; isKilled; steps++) {
    const folder = scratchFolder();
    const { stdout, stderr, signal } = spawnSync(process.execPath, [...nodeRunning(killed), folder, String(steps)], {
      cwd: ROOT,
    });
    expect(String(stderr)).toBe("");
    isKilled = signal === "SIGKILL";
    const [balance, logs] = JSON.parse(run(process.execPath, [...nodeRunning(restarted), folder]));
    const confirmed = String(stdout)
      .split(" ")
      .reduce((sum, amount) => sum + Number(amount), 1000);
    expect([balance >= confirmed, logs]).toEqual([true, 1]);
    balances.add(balance);
  }
  expect([...balances]).toEqual([1001, 1011, 1111]);
}, 300_000);
