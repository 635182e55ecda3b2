import { deserialize, serialize, t, valueSchema } from "bytefold";
import { canonical } from "bytefold/canonical";
import { lossless } from "bytefold/lossless";
import { describe, expect, test } from "vitest";
import { failure } from "../support/helpers.js";

const Anything = lossless();

describe("what walks a value as a tree stops at runaway repeats", () => {
  const Lists = t.array(t.lazy(() => Lists));
  let lists = [];
  for (let level = 0; level < 60; level++) lists = [lists, lists];
  let sets = new Set();
  for (let level = 0; level < 60; level++) sets = new Set([[sets], [sets, 1]]);
  const cyclic = {};
  for (let at = 0; at < 2000; at++) cyclic[`k${at}`] = cyclic;
  const issueOf = (type, value) => valueSchema(type)["~standard"].validate(value).issues?.[0].code;

  test("valueSchema", () => {
    expect([issueOf(Lists, lists), issueOf(t.any, sets)]).toEqual(["limit", "limit"]);
    expect(issueOf(t.record(t.record(t.record(t.object({})))), cyclic)).toBe("limit");
    expect(issueOf([t.int.optional()], new Array(2 ** 32 - 1))).toBe("limit");
    expect(issueOf(Anything, lists)).toBeUndefined();
  });

  test("canonical", () => {
    for (const [value, type] of [[lists], [lists, Anything], [[new Map([[1, lists]])]]])
      expect(failure(() => canonical(value, type)).code).toBe("limit");
    const texts = Array(1e5).fill(["a".repeat(1e5)]);
    expect(failure(() => canonical(texts, { limits: { maxBytes: 1e7 } })).option).toBe("limits.maxBytes");
  });

  test("but not at a large value with a part in common", () => {
    const common = Array(20).fill(1);
    const rows = Array.from({ length: 1e5 }, () => [common]);
    expect([issueOf([[[t.int]]], rows), canonical(rows) === JSON.stringify(rows)]).toEqual([undefined, true]);
  });
});

describe("getters that give shared objects are read in step with the input", () => {
  const Big = t.object({ items: [t.int] });
  const rowsOf = (count, type, wrap) => {
    class Row {
      #isShown = true;
      big = { items: [] };
      get shown() {
        return this.#isShown && wrap(this.big);
      }
    }
    const big = { items: Array(count).fill(1) };
    const Rows = [t.class(Row, { big: Big, shown: type }, { shared: true })];
    const tree = serialize(
      Array.from({ length: count }, () => Object.assign(new Row(), { big })),
      Rows,
    );
    return () => deserialize(tree, Rows);
  };

  test("a new list of them needs no walk", () => {
    const rows = rowsOf(10_000, [Big], (big) => [big])();
    expect(rows[9999].shown[0]).toBe(rows[0].big);
  });

  test("any other new value is walked, up to a bound", () => {
    const read = (count) => rowsOf(count, t.object({ big: Big }), (big) => ({ big }));
    expect(read(100)()).toHaveLength(100);
    expect(failure(read(10_000))).toMatchObject({ code: "limit", path: [expect.any(Number), "shown"] });
  });
});
