import * as fs from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import { t } from "bytefold";
import { loadRecords, openLog, saveRecords } from "bytefold/snapshot";
import { afterEach, describe, expect, test, vi } from "vitest";
import { collect, hex, ROOT, rejection, scratchFolder } from "../../../../support/helpers.js";
import { fileWith } from "../../../../support/records.js";

const Event = t.object({ id: t.int, note: t.string, at: t.date, data: t.bytes, parts: [t.number], big: t.bigint });
const event = (id) => ({
  id,
  note: "é\n😀",
  at: new Date(1e12 + id),
  data: Uint8Array.of(0, 10),
  parts: [0.5, -70_000],
  big: 2n ** 60n,
});
const idsIn = async (path, options = {}) => {
  const { values, error } = await collect(loadRecords(path, Event, options));
  expect(error).toBeUndefined();
  return values.map(({ id }) => id);
};
const filesBeside = (path) => fs.readdirSync(dirname(path));

async function appendTo(path, value, ...typeAndOptions) {
  const log = await openLog(path, ...typeAndOptions);
  await log.append(value);
  await log.close();
  return log.recovered;
}

async function handlePrototype() {
  const handle = await open(ROOT);
  await handle.close();
  return Object.getPrototypeOf(handle);
}

const FULL = Object.assign(new Error("no space left on device"), { code: "ENOSPC" });

afterEach(() => vi.restoreAllMocks());

describe.each(["log.jsonl", "log.msgpack", "log.cbor"])("%s", (name) => {
  async function bytesOf(...ids) {
    const path = fileWith(name, "");
    await saveRecords(path, ids.map(event), Event);
    return fs.readFileSync(path);
  }

  test("is made, holds what saveRecords writes, and goes on when it is opened again", async () => {
    const path = join(scratchFolder(), name);
    for (const id of [1, 2]) expect(await appendTo(path, event(id), Event)).toBeUndefined();
    expect([fs.readFileSync(path), filesBeside(path)]).toEqual([await bytesOf(1, 2), [name]]);
  });

  test.each([[[]], [[1, 2]]])("cut at each byte of the record after %j, it loses no other and no byte", async (ids) => {
    const [head, last] = [await bytesOf(...ids), await bytesOf(3)];
    for (let size = 1; size < last.length; size++) {
      const path = fileWith(name, Buffer.concat([head, last.subarray(0, size)]));
      const recovered = await appendTo(path, event(4), Event);
      const lacksOnlyNewline = name === "log.jsonl" && size === last.length - 1;
      expect(await idsIn(path)).toEqual([...ids, ...(lacksOnlyNewline ? [3] : []), 4]);
      expect(recovered && fs.readFileSync(recovered)).toEqual(lacksOnlyNewline ? undefined : last.subarray(0, size));
    }
  });

  test("with damage at any byte, opening either refuses and changes nothing, or keeps every byte", async () => {
    const whole = await bytesOf(1, 2, 3);
    const outcomes = new Set();
    for (let at = 0; at < whole.length / 3; at++) {
      const damaged = Buffer.from(whole).fill([0xc1, 0xdb, 0x7a, 0x22][at % 4], at, at + 1);
      const path = fileWith(name, damaged);
      const log = await openLog(path, Event).catch((error) => {
        expect(error).toMatchObject({ name: "DecodeError", file: path });
      });
      await log?.close();
      const kept = [path, log?.recovered].flatMap((file) => (file ? [fs.readFileSync(file)] : []));
      expect(Buffer.concat(kept)).toEqual(damaged);
      outcomes.add(log?.recovered ? "cut" : log ? "opened" : "refused");
    }
    expect([...outcomes].sort()).toEqual(name === "log.jsonl" ? ["opened", "refused"] : ["cut", "opened", "refused"]);
  });

  test("zeros at the end, as a power cut leaves them, are cut off", async () => {
    const path = fileWith(name, Buffer.concat([await bytesOf(1), Buffer.alloc(300)]));
    expect(fs.readFileSync(await appendTo(path, event(2), Event))).toEqual(Buffer.alloc(300));
    expect(await idsIn(path)).toEqual([1, 2]);
  });

  test("a record that is zero stays", async () => {
    const path = fileWith(name, "");
    for (const value of [0, 0, 1]) await appendTo(path, value, t.int);
    expect(await collect(loadRecords(path, t.int))).toEqual({ values: [0, 0, 1] });
  });
});

test("a number with no end of line may have lost digits, and is put aside", async () => {
  const path = fileWith("log.jsonl", "1\n23");
  expect(fs.readFileSync(await appendTo(path, 4), "utf8")).toBe("23");
  expect(fs.readFileSync(path, "utf8")).toBe("1\n4\n");
});

