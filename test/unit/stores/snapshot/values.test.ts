import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync, inflateRawSync } from "node:zlib";
import { encode, t } from "bytefold";
import { load, loadSync, save, saveRecords, saveSync } from "bytefold/snapshot";
import { afterEach, describe, expect, test, vi } from "vitest";
import { asyncDisk, blockingDisk } from "../../../../src/stores/snapshot/disk.js";
import { failure, rejection, scratchFolder } from "../../../support/helpers.js";
import { fileWith } from "../../../support/records.js";

const State = t.object({ at: t.date });
const state = { at: new Date(5) };
const systemError = (code) => Object.assign(new Error(code), { code });

afterEach(() => vi.restoreAllMocks());

describe("blocking calls", () => {
  test.each(["a.json", "a.jsonl", "a.jsonl.gz", "a.yaml.br", "a.cbor", "a.msgpack.xz"])(
    "%s is as with the others",
    async (name) => {
      const path = join(scratchFolder(), name);
      saveSync(path, state, State);
      expect([await load(path, State), loadSync(path, State)]).toEqual([state, state]);
      await save(path, "later");
      expect([loadSync(path), fs.readdirSync(dirname(path))]).toEqual(["later", [name]]);
    },
  );

  test("a link is followed, and the mode is kept", () => {
    const path = fileWith("a.json", "1");
    const link = join(dirname(path), "link.json");
    fs.chmodSync(path, 0o640);
    fs.symlinkSync(path, link);
    saveSync(link, 2);
    expect([loadSync(path, { coding: "json" }), fs.statSync(path).mode & 0o777]).toEqual([2, 0o640]);
  });

  test("errors are those of load", async () => {
    const path = fileWith("a.json", '{"at":1}');
    for (const [file, options] of [
      [path, {}],
      [path, { limits: { maxBytes: 2 } }],
      [`${path}.gz`, {}],
      [dirname(path), { coding: "json" }],
      [path, { signal: AbortSignal.abort() }],
    ]) {
      const { message } = await rejection(load(file, State, options));
      expect(() => loadSync(file, State, options)).toThrow(message);
    }
  });

  test("a failure leaves the file as it was, and takes nothing from an earlier save", async () => {
    const path = fileWith("a.json", "1");
    const saving = save(path, 2);
    expect(failure(() => saveSync(path, {}, State)).name).toBe("EncodeError");
    vi.spyOn(blockingDisk, "rename").mockImplementation(() => {
      throw systemError("ENOSPC");
    });
    expect(() => saveSync(path, 3)).toThrow("ENOSPC");
    expect([loadSync(path), fs.readdirSync(dirname(path))]).toEqual([1, ["a.json"]]);
    await saving;
    expect(loadSync(path)).toBe(2);
  });

  describe.each([
    ["save", (path) => save(path, "earlier")],
    ["saveRecords", (path) => saveRecords(path, ["earlier"])],
  ])("an earlier %s does not undo a blocking one", (_, earlier) => {
    test.each(["realpath", "readlink", "open", "rename", "unlink"])("that comes just before its %s", async (call) => {
      const path = fileWith("a.yaml", "old");
      const original = asyncDisk[call];
      const spy = vi.spyOn(asyncDisk, call).mockImplementationOnce(async (...args) => {
        saveSync(path, "blocking");
        return original(...args);
      });
      await earlier(path);
      expect([spy.mock.calls.length > 0, loadSync(path), fs.readdirSync(dirname(path))]).toEqual([
        true,
        "blocking",
        ["a.yaml"],
      ]);
    });

    test("but a later one wins", async () => {
      const path = fileWith("a.yaml", "old");
      const first = earlier(path);
      saveSync(path, "blocking");
      await Promise.all([first, save(path, "later")]);
      expect(loadSync(path)).toBe("later");
    });
  });
});

describe.each([
  ["save", asyncDisk, save],
  ["saveSync", blockingDisk, async (path, value) => saveSync(path, value)],
])("a rename of %s that is refused", (_, disk, saving) => {
  const refusing = (code) => () => {
    throw systemError(code);
  };

  test("is tried again", async () => {
    const path = fileWith("a.json", "1");
    vi.spyOn(disk, "rename").mockImplementationOnce(refusing("EPERM")).mockImplementationOnce(refusing("EBUSY"));
    await saving(path, 2);
    expect(await load(path)).toBe(2);
  });

  test.each([
    ["EPERM", /^EPERM$/],
    ["EBUSY", /mount its folder$/],
  ])("for good with %s fails after about a second", async (code, message) => {
    const path = fileWith("a.json", "1");
    vi.spyOn(disk, "rename").mockImplementation(refusing(code));
    const sleep = vi.spyOn(disk, "sleep").mockReturnValue(undefined);
    expect(await rejection(saving(path, 2))).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(sleep.mock.calls.reduce((sum, [pause]) => sum + pause, 0)).toBe(1020);
    expect([await load(path), fs.readdirSync(dirname(path))]).toEqual([1, ["a.json"]]);
  });
});

test.each([
  [
    "rows",
    () => Array.from({ length: 40_000 }, (_, id) => ({ id, score: Math.sin(id), name: `row ${(id * 7919) % 1009}` })),
  ],
  ["one letter", () => "x".repeat(2 ** 21)],
])("a large gzip of %s is one member, and at most a hundredth larger", async (_, make) => {
  const [path, value] = [join(scratchFolder(), "a.msgpack.gz"), make()];
  await save(path, value);
  const [file, plain] = [fs.readFileSync(path), encode(value)];
  expect(plain.length).toBeGreaterThan(2 ** 20);
  expect([gunzipSync(file).equals(plain), inflateRawSync(file.subarray(10, -8)).equals(plain)]).toEqual([true, true]);
  expect(file.length).toBeLessThanOrEqual(gzipSync(plain).length * 1.01);
});
