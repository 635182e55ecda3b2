import Ajv from "ajv/dist/2020.js";
import { codec, Model, t, toJsonSchema, valueSchema } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../support/helpers.js";

const paid = t.object({ cents: t.int });
const sent = t.object({
  id: t.bigint,
  at: t.date,
  note: t.string.nullable(),
  code: t.string,
  price: t.decimal,
  ratio: t.number,
  data: t.bytes,
});
const New = t.union({ paid, sent }, { tag: "kind" });
const Old = t.union({ paid }, { tag: "kind", others: "unknown" });
const event = {
  kind: "sent",
  id: 2n ** 64n - 1n,
  at: new Date(1_700_000_000_123),
  note: null,
  code: "007",
  price: "1.10",
  ratio: Number.NaN,
  data: Uint8Array.of(1, 2),
};
const unknown = (raw) => ({ kind: "unknown", raw });

everywhere("others", ({ make, read, roundTrip, written }) => {
  const Seconds = t.custom(t.int, {
    encode: (date) => Math.floor(date / 1000),
    decode: (time) => new Date(time * 1000),
  });
  test.each([
    [{}, {}],
    [{ layout: "array" }, {}],
    [{ shared: true }, {}],
    [{}, { omitNull: true, dates: "iso", coerce: true, unknownKeys: "reject", converters: [[Date, Seconds]] }],
  ])("an unknown member is passed on as it came, with %j and %j", (both, own) => {
    const bytes = make(New, both).encode(event);
    const old = make(Old, { ...both, ...own });
    expect(old.decode(bytes).kind).toBe("unknown");
    const again = old.encode(old.decode(bytes));
    expect(again).toEqual(bytes);
    expect(make(New, both).decode(again)).toEqual(event);
  });

  test("it holds all that was read, even if its tag is that very name", () => {
    const raws = [{ kind: "sent", id: 2n ** 63n }, { kind: "unknown" }];
    expect(read([Old], raws)).toStrictEqual(raws.map(unknown));
    expect(written([Old], raws.map(unknown))).toEqual(raws);
    expect(roundTrip(Old, { kind: "paid", cents: 1 })).toEqual({ kind: "paid", cents: 1 });
  });

  test("a damaged member, a missing tag and another kind of value are still errors", () => {
    const trees = [{ kind: "paid", cents: "1" }, { kind: "paid", $v: 2 }, { cents: 1 }, "sent", ["sent"]];
    const codes = trees.map((tree) => failure(() => read(Old, tree)).code);
    expect(codes).toEqual(["type", "version", "missing", "type", "type"]);
  });

  test("a member's own literals are not taken for the tag", () => {
    const a = t.object({ state: t.enum(["on"]), kind: t.literal("a") });
    const Only = t.union({ a }, { tag: "kind", others: "unknown" });
    expect(read(Only, { kind: "b", state: "on" })).toEqual(unknown({ kind: "b", state: "on" }));
    expect(failure(() => read(Only, { kind: "a", state: "off" })).path).toEqual(["state"]);
  });

  test("a misspelt tag is refused, and so is a raw that would not come back", () => {
    expect(failure(() => make(Old).encode({ kind: "piad", cents: 1 })).message).toMatch(/unknown tag at \$\.kind/);
    for (const raw of [{ kind: "paid", cents: 1 }, {}, "text", ["sent"], null, undefined])
      expect(failure(() => make(Old).encode(unknown(raw))).name).toBe("EncodeError");
  });

  test("beside a fallback, it takes the tags and leaves the rest", () => {
    const Both = t.union({ paid }, { tag: "kind", others: "unknown", fallback: t.any });
    const values = [unknown({ kind: "sent" }), "text", { kind: "paid", cents: 1 }];
    expect(roundTrip([Both], values)).toEqual(values);
    expect(failure(() => make(Both).encode({ kind: "piad" })).name).toBe("EncodeError");
  });

  test("it works beside classes, under modifiers and within another union", () => {
    class Cat extends Model({ lives: t.int }) {}
    const Pets = t.union({ cat: Cat }, { tag: "kind", others: "unknown" });
    const value = unknown({ kind: "dog" });
    expect(roundTrip([Pets.optional()], [new Cat({ lives: 1 }), value, undefined])).toStrictEqual([
      new Cat({ lives: 1 }),
      value,
      undefined,
    ]);
    for (const Outer of [
      t.union([Old.check(() => true), t.string]),
      t.union([Old, t.email, t.string], { match: "first" }),
    ])
      expect(roundTrip([Outer], [value, "text"])).toEqual([value, "text"]);
  });

  test("in a graph, it keeps its identity and the data that it refers to", () => {
    const Tag = t.object({ name: t.string });
    const holder = (events) => make(t.object({ events: [events], tag: Tag }), { shared: true });
    const tag = { name: "a" };
    const tagged = { kind: "tagged", tag };
    const current = holder(t.union({ tagged: t.object({ tag: Tag }) }, { tag: "kind" }));
    const old = holder(Old);
    const copy = current.decode(old.encode(old.decode(current.encode({ events: [tagged, tagged], tag }))));
    expect(copy).toEqual({ events: [tagged, tagged], tag });
    expect(copy.events[0]).toBe(copy.events[1]);
  });
});

test("an unknown member can be passed on in another format", () => {
  const value = codec(Old).decode(codec(New).encode({ ...event, ratio: 1 }));
  const json = codec(Old, { coding: "json" }).encode(value);
  expect(codec(New, { coding: "json" }).decode(json)).toEqual({ ...event, ratio: 1 });
  expect(valueSchema(Old)["~standard"].validate(unknown({ kind: "a" }))).toEqual({ value: unknown({ kind: "a" }) });
});

test.each([
  ["map", [{ kind: "sent", id: 1 }, { kind: "paid", cents: 1 }, { kind: "paid" }, {}, "sent"]],
  ["array", [["sent", 1], ["paid", 1], ["paid"], [], "sent"]],
])("JSON Schema takes other tags in %s layout, and no damaged member", (layout, trees) => {
  const accepts = new Ajv({ strictTuples: false }).compile(toJsonSchema(Old, { layout }));
  expect(trees.map((tree) => accepts(tree))).toEqual([true, true, false, false, false]);
});

test.each([
  [() => t.union({ paid }, { others: "paid" }), /no member has/],
  [() => t.union({ paid }, { tag: "raw", others: "unknown" }), /other than "raw"/],
  [() => t.union({ paid }, { others: true }), /takes a string/],
  [() => t.union([paid], { others: "unknown" }), /"others" names its members/],
  [() => t.union([Old, t.object({ legacy: t.int })]), /with "others", give the objects a shared literal field/],
  [() => t.union([Old, t.object({ legacy: t.int })], { match: "first" }), /with "others"/],
])("%s is a DefinitionError", (declare, message) => {
  expect(failure(declare)).toMatchObject({ name: "DefinitionError", message: expect.stringMatching(message) });
});
