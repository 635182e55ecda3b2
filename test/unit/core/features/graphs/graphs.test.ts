import Ajv from "ajv";
import { decode, deserialize, encode, Model, serialize, t, toJsonSchema, valueSchema } from "bytefold";
import { breakingChanges, shapeOf } from "bytefold/compatibility";
import { lossless } from "bytefold/lossless";
import { fromZod } from "bytefold/zod";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { shownGraph } from "../../../../support/graphs.js";
import { codingOf, everywhere, failure } from "../../../../support/helpers.js";

const shared = { shared: true };
const Person = t.object({ name: t.string, friends: [t.lazy(() => Person)] });
const person = (name, ...friends) => ({ name, friends });
function friends() {
  const ada = person("Ada");
  ada.friends.push(person("Bo", ada));
  return ada;
}

class Post extends Model({ postTitle: t.string, tags: t.set(t.lazy(() => Tag)) }, { naming: "snake_case" }) {}
class Tag extends Model({ tagName: t.string, posts: t.map(t.int, Post) }) {}

class Frozen {
  constructor(parents) {
    this.parents = parents;
    this.height = Math.max(0, ...parents.map(({ height }) => height + 1));
    Object.freeze(this);
  }
}
const FrozenType = t.class(
  Frozen,
  { parents: [t.lazy(() => FrozenType)] },
  { construct: ({ parents }) => new Frozen(parents) },
);

const reversed = (tree) =>
  Array.isArray(tree)
    ? tree.map(reversed)
    : tree?.constructor === Object
      ? Object.fromEntries(
          Object.entries(tree)
            .map(([key, part]) => [key, reversed(part)])
            .reverse(),
        )
      : tree;