test("each recovery has its own file, with the log's mode", async () => {
  const path = fileWith("log.jsonl", "");
  fs.chmodSync(path, 0o640);
  const saved = [];
  for (const torn of ["[1", "[2"]) {
    fs.appendFileSync(path, torn);
    saved.push(await appendTo(path, []));
  }
  expect(saved.map((file) => [fs.readFileSync(file, "utf8"), fs.statSync(file).mode & 0o777])).toEqual([
    ["[1", 0o640],
    ["[2", 0o640],
  ]);
});

test("nothing is cut off unless it has been saved", async () => {
  const path = fileWith("log.jsonl", "[1]\n[2");
  vi.spyOn(await handlePrototype(), "writeFile").mockRejectedValue(FULL);
  expect(await rejection(openLog(path))).toBe(FULL);
  expect([fs.readFileSync(path, "utf8"), filesBeside(path)]).toEqual(["[1]\n[2", ["log.jsonl"]]);
});

test("a bad line further up is an error with its place, unless onError passes over it", async () => {
  const path = fileWith("log.jsonl", "[1]\n[2\n[3]\n[4");
  expect(await rejection(openLog(path))).toMatchObject({ code: "syntax", file: path, record: 2, line: 2 });
  const onError = vi.fn();
  await appendTo(path, [5], { onError });
  expect(onError.mock.calls).toMatchObject([[{ file: path }, 2]]);
  expect(fs.readFileSync(path, "utf8")).toBe("[1]\n[2\n[3]\n[5]\n");
});

test("records of another type do not keep a log from opening", async () => {
  expect(await appendTo(fileWith("log.msgpack", hex("a178")), event(1), Event)).toBeUndefined();
});

test("calls that overlap keep their order and share a sync, and a bad value fails alone", async () => {
  const path = fileWith("log.jsonl", "");
  const log = await openLog(path, Event);
  const sync = vi.spyOn(await handlePrototype(), "datasync");
  const reused = event(0);
  const appends = [1, 2, "x", 4].map((id) => log.append(Object.assign(reused, { id })));
  const [outcomes] = await Promise.all([Promise.allSettled(appends), log.close()]);
  expect(outcomes.map(({ reason }) => reason?.name)).toEqual([undefined, undefined, "EncodeError", undefined]);
  expect([await idsIn(path), sync.mock.calls.length]).toEqual([[1, 2, 4], 1]);
  expect((await rejection(log.append(event(5)))).message).toMatch(/the log is closed/);
  await log.close();
});

test("an append resolves only after a sync that began after its write", async () => {
  const path = fileWith("log.jsonl", "");
  const log = await openLog(path);
  const steps = [];
  let second;
  vi.spyOn(await handlePrototype(), "datasync").mockImplementation(async () => {
    second ??= log.append(2).then(() => steps.push(2));
    const seen = fs.readFileSync(path, "utf8");
    await new Promise((resolve) => setTimeout(resolve, 5));
    steps.push(seen);
  });
  await log.append(1).then(() => steps.push(1));
  await second;
  await log.close();
  expect(steps).toEqual(["1\n", 1, "1\n2\n", 2]);
});

test.each([0, 1, 2])("a failed sync leaves nothing behind, also if cutting fails %i times", async (failures) => {
  const path = fileWith("log.jsonl", "1\n");
  const log = await openLog(path);
  const prototype = await handlePrototype();
  vi.spyOn(prototype, "datasync").mockRejectedValueOnce(FULL);
  const truncate = vi.spyOn(prototype, "truncate");
  for (let count = 0; count < failures; count++) truncate.mockRejectedValueOnce(FULL);
  for (let count = 0; count < Math.max(failures, 1); count++) expect(await rejection(log.append(2))).toBe(FULL);
  await log.append(3);
  await log.close();
  expect(fs.readFileSync(path, "utf8")).toBe("1\n3\n");
});

test("a record that could not be read back within maxBytes is refused", async () => {
  const log = await openLog(fileWith("log.jsonl", ""), { limits: { maxBytes: 4 } });
  await log.append(123);
  expect((await rejection(log.append(1234))).code).toBe("limit");
  await log.close();
});

test.each(["log.yaml", "log.jsonl.gz", "log.json"])("%s is refused, and is not made", async (name) => {
  const folder = scratchFolder();
  expect((await rejection(openLog(join(folder, name)))).name).toBe("DefinitionError");
  expect(fs.readdirSync(folder)).toEqual([]);
});

test("UTF-16 is refused, since UTF-8 cannot follow it", async () => {
  const path = fileWith("log.jsonl", Buffer.from("[1]\n", "utf16le"));
  expect((await rejection(openLog(path))).message).toMatch(/must be UTF-8/);
});
