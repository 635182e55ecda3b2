import Ajv from "ajv/dist/2020.js";
import { codec, DefinitionError, deserialize, Model, serialize, t, toJsonSchema, valueSchema } from "bytefold";
import { canonical } from "bytefold/canonical";
import { lossless } from "bytefold/lossless";
import { versions } from "bytefold/versions";
import { fromZod } from "bytefold/zod";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { everywhere, failure, onBothPaths, textReader } from "../../support/helpers.js";

const V1 = t.object({ name: t.string, at: t.date });
const V2 = t.object({ names: t.array(t.string).min(1), at: t.date });
class V3 extends Model({ names: [t.string], since: t.date, id: t.bigint.default(2n ** 63n) }) {}
const split = {
  up: ({ name, at }) => ({ names: name.split(" "), at }),
  down: ({ names, at }) => ({ name: names.join(" "), at }),
};
const Two = versions(V1).next(V2, split);
const Three = Two.next(V3, {
  up: ({ names, at }) => ({ names, since: at }),
  down: ({ names, since }) => ({ names, at: since }),
});
const at = new Date(5);
const [one, two] = [
  { name: "Ada L", at },
  { names: ["Ada", "L"], at },
];
const three = new V3({ names: two.names, since: at });
const same = { up: (value) => value, down: (value) => value };

