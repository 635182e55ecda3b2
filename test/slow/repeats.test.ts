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

  test("bytes count by their length", () => {
    const [bytes, floats] = [Array(1000).fill(new Uint8Array(1e5)), Array(1000).fill(new Float64Array(1e5))];
    const issues = [issueOf([t.bytes], bytes), issueOf(t.any, bytes), issueOf([t.typedArray(Float64Array)], floats)];
    expect([...issues, failure(() => canonical(bytes, Anything)).code]).toEqual(Array(4).fill("limit"));
    const Numbers = t.custom([t.int], { encode: (array) => [...array], decode: (list) => Int32Array.from(list) });
    const none = [];
    expect(issueOf(t.tuple([Numbers, [t.int], [t.int]]), [new Int32Array(11e5), none, none])).toBeUndefined();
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

  test.each([
    ["list", [Big], (big) => [big]],
    ["Set", t.set(Big), (big) => new Set([big])],
    ["Map", t.map(t.int, Big), (big) => new Map([[1, big]])],
    ["object", t.object({ big: Big }), (big) => ({ big })],
  ])("a new %s of them needs no walk", (_, type, wrap) => {
    const rows = rowsOf(10_000, type, wrap)();
    expect([rows.length, rows[9999].big === rows[0].big]).toEqual([10_000, true]);
  });

  test("a large untyped value with no repeats is within the bound", () => {
    class Data {
      #isShown = true;
      items = [];
      get copy() {
        return this.#isShown && [this.items.map(String)];
      }
    }
    const type = t.class(Data, { items: t.any, copy: t.any }, { shared: true });
    const data = Object.assign(new Data(), { items: Array(6e5).fill(1) });
    expect(deserialize(serialize(data, type), type).items).toHaveLength(6e5);
  });

  test("any other new value is walked, up to a bound", () => {
    const read = (count) => rowsOf(count, [[Big]], (big) => [[big]]);
    expect(read(100)()).toHaveLength(100);
    expect(failure(read(10_000))).toMatchObject({ code: "limit", path: [expect.any(Number), "shown"] });
  });
});