everywhere("shared", ({ make, read, roundTrip, written }) => {
  test("gives an id only to what is referred to", () => {
    const tree = written(Person, friends(), shared);
    expect(JSON.stringify(tree)).toBe('{"$id":"1","name":"Ada","friends":[{"name":"Bo","friends":[{"$ref":"1"}]}]}');
    expect(shownGraph(read(Person, tree, shared))).toBe(shownGraph(friends()));
  });

  test("keeps drawn graphs of objects, classes, unions, records and untyped parts, in any order of keys", () => {
    const Link = t.lazy(() => Any);
    class Cat extends Model({ toLeft: Link.optional(), all: t.set(Link) }, { naming: "snake_case" }) {}
    const Box = t.object({ cat: t.class(Cat).optional(), byName: t.record(Link), loose: t.any.optional() });
    const Any = t.union({ cat: Cat, box: Box });
    const graphs = fc
      .array(fc.tuple(fc.boolean(), fc.array(fc.nat(), { maxLength: 4 })), { minLength: 1, maxLength: 9 })
      .map((sketch) => {
        const loose = { $ref: "data", list: [] };
        loose.list.push(loose);
        const nodes = sketch.map(([isCat]) =>
          isCat ? new Cat({ toLeft: undefined, all: new Set() }) : { type: "box" },
        );
        sketch.forEach(([isCat, picks], at) => {
          const targets = picks.map((pick) => nodes[pick % nodes.length]);
          const cat = targets.find((target) => target instanceof Cat);
          const byName = Object.fromEntries(
            targets.map((target, index) => [["$id", "a", "$$ref", "$values"][index], target]),
          );
          Object.assign(
            nodes[at],
            isCat ? { all: new Set(targets) } : { ...(cat && { cat }), byName, ...(picks[0] % 2 && { loose }) },
          );
        });
        return nodes;
      });
    const { encode, decode } = make([Any], shared);
    const property = fc.property(graphs, (nodes) => {
      expect(shownGraph(decode(encode(nodes)))).toBe(shownGraph(nodes));
      expect(read([Any], reversed(serialize(nodes, [Any], shared)), shared)).toEqual(nodes);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("as an option of a type, holds throughout the call, and leaves other types alone", () => {
    class Node extends Model({ n: t.int }, shared) {}
    const [node, plain] = [new Node({ n: 1 }), { $ref: "1" }];
    const type = t.object({ nodes: [Node], plain: [t.record(t.string)] });
    const copy = roundTrip(type, { nodes: [node, node], plain: [plain, plain] });
    expect([copy.nodes[0] === copy.nodes[1], copy.plain[0] === copy.plain[1], copy.plain[0]]).toEqual([
      true,
      false,
      plain,
    ]);
  });

  test("fits a dense graph within the default depth", () => {
    const tags = Array.from({ length: 500 }, (_, at) => new Tag({ tagName: `t${at}`, posts: new Map() }));
    const posts = tags.map(
      (_, at) =>
        new Post({ postTitle: `p${at}`, tags: new Set([1, 2, 97].map((step) => tags[(at * step + 1) % 500])) }),
    );
    for (const [at, post] of posts.entries()) for (const tag of post.tags) tag.posts.set(at, post);
    expect(shownGraph(roundTrip(Post, posts[0], shared))).toBe(shownGraph(posts[0]));
  });

  test("builds what a construct function or a conversion needs first, however long the chain", () => {
    const commits = [new Frozen([])];
    while (commits.length < 3000) commits.unshift(new Frozen([commits[0], commits[0]]));
    const copy = roundTrip([FrozenType], commits, shared);
    expect([copy[0].height, copy[0].parents[1] === copy[1]]).toEqual([2999, true]);

    class Wrapped {
      constructor(inner) {
        this.inner = inner;
        this.count = inner.friends[0].friends.length;
      }
    }
    const Wrapper = t.custom(t.object({ inner: Person }), {
      encode: ({ inner }) => ({ inner }),
      decode: ({ inner }) => new Wrapped(inner),
    });
    const wrapped = new Wrapped(friends());
    const [one, other] = roundTrip([Wrapper], [wrapped, wrapped], shared);
    expect([one === other, one.count]).toEqual([true, 1]);
  });

  test("lets checks see the finished graph", () => {
    const isMutual = (one) => one.friends.every((friend) => friend.friends.includes(one));
    const Mutual = t.object({ name: t.string, friends: [t.lazy(() => Mutual)] }).check(isMutual, "is one-sided");
    expect(roundTrip(Mutual, friends(), shared).friends[0].name).toBe("Bo");
    const tree = {
      $id: "1",
      name: "Ada",
      friends: [{ $id: "2", name: "Bo", friends: [{ $ref: "1" }, { name: "Cy", friends: [] }] }],
    };
    expect(failure(() => read(Mutual, tree, shared)).message).toBe("is one-sided at $.friends[0]");
  });

  test("reports a fault at its path, and a value that another member would read", () => {
    const ada = friends();
    ada.friends[0].name = 1;
    expect(failure(() => make(Person, shared).encode(ada)).path).toEqual(["friends", 0, "name"]);
    const Keyed = t.union([
      t.object({ a: t.int }, { rest: t.int }),
      t.object({ b: t.int }, { naming: (name) => `${name}!` }),
    ]);
    expect(failure(() => make([Keyed], shared).encode([{ a: 1, "b!": 1 }])).path).toEqual([0]);
  });
});

test("what .NET writes is read, with its lists and a reference before its object", () => {
  const Team = t.object({ boss: Person, all: t.set(Person), byName: t.map(t.string, Person), again: [Person] });
  const tree = {
    $id: "1",
    boss: { $ref: "3" },
    all: { $id: "2", $values: [{ $id: "3", name: "Ada", friends: { $id: "4", $values: [{ $ref: "3" }] } }] },
    byName: { $id: "5", ada: { $ref: "3" } },
    again: { $id: "6", $values: [] },
  };
  const { boss, all, byName } = deserialize(tree, Team, { ...shared, unknownKeys: "reject" });
  expect([...all, ...byName.values(), ...boss.friends].map((one) => one === boss)).toEqual([true, true, true]);
  const ada = deserialize(
    { name: "Ada", friends: { $id: "1", $values: [{ name: "Bo", friends: { $ref: "1" } }] } },
    Person,
    shared,
  );
  expect(ada.friends[0].friends).toBe(ada.friends);
});

test.each([
  [{ cat: { $ref: "9" } }, "the reference is to an id that no object has at $.cat"],
  [{ cat: { $id: "1", name: "a" }, dog: { $ref: "1" } }, "the reference is to an object of another type at $.dog"],
  [{ cat: { $ref: "1" }, dog: { $id: "1", name: "a" } }, "the reference is to an object of another type at $.cat"],
  [
    { cat: { $id: "1", name: "a" }, either: { $ref: "1" } },
    "the reference is to an object of another type at $.either",
  ],
  [{ $id: "1", names: { $ref: "1" } }, "the reference is to an object of another type at $.names"],
  [{ loose: { $id: "1", name: 5 }, cat: { $ref: "1" } }, /expected string, got number/],
  [{ cat: { $id: "1", name: "a" }, dog: { $id: "1", name: "b" } }, /another object has the same id at \$\.dog/],
  [{ $id: "1", loose: { $ref: "1", more: 1 } }, /a reference has no key but/],
])("a faulty reference is refused: %#", (tree, message) => {
  const [Cat, Dog] = [t.object({ name: t.string }), t.object({ name: t.string })];
  const type = t.partial(
    t.object({ cat: Cat, dog: Dog, either: t.union([Dog, t.int]), names: [t.string], loose: t.any }),
  );
  expect(failure(() => deserialize(tree, type, shared)).message).toMatch(message);
});

test("a cycle through a construct function or a conversion is refused both ways, and so is array layout", () => {
  const Own = t.custom(t.object({ next: t.lazy(() => Own) }), {
    encode: ({ next }) => ({ next }),
    decode: (wire) => ({ ...wire }),
  });
  const own = {};
  own.next = own;
  const loop = Object.assign(Object.create(Frozen.prototype), { parents: [] });
  loop.parents.push(loop);
  for (const work of [
    () => serialize(own, Own, shared),
    () => serialize(loop, FrozenType, shared),
    () => deserialize({ $id: "1", next: { $ref: "1" } }, Own, shared),
    () => deserialize({ $id: "1", parents: [{ $ref: "1" }] }, FrozenType, shared),
  ])
    expect(failure(work)).toMatchObject({ code: "cycle", message: expect.stringMatching(/conversion or a construct/) });
  expect(failure(() => serialize(friends(), Person, { ...shared, layout: "array" })).message).toMatch(/array layout/);
  expect(failure(() => serialize({}, t.object({ $id: t.string }, shared))).message).toMatch(/taken by the references/);
});

test("a migration sees its object without the id, and a dropped field still gives its objects", () => {
  const seen = [];
  const migrations = { 1: ({ name, friends, ...others }) => seen.push(others) && { title: name, pals: friends } };
  const Renamed = t.object({ title: t.string, pals: [t.lazy(() => Renamed)] }, { ...shared, version: 2, migrations });
  const ada = deserialize(serialize(friends(), Person, shared), Renamed);
  expect([ada.title, ada.pals[0].pals[0] === ada, Object.assign({}, ...seen)]).toEqual(["Ada", true, {}]);

  const bo = person("Bo");
  const tree = serialize({ gone: bo, kept: [bo, bo] }, t.object({ gone: Person, kept: [Person] }), shared);
  for (const unknownKeys of ["ignore", "keep"]) {
    const { kept } = deserialize(tree, t.object({ kept: [Person] }), { ...shared, unknownKeys });
    expect([kept[0], kept[0] === kept[1]]).toEqual([bo, true]);
  }
});

test("references that would expand to billions are not followed twice, by checks or for a default", () => {
  let tree = { $id: "0", name: "", friends: [] };
  for (let level = 1; level <= 60; level++)
    tree = { $id: `${level}`, name: "", friends: [tree, { $ref: `${level - 1}` }] };
  let checks = 0;
  const Counted = t.object({ name: t.string, friends: [t.lazy(() => Counted)] }).check(() => ++checks > 0);
  const value = deserialize(tree, Counted, shared);
  expect(checks).toBeLessThan(3 * 61);
  expect(JSON.stringify(serialize(value, Person, shared)).length).toBeLessThan(5000);

  const Schema = z.object({
    name: z.string(),
    get friends() {
      return z.array(Schema).max(1).default([]);
    },
  });
  expect(failure(() => deserialize(tree, fromZod(Schema), shared)).code).toBe("constraint");
  const { top } = deserialize({}, t.object({ top: Person.default(value) }), shared);
  expect([top === value, top.friends[0] === top.friends[1]]).toEqual([false, true]);
});

test("with no type, and through valueSchema, cycles are kept too", () => {
  expect(shownGraph(deserialize(serialize(friends(), shared), shared))).toBe(shownGraph(friends()));
  const Shared = t.object({ name: t.string, friends: [t.lazy(() => Shared)] }, shared);
  expect(shownGraph(valueSchema(Shared)["~standard"].validate(friends()).value)).toBe(shownGraph(friends()));
});

test("JSON Schema takes ids and references", () => {
  const options = { ...shared, unknownKeys: "reject" };
  const accepts = new Ajv({ strict: false }).compile(toJsonSchema(Person, { ...options, target: "draft-07" }));
  expect([serialize(friends(), Person, options), { $ref: 1 }, { $id: "1" }].map((tree) => accepts(tree))).toEqual([
    true,
    false,
    false,
  ]);
});

test("breakingChanges knows references and lossless values", () => {
  const messages = (writer, reader) =>
    breakingChanges(writer, reader).map(({ path, message }) => `${path}: ${message}`);
  const Shared = shapeOf(Person, shared);
  expect([messages(Shared, Shared), messages(Person, Shared), messages(Shared, shapeOf(t.any, shared))]).toEqual([
    [],
    [],
    [],
  ]);
  for (const reader of [Person, t.any]) expect(messages(Shared, reader)[0]).toMatch(/the reader is not shared/);
  const pair = (b) => shapeOf(t.object({ a: Person, b }), shared);
  expect(messages(pair(Person), pair(t.object({ name: t.string })))).toEqual([
    expect.stringMatching(/^b: .*as another type/),
  ]);

  const [Few, Many] = [lossless({ types: { Post } }), lossless({ types: { Post, Tag } })];
  expect([messages(Few, Many), messages(Many, Many)]).toEqual([[], []]);
  expect(messages(Many, Few)).toEqual([expect.stringMatching(/^Tag: the reader does not list/)]);
  expect(messages(Few, t.any)).toEqual([expect.stringMatching(/knows none of its marks/)]);
});

test("a reference brings no object that laxer options have let in", () => {
  const User = t.object({ age: t.int.min(0) });
  for (const options of [
    { validate: false },
    { unknownKeys: "keep" },
    { missing: "skip" },
    { converters: [[t.int, t.number]] },
  ]) {
    const type = t.object({ lax: t.object({ user: User }, options), user: User });
    const tree = { lax: { user: { $id: "1", age: 1 } }, user: { $ref: "1" } };
    expect(failure(() => deserialize(tree, type, shared)).message).toMatch(/another type at \$\.user/);
    const user = { age: 1 };
    expect(deserialize(serialize({ lax: { user }, user }, type, shared), type, shared).user).toEqual(user);
  }
});

test("an instance in an untyped place is written whole there", () => {
  class Named extends Model({ firstName: t.string }, shared) {}
  const named = new Named({ firstName: "a" });
  const type = t.object({ before: t.any, typed: t.object({ named: Named }, { naming: "snake_case" }), after: t.any });
  for (const options of [{}, shared])
    expect(
      deserialize(serialize({ before: named, typed: { named }, after: named }, type, options), type, options),
    ).toStrictEqual({
      before: { firstName: "a" },
      typed: { named },
      after: { firstName: "a" },
    });
});

test("a member that is not shared cannot forge a reference", () => {
  const type = t.union([t.object({ kind: t.literal("a") }, shared), t.object({ $ref: t.string })]);
  expect(failure(() => serialize({ $ref: "1" }, type)).message).toMatch(/read back as a reference/);
});

test("a migration may return an object twice, but not two with one id", () => {
  const Part = t.object({ n: t.int });
  const typeWith = (make) =>
    t.object({ a: Part, b: Part }, { ...shared, version: 2, migrations: { 1: ({ a }) => ({ a, b: make(a) }) } });
  const tree = { a: { $id: "1", n: 1 } };
  const { a, b } = deserialize(
    tree,
    typeWith((part) => part),
  );
  expect(a).toBe(b);
  expect(
    failure(() =>
      deserialize(
        tree,
        typeWith((part) => ({ ...part, n: 5 })),
      ),
    ).message,
  ).toMatch(/the same id/);
});

test("Zod's copies of a schema, and records of one type, are one type", () => {
  const Worker = z.object({
    get boss() {
      return Worker.describe("the boss").refine(() => true);
    },
  });
  const worker = {};
  worker.boss = worker;
  expect(serialize(worker, fromZod(Worker), shared)).toEqual({ $id: "1", boss: { $ref: "1" } });
  const { a, b } = deserialize(
    { a: { $id: "1" }, b: { $ref: "1" } },
    t.object({ a: t.record(t.int), b: t.record(t.int) }),
    shared,
  );
  expect(a).toBe(b);
  expect(breakingChanges(t.record(t.int), shapeOf(t.record(t.int), shared))[0].message).toMatch(/for a reference/);
});

test("a getter on a cycle is compared once the graph is finished", () => {
  class Friend {
    prefix = "@";
    name = "";
    friend = null;
    get handle() {
      return this.prefix + this.friend?.name;
    }
  }
  const type = t.class(Friend, { name: t.string, friend: t.lazy(() => type), handle: t.string }, { shared: true });
  const treeWith = (handle) => ({
    $id: "1",
    name: "a",
    friend: { name: "b", friend: { $ref: "1" }, handle },
    handle: "@b",
  });
  expect(deserialize(treeWith("@a"), type).friend.handle).toBe("@a");
  expect(failure(() => deserialize(treeWith("#a"), type)).path).toEqual(["friend", "handle"]);
});

test("what .NET writes is read where only a class is shared, and where its lists are declared in several ways", () => {
  class Author extends Model({ posts: [t.lazy(() => Article)], drafts: t.set(t.lazy(() => Article)) }, shared) {}
  class Article extends Model({ related: [t.lazy(() => Article)], authors: [Author] }) {}
  const article = { $id: "4", related: { $ref: "3" }, authors: { $ref: "1" } };
  const author = { $id: "2", posts: { $id: "3", $values: [article] }, drafts: { $ref: "3" } };
  const [ada] = deserialize({ $id: "1", $values: [author] }, [Author]);
  const [post] = ada.posts;
  expect([post.related === ada.posts, ada.drafts.has(post), post.authors[0] === ada]).toEqual([true, true, true]);
});

describe.each(["json", "msgpack", "cbor"])("a chain that is deeper than the stack, in %s", (format) => {
  const options = { ...shared, coding: codingOf(format), limits: { maxDepth: 1e6, maxValues: 1e7 } };
  const chain = (link, first, length = 6000) => Array.from({ length }).reduce((next, _, at) => link(next, at), first);
  const Next = t.lazy(() => Link).optional();
  class Link extends Model({ next: Next, back: Next, all: t.set(Next).optional(), n: t.int.min(0).optional() }) {}
  const doubly = (make) => chain((next) => Object.assign(next, { back: make({ next }) }).back, make({}));
  const author = {};
  const Revision = t.object(
    { by: t.object({}, shared), previous: t.lazy(() => Revision).optional() },
    { shared: false },
  );
  const Anything = lossless({ types: { Link } });
  test.each([
    ["of instances", Link, () => chain((next, n) => new Link({ next, n }))],
    ["that is linked both ways", Link, () => doubly((fields) => new Link(fields))],
    ["through Sets", Link, () => chain((next) => new Link({ all: new Set([next]) }), new Link())],
    ["through a construct function", FrozenType, () => chain((next) => new Frozen([next]), new Frozen([]))],
    [
      "that is not shared itself",
      Revision,
      () => chain((previous) => ({ by: author, previous }), { by: author }, 1500),
    ],
    ["with no type", t.any, () => doubly((fields) => fields)],
    ["of lists", lossless(), () => chain((next) => [next, { $id: 1n }])],
    ["of listed instances", Anything, () => doubly((fields) => new Link(fields))],
    [
      "of marks on a cycle",
      lossless(),
      () => {
        const last = new Map();
        const links = [
          (next) => new Map([[1, next]]),
          (next) => new Set([next, last]),
          (next) => [next],
          (next) => [[next]],
        ];
        return last.set(
          0,
          chain((next, at) => links[(at % 7) % 4](next), last),
        );
      },
    ],
  ])("%s is read as it was written", (_, type, make) => {
    const value = make();
    expect(shownGraph(decode(encode(value, type, options), type, options)) === shownGraph(value)).toBe(true);
  });

  test("has the whole path of a fault at its end, both ways", () => {
    const value = chain((next) => new Link({ next }), new Link({ n: -1 }));
    const bytes = encode(value, Link, { ...options, validate: false });
    for (const work of [() => encode(value, Link, options), () => decode(bytes, Link, options)])
      expect(failure(work).path).toEqual([...new Array(6000).fill("next"), "n"]);
  });
});

test("each object of a deep chain of an old version is made once", () => {
  let made = 0;
  class Item extends Model(
    { next: t.lazy(() => Item).optional() },
    { ...shared, version: 2, migrations: { 1: (tree) => tree } },
  ) {
    number = ++made;
  }
  deserialize(
    Array.from({ length: 299 }).reduce((next) => ({ next }), {}),
    Item,
    { limits: { maxDepth: 1000 } },
  );
  expect(made).toBe(300);
});
