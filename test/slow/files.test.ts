import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { load, save, saveRecords } from "bytefold/snapshot";
import { expect, test } from "vitest";
import { ROOT, rejection, run, runModule, scratchFolder } from "../support/helpers.js";

const IMPORT = 'import { load, loadRecords, save } from "bytefold/snapshot";';

test("a path through a link and back up means what it does to the system", async () => {
  const folder = scratchFolder();
  fs.mkdirSync(join(folder, "releases/v1"), { recursive: true });
  fs.symlinkSync("releases/v1", join(folder, "current"));
  fs.symlinkSync("current/../linked.json", join(folder, "link.json"));
  await save(`${folder}/current/../state.json`, 1);
  await save(join(folder, "link.json"), 2);
  expect(fs.readdirSync(folder)).toEqual(["current", "link.json", "releases"]);
  expect(await Promise.all(["state", "linked"].map((name) => load(`${folder}/releases/${name}.json`)))).toEqual([1, 2]);
  expect((await rejection(save(`${folder}/new/`, 1, { coding: "json" }))).code).toBe("EISDIR");
});

test.each(["/dev/stdout", "/dev/fd/1", "/proc/self/fd/3"])("%s is written through, so that a log grows", (path) => {
  const log = join(scratchFolder(), "log");
  fs.writeFileSync(log, "0\n");
  const program = `${IMPORT} await save("${path}", 1, { coding: "yaml" });`;
  const script =
    'exec >>"$2" 3>&1; "$0" --input-type=module -e "$1"; echo [2] | "$0" dist/cli.js convert - "$3" --to yaml; echo 3';
  run("sh", ["-c", script, process.execPath, program, log, path]);
  expect(fs.readFileSync(log, "utf8")).toBe("0\n1\n- 2\n3\n");
});

test("a read-only file is refused, as writeFile refuses it", () => {
  const folder = scratchFolder();
  const path = join(folder, "state.json");
  fs.chmodSync(folder, 0o777);
  fs.writeFileSync(path, "1", { mode: 0o444 });
  const program = `${IMPORT} if (process.getuid() === 0) process.seteuid(65534);
    await save(${JSON.stringify(path)}, 2).catch((error) => console.log(error.code));`;
  expect([runModule(program), fs.readFileSync(path, "utf8"), fs.readdirSync(folder)]).toEqual([
    "EACCES",
    "1",
    ["state.json"],
  ]);
});

test("a granted save works under Node's permission model, and keeps the mode", async () => {
  const folder = scratchFolder();
  const path = join(folder, "state.json");
  fs.writeFileSync(path, "1", { mode: 0o640 });
  const model = process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission";
  const grants = [`--allow-fs-read=${ROOT}`, `--allow-fs-read=${folder}`, `--allow-fs-write=${folder}`];
  runModule(`${IMPORT} await save(${JSON.stringify(path)}, 2);`, [model, ...grants]);
  expect([await load(path), fs.statSync(path).mode & 0o777]).toEqual([2, 0o640]);
});

test("the last call wins, whichever function and name it uses", async () => {
  const folder = scratchFolder();
  const [path, link] = [join(folder, "a.yaml.gz"), join(folder, "link.yaml.gz")];
  fs.symlinkSync(path, link);
  const large = Array.from({ length: 100_000 }, Math.random);
  async function* slow() {
    yield await sleep(50, "slow");
  }
  for (const [first, last] of [
    [() => save(path, large), () => saveRecords(link, ["last"])],
    [() => save(link, large), () => save(path, "last")],
    [() => saveRecords(path, slow()), () => save(link, "last")],
    [() => saveRecords(path, slow()), () => saveRecords(path, ["last"])],
  ]) {
    await Promise.all([first(), last()]);
    expect([await load(path), fs.readdirSync(folder).length]).toEqual(["last", 2]);
  }
});

test("a save does not wait for records that are still coming, and one that fails takes nothing from them", async () => {
  const path = join(scratchFolder(), "a.yaml");
  async function* records(meanwhile) {
    await meanwhile();
    yield "records";
  }
  await saveRecords(
    path,
    records(() => save(path, "later")),
  );
  expect(await load(path)).toBe("later");
  await saveRecords(
    path,
    records(() => rejection(saveRecords(path, [Symbol()]))),
  );
  expect(await load(path)).toBe("records");
});

function fifo() {
  const path = join(scratchFolder(), "pipe.jsonl");
  run("mkfifo", [path]);
  return path;
}

test.each(["save(path, 1, options)", "load(path, options)", "loadRecords(path, options).next()"])(
  "a signal ends the wait of %s on a pipe, and lets the process end",
  (call) => {
    const program = `${IMPORT} const path = process.argv[1], controller = new AbortController(), options = { signal: controller.signal };
      setTimeout(() => controller.abort(), 50);
      await ${call}.catch((error) => console.log(error.name));`;
    const { stdout, status } = spawnSync(process.execPath, ["--input-type=module", "-e", program, fifo()], {
      cwd: ROOT,
      timeout: 30_000,
    });
    expect([String(stdout), status]).toEqual(["AbortError\n", 0]);
  },
);

test.each([undefined, new AbortController().signal])("a pipe carries more than it holds: %#", async (signal) => {
  const path = fifo();
  const text = "x".repeat(500_000);
  const [, value] = await Promise.all([saveRecords(path, [text], { signal }), load(path, { signal })]);
  expect(value === text).toBe(true);
});
