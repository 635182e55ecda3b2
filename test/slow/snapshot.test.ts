import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { decode, t } from "bytefold";
import { load, save, saveRecords } from "bytefold/snapshot";
import { afterEach, expect, test, vi } from "vitest";
import { ROOT, rejection, run, scratchFolder } from "../support/helpers.js";

const State = t.object({ at: t.date });
const state = { at: new Date(5) };

async function savedFile(name = "state.json") {
  const folder = scratchFolder();
  const path = join(folder, name);
  await save(path, "old");
  const expectUntouched = async () => {
    expect(await load(path)).toBe("old");
    expect(fs.readdirSync(folder)).toEqual([name]);
  };
  return { folder, path, expectUntouched };
}

async function fileHandlePrototype() {
  const handle = await open(ROOT);
  await handle.close();
  return Object.getPrototypeOf(handle);
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ["a.json", "json"],
  ["a.MsgPack.GZ", "msgpack+gzip"],
  ["a.b.mpk.zz", "msgpack+zlib"],
  ["a.yaml.deflate", "yaml+deflate"],
  ["a.YML", "yaml"],
  ["a.jsonl.gz", "json+gzip"],
  ["a.ndjson", "json"],
])("%s is %s", async (name, coding) => {
  const path = join(scratchFolder(), name);
  await save(path, state, State);
  expect(decode(fs.readFileSync(path), State, { coding })).toEqual(state);
  expect(await load(pathToFileURL(path), State)).toEqual(state);
});

test("a coding outranks the extension, and is needed without one", async () => {
  const path = join(scratchFolder(), "state.bin");
  expect((await rejection(save(path, state, State))).message).toMatch(
    /state\.bin: pass a coding, or end the name in \.json/,
  );
  await save(path, state, State, { coding: "yaml+gzip" });
  expect(await load(path, State, { coding: "auto" })).toEqual(state);
});

test("an error names the file, and a missing file is the system's error", async () => {
  const { path } = await savedFile();
  expect(await rejection(load(path, State))).toMatchObject({
    name: "DecodeError",
    message: `${path}: expected object, got string at $, line 1, column 1`,
  });
  expect((await rejection(load(path, { limits: { maxBytes: 2 } }))).code).toBe("limit");
  expect((await rejection(load(`${path}.gz`))).code).toBe("ENOENT");
});

test.each(["a.jsonl", "a.mpk", "a.yaml"])(
  "loading the records of %s as one value points to loadRecords",
  async (name) => {
    const path = join(scratchFolder(), name);
    await saveRecords(path, [state, state], State);
    expect((await rejection(load(path, State))).message).toMatch(/loadRecords$/);
  },
);

test.each(["a.json", "a.jsonl", "a.ndjson.gz"])("%s gets the value as it was at the call", async (name) => {
  const path = join(scratchFolder(), name);
  const value = { count: 1 };
  const saving = save(path, value);
  value.count++;
  await saving;
  expect(await load(path)).toEqual({ count: 1 });
});

test("the mode is kept", async () => {
  const { path } = await savedFile();
  for (const mode of [0o600, 0o666]) {
    fs.chmodSync(path, mode);
    await save(path, mode);
    expect(fs.statSync(path).mode & 0o777).toBe(mode);
  }
});

test("a link is followed, also to a file that does not exist yet", async () => {
  const { folder } = await savedFile();
  for (const target of ["state.json", "new.json"]) {
    const link = join(folder, `link-to-${target}`);
    fs.symlinkSync(target, link);
    await save(link, "new");
    expect([fs.lstatSync(link).isSymbolicLink(), await load(join(folder, target))]).toEqual([true, "new"]);
  }
});

test("the data is synced before the rename, and the folder after it", async () => {
  const { path } = await savedFile();
  const steps = [];
  vi.spyOn(await fileHandlePrototype(), "sync").mockImplementation(async function () {
    steps.push([(await this.stat()).isDirectory() ? "folder" : "file", await load(path)]);
  });
  await save(path, "new");
  expect(steps).toEqual([
    ["file", "old"],
    ["folder", "new"],
  ]);
});

test("an encoding error leaves the file as it was", async () => {
  const { path, expectUntouched } = await savedFile("state.msgpack");
  expect((await rejection(save(path, {}, State))).name).toBe("EncodeError");
  const records = [...Array(20_000).fill(state), {}];
  expect((await rejection(saveRecords(path, records, State))).message).toBe(
    "record 20001: missing required field at $.at",
  );
  await expectUntouched();
});

test("a disk that fills up leaves the file as it was", async () => {
  const { path, expectUntouched } = await savedFile();
  const program = `import { save } from "bytefold/snapshot"; await save(process.argv[1], "x".repeat(1e6)).catch((error) => console.log(error.code));`;
  // The file size limit fails a write part of the way through, as a full disk does.
  const limited = 'ulimit -f 100 && exec "$0" --input-type=module -e "$1" "$2"';
  expect(run("sh", ["-c", limited, process.execPath, program, path])).toBe("EFBIG\n");
  await expectUntouched();

  const full = Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
  vi.spyOn(await fileHandlePrototype(), "sync").mockRejectedValue(full);
  expect(await rejection(save(path, "new"))).toBe(full);
  await expectUntouched();
});

test("an abort leaves the file as it was, even while the source has stalled", async () => {
  const { path, expectUntouched } = await savedFile("state.yaml.gz");
  const controller = new AbortController();
  async function* stalling() {
    yield 1;
    controller.abort();
    await new Promise(() => undefined);
  }
  expect((await rejection(saveRecords(path, stalling(), { signal: controller.signal }))).name).toBe("AbortError");
  await expectUntouched();
});

test("concurrent saves land in the order of their calls", async () => {
  const { folder, path } = await savedFile();
  await Promise.all([9, 8, 7, 0].map((digit) => save(path, String(digit).repeat(digit * 1e5 + 1))));
  expect([await load(path), fs.readdirSync(folder)]).toEqual(["0", ["state.json"]]);
});

test("while processes save at once, and after they are killed, the file holds one whole value", async () => {
  const { path } = await savedFile();
  const program = `
    import { save } from "bytefold/snapshot";
    for (let round = 0; round < 2000; round++) {
      await save(process.argv[1], process.argv[2].repeat(1e6));
      if (round === 0) console.log("saving");
    }`;
  const expectWhole = async () => expect(["a".repeat(1e6), "b".repeat(1e6)].includes(await load(path))).toBe(true);
  for (const delay of [0, 3, 7, 12]) {
    const writers = ["a", "b"].map((letter) =>
      spawn(process.execPath, ["--input-type=module", "-e", program, path, letter], { cwd: ROOT }),
    );
    await Promise.all(writers.map((writer) => once(writer.stdout, "data")));
    for (let read = 0; read < 5; read++) await expectWhole();
    await sleep(delay);
    await Promise.all(writers.map((writer) => writer.kill("SIGKILL") && once(writer, "exit")));
    await expectWhole();
  }
});