everywhere("a chain", ({ make, read, written, roundTrip }) => {
  test("reads every version, and gives the newest with its class", () => {
    const payloads = [make(V1).encode(one), make(Two).encode(two), make(Three).encode(three)];
    for (const bytes of payloads) expect(make(Three).decode(bytes)).toStrictEqual(three);
    expect(read(Two, { ...one, $v: 1 })).toStrictEqual(two);
    expect(read(Two, { ...two, $v: 2 })).toStrictEqual(two);
  });

  test("writes each version as code of that time does", () => {
    expect(written(Three, three).$v).toBe(3);
    expect(make(Three.writing(3)).encode(three)).toEqual(make(Three).encode(three));
    expect(make(Three.writing(2)).encode(three)).toEqual(make(Two).encode(two));
    expect(make(Three.writing(1)).encode(three)).toEqual(make(V1).encode(one));
    expect(make(Three.writing(1)).decode(make(Three).encode(three))).toStrictEqual(three);
  });

  test("shares its bytes with version and migrations", () => {
    const migrations = { 1: ({ name, at }) => ({ names: name.split(" "), at }) };
    const Migrated = t.object({ names: [t.string], at: t.date }, { version: 2, migrations });
    expect(make(Two).encode(two)).toEqual(make(Migrated).encode(two));
    expect(make(Migrated).decode(make(Two.writing(1)).encode(two))).toStrictEqual(two);

    const Counted = versions(Migrated).next(t.object({ count: t.int }), {
      up: ({ names }) => ({ count: names.length }),
      down: () => two,
    });
    expect([read(Counted, one), read(Counted, { $v: 2, ...two })]).toEqual([{ count: 2 }, { count: 2 }]);
    expect(written(Counted, { count: 1 })).toEqual({ $v: 3, count: 1 });
    expect(make(Counted.writing(2)).encode({ count: 2 })).toEqual(make(Migrated).encode(two));
    expect(failure(() => Counted.writing(1))).toBeInstanceOf(DefinitionError);
  });

  test("refuses a version that it does not have", () => {
    expect(failure(() => read(Two, { $v: 3, ...two }))).toMatchObject({ code: "version", path: [] });
    expect(failure(() => read(Two, { $v: "1", ...one })).code).toBe("version");
    const Later = versions(t.object({}, { version: 4 })).next(t.object({}), same);
    expect(failure(() => read(Later, {})).code).toBe("version");
  });

  test("is a field, an item, or its own part", () => {
    const Team = t.object({ lead: Two.writing(1).optional(), all: [Two.nullable()] });
    expect(roundTrip(Team, { lead: two, all: [two, null] })).toStrictEqual({ lead: two, all: [two, null] });
    const down = vi.fn(({ parts }) => ({ kids: parts }));
    const Tree = versions(t.object({ kids: [t.lazy(() => Old)] })).next(t.object({ parts: [t.lazy(() => Old)] }), {
      up: ({ kids }) => ({ parts: kids }),
      down,
    });
    const Old = Tree.writing(1);
    const deep = { parts: [{ parts: [{ parts: [] }] }] };
    expect(written(Old, deep)).toEqual({ kids: [{ kids: [{ kids: [] }] }] });
    expect(down).toHaveBeenCalledTimes(3);
    expect(roundTrip(Old, deep)).toEqual(deep);
    deep.parts.push(deep);
    expect(failure(() => make(Old).encode(deep)).code).toBe("cycle");
  });

  test("is a member of a tagged union", () => {
    const events = (user) => t.union({ user, ping: t.object({}) }, { tag: "kind" });
    const old = make(events(V1)).encode({ kind: "user", ...one });
    expect(make(events(Two)).decode(old)).toStrictEqual({ kind: "user", ...two });
    expect(make(events(Three)).decode(old)).toStrictEqual(three);
    expect(make(events(Two.writing(1))).encode({ kind: "user", ...two })).toEqual(old);
    expect(make(events(Three.writing(1))).encode(three)).toEqual(old);
    expect(roundTrip(events(Two), { kind: "user", ...two })).toStrictEqual({ kind: "user", ...two });

    const kind = t.literal("a");
    const Listed = versions(t.object({ kind, n: t.int })).next(t.object({ kind, m: t.int }), {
      up: ({ kind, n }) => ({ kind, m: n }),
    });
    expect(read(t.union([Listed, t.object({ kind: t.literal("b") })]), { kind: "a", n: 1 })).toEqual({
      kind: "a",
      m: 1,
    });
  });

  test("takes Zod's objects, with their refinements", () => {
    const Old = fromZod(z.object({ n: z.int() }).refine(({ n }) => n > 0, "too small"));
    const New = fromZod(z.object({ m: z.int() }).refine(({ m }) => m < 9, "too large"));
    const Chain = versions(Old).next(New, { up: ({ n }) => ({ m: n }), down: ({ m }) => ({ n: m }) });
    expect(roundTrip(Chain.writing(1), { m: 1 })).toEqual({ m: 1 });
    expect(failure(() => read(Chain, { n: 0 })).message).toBe("version 1: too small at $");
    expect(failure(() => read(Chain, { n: 9 })).message).toBe("too large at $");
    expect(failure(() => make(Chain.writing(1)).encode({ m: 9 })).message).toBe("too large at $");
  });

  test("gives each version the options of the call", () => {
    const Chain = versions(t.object({ userName: t.string })).next(t.object({ fullName: t.string }), {
      up: ({ userName }) => ({ fullName: userName }),
    });
    const options = { naming: "snake_case", unknownKeys: "reject" };
    expect(read(Chain, { user_name: "A" }, options)).toEqual({ fullName: "A" });
    expect(failure(() => read(Chain, { user_name: "A", full_name: "A" }, options)).code).toBe("unknown_key");
  });

  test("an error in an old version has its path and number", () => {
    const error = failure(() =>
      read(t.object({ users: [Three] }), {
        users: [
          { name: [], at },
          { $v: 2, at },
        ],
      }),
    );
    expect(error.issues).toEqual([
      { code: "type", path: ["users", 0, "name"], message: "version 1: expected string, got array" },
      { code: "missing", path: ["users", 1, "names"], message: "version 2: missing required field" },
    ]);
  });

  test("what up or down throws has the path and the cause", () => {
    const cause = new Error("no");
    const fail = () => {
      throw cause;
    };
    const Failing = [versions(V1).next(V2, { up: fail, down: fail }).writing(1)];
    expect(failure(() => read(Failing, [one]))).toMatchObject({
      name: "DecodeError",
      message: "up from version 1 failed: no at $[0]",
      cause,
    });
    expect(failure(() => make(Failing).encode([two]))).toMatchObject({
      name: "EncodeError",
      message: "down to version 1 failed: no at $[0]",
      cause,
    });
  });

  test("what up and down take and give is checked", () => {
    const down = vi.fn(() => ({ name: 1, at }));
    const Wrong = versions(V1).next(V2, { up: () => ({ names: [], at }), down });
    expect(failure(() => read([Wrong], [one]))).toMatchObject({
      code: "constraint",
      message: "version 2, as up gave it: expected a length of at least 1 at $[0].names",
    });
    expect(failure(() => make(Wrong.writing(1)).encode({ names: [1], at })).path).toEqual(["names", 0]);
    expect(down).not.toHaveBeenCalled();
    expect(failure(() => make(Wrong.writing(1)).encode(two)).message).toBe(
      "version 1, as down gave it: expected string, got number at $.name",
    );
    const Between = Two.next(V2, { ...same, down: () => undefined }).writing(1);
    expect(failure(() => make(Between).encode(two)).message).toMatch(/^version 2, as down gave it: expected object/);
  });

  test("up's result loses what the type lacks, and down cannot change the caller's value", () => {
    const Chain = versions(V1).next(V2, {
      up: (old) => ({ ...old, names: [old.name] }),
      down: ({ names, at }) => ({ name: names.pop(), at }),
    });
    const value = { names: ["Ada"], at };
    expect(roundTrip(Chain.writing(1), value)).toStrictEqual({ names: ["Ada"], at });
    expect(value.names).toEqual(["Ada"]);
  });

  test("may hold shared and lossless parts, which keep their identity", () => {
    const Tag = t.object({ name: t.string }, { shared: true });
    const Chain = versions(t.object({ tag: Tag, data: lossless() })).next(t.object({ tags: [Tag], data: lossless() }), {
      up: ({ tag, data }) => ({ tags: [tag], data }),
      down: ({ tags, data }) => ({ tag: tags[0], data }),
    });
    const [tag, set] = [{ name: "a" }, new Set([1n])];
    const value = { post: { tags: [tag], data: [set, set] }, tag };
    const copy = roundTrip(t.object({ post: Chain.writing(1), tag: Tag }), value);
    expect(copy).toEqual(value);
    expect([copy.post.tags[0] === copy.tag, copy.post.data[0] === copy.post.data[1]]).toEqual([true, true]);
  });

  test("leaves a value to a later member that would keep more of it", () => {
    const Either = t.union([Two.writing(1), t.extend(V2, { age: t.int.optional() })], { match: "first" });
    expect(roundTrip(Either, { ...two, age: 1 })).toEqual({ ...two, age: 1 });
  });
});

