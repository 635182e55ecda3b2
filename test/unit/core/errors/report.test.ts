import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode, encode, fromTree, Model, t, toTree } from "bytefold";
import { load, loadRecords } from "bytefold/snapshot";
import { expect, test } from "vitest";
import { failure, hex, onBothPaths, rejection, scratchFolder, utf8 } from "../../../support/helpers.js";

onBothPaths("messages", ({ make }) => {
  test("name what stands where null was wanted", () => {
    expect(failure(() => make(t.null).deserialize([])).message).toBe("expected null, got array at $");
    expect(failure(() => make(t.null).encode({})).message).toBe("expected null, got object at $");
  });

  test("tell a class from its reloaded twin", () => {
    const model = () => class Cat extends Model({ lives: t.int }) {};
    const hooked = () =>
      class Cat {
        [toTree]() {
          return 1;
        }
        static [fromTree]() {
          return new Cat();
        }
      };
    for (const [type, Twin] of [
      [model(), model()],
      [t.union([model(), t.string]), model()],
      [hooked(), hooked()],
    ]) {
      expect(failure(() => make(type).encode(new Twin({ lives: 9 }))).message).toMatch(
        /got another class named Cat, .*reloaded/,
      );
    }
  });

  test("point to construct where an instance cannot be filled", () => {
    class Frozen {
      size = 0;
      constructor() {
        Object.freeze(this);
      }
    }
    class Private {
      #size;
      constructor(size) {
        this.#size = size;
      }
      get size() {
        return this.#size;
      }
      set size(size) {
        this.#size = size;
      }
    }
    for (const [Class, reason] of [
      [Frozen, "freezes"],
      [Private, "was bypassed"],
    ]) {
      const error = failure(() => make(t.class(Class, { size: t.int })).deserialize({ size: 1 }));
      expect(error).toMatchObject({ option: "construct", path: ["size"], cause: expect.any(TypeError) });
      expect(error.message).toMatch(new RegExp(`${reason}.*option "construct"`));
    }
  });
});

test("a position and the option that would help are fields", () => {
  expect(failure(() => decode(utf8('{\n "é😀": tru}'), { coding: "json" }))).toMatchObject({ line: 2, column: 9 });
  expect(failure(() => decode(utf8("a: 1\na: 2"), { coding: "yaml" }))).toMatchObject({ line: 2, column: 1 });
  expect(failure(() => decode(hex("92 01 c1")))).toMatchObject({ offset: 2 });
  expect(failure(() => decode(encode([[]]), { limits: { maxDepth: 1 } })).option).toBe("limits.maxDepth");
  expect(failure(() => encode([[]], { limits: { maxDepth: 1 } })).option).toBe("limits.maxDepth");
  expect(failure(() => decode(encode([1], { coding: "json+gzip" }))).option).toBe("coding");
  const bomb = encode("a".repeat(999), { coding: "json+gzip" });
  expect(failure(() => decode(bomb, { coding: "json+gzip", limits: { maxBytes: 99 } })).option).toBe("limits.maxBytes");
});

test("so are the file and the record, and the line is the file's", async () => {
  const file = join(scratchFolder(), "log.jsonl");
  writeFileSync(file, '{"a":1}\n\n{"a":}\n');
  const records = loadRecords(file);
  await records.next();
  expect(await rejection(records.next())).toMatchObject({
    file,
    record: 2,
    line: 3,
    column: 6,
    message: `${file}: record 2: invalid JSON at line 3, column 6: expected a value`,
  });
  expect(await rejection(load(file))).toMatchObject({
    file,
    line: 3,
    message: expect.stringMatching(/use loadRecords$/),
  });
});