onBothPaths("a chain", ({ make }) => {
  test("reads a YAML scalar by the type of its own version", () => {
    const Zip = versions(t.object({ zip: t.string })).next(t.object({ code: t.string }), {
      up: ({ zip }) => ({ code: `DE-${zip}` }),
    });
    expect(textReader(make)("zip: 01234", Zip)).toEqual({ code: "DE-01234" });
  });
});

test("a subclass may be the next version of a class that has a version", () => {
  class Old extends Model({ n: t.int }, { version: 2, migrations: { 1: () => ({ n: 1 }) } }) {}
  class New extends Old {}
  const Chain = versions(Old).next(New, { up: ({ n }) => new New({ n: n + 1 }) });
  expect(deserialize({}, Chain)).toStrictEqual(new New({ n: 2 }));
  expect(serialize(new New({ n: 1 }), Chain)).toEqual({ $v: 3, n: 1 });
});

test("a value that is only checked or copied does not go through down", () => {
  const Lossy = Three.writing(1);
  const value = new V3({ names: ["a b"], since: at, id: 1n });
  expect(valueSchema(Lossy)["~standard"].validate(value)).toEqual({ value });
  expect(deserialize({}, t.object({ user: Lossy.default(value) }))).toEqual({ user: value });
  expect(canonical(value, Lossy)).toBe(canonical({ name: "a b", at }, V1));
});

test("JSON Schema describes the version that is written", () => {
  expect(toJsonSchema(Two.writing(1))).toEqual(toJsonSchema(V1));
  const accepts = new Ajv({ validateFormats: false }).compile(toJsonSchema(Two));
  expect([serialize(two, Two), serialize(two, V2), serialize(one, V1)].map((tree) => accepts(tree))).toEqual([
    true,
    false,
    false,
  ]);
});

test("a chain that has dropped its earlier versions reads and writes only its last", () => {
  const Last = versions(t.object({ n: t.int }, { version: 2 }));
  expect([serialize({ n: 1 }, Last.writing(2)), deserialize({ $v: 2, n: 1 }, Last)]).toEqual([
    { $v: 2, n: 1 },
    { n: 1 },
  ]);
  expect(failure(() => deserialize({ n: 1 }, Last)).code).toBe("version");
});

test("writing gives the same type each time, and a chain of one is its type", () => {
  expect(Two.writing(1)).toBe(Two.writing(1));
  expect(serialize(one, versions(V1).writing(1))).toEqual(serialize(one, V1));
});

test.each([
  [() => Two.writing(3), /types are 1, 2/],
  [() => Two.writing("1"), /number of a version/],
  [() => Two.next(V2, { up: same.up }).next(V2, same).writing(1), /version 3 has no down/],
  [() => Two.next(V2), /takes a type and { up }/],
  [() => Two.next(V2, { ...same, dwon: same.up }), /unknown option "dwon"/],
  [() => Two.next(t.object({}, { layout: "array" }), same), /map layout/],
  [() => codec(Two, { layout: "array" }), /map layout/],
  [() => codec(Two, { shared: true }), /cannot be shared/],
  [() => Two.next(t.object({}, { version: 5 }), same), /version 3 of the chain states that it is 5/],
  [() => Two.next(V2.optional(), same), /on the chain/],
  [
    () => versions(V1).next(t.object({}, { version: 2, migrations: { 1: same.up } }), same),
    /version 2 of the chain has migrations/,
  ],
  [() => t.extend(Two.writing(1), { age: t.int }), /t.extend takes no chain; use it on each version/],
  [() => t.pick(Two, ["at"]), /t.pick takes no chain/],
  [() => t.omit(Three, ["id"]), /t.omit takes no chain/],
  [() => t.partial(Two.describe("a user")), /t.partial takes no chain/],
  [() => versions(Two), /next\(\)/],
  [() => versions(t.string), /object type/],
  [() => versions(z.object({})), /fromZod/],
  [() => deserialize({}, versions(t.object({})).next(V2, { up: async () => two })), /promise/],
])("%s is a DefinitionError", (declare, message) => {
  expect(failure(declare)).toMatchObject({ name: "DefinitionError", message: expect.stringMatching(message) });
});
