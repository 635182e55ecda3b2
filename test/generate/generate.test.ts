import { expect, test } from "vitest";
import { project } from "./project.js";

const CLEAN = { status: 0, stderr: "" };

test("the generated file is the recorded one, passes both compilers and carries values", async () => {
  const { generate, read, typeErrors, execute } = project();
  expect(generate("src/shop.ts")).toMatchObject(CLEAN);
  await expect(read("src/shop.bytefold.ts")).toMatchFileSnapshot("shop.bytefold.txt");
  expect(typeErrors()).toEqual(["", ""]);
  const printed = execute(`
    import * as types from "./src/shop.bytefold.js";
    import { Basket } from "./src/shop.js";
    import { Money } from "./src/shared.js";
    const id = "123e4567-e89b-12d3-a456-426614174000";
    const order = {
      id, serial: 2n ** 64n, placedAt: new Date(0), quantity: 1, login: "ada@shop", retries: 3, status: "new", size: null,
      skus: new Set(["a"]), related: [id], prices: new Map([[1, new Money(5)]]), billing: { street: "a", city: "b" },
      gift: { note: "" }, photo: Uint8Array.of(1), position: [1, 2, 3], path: ["a", 1], link: "order-1", labels: { a: "b" },
      stock: { total: 1, north: 1 }, extra: [1],
    };
    const values = {
      Order: order, Basket: new Basket("ada"), Json: { a: [1, null, { b: true }] }, Result: { data: [{ type: "square", side: 1 }] },
      Category: { name: "a", children: [], best: { category: { name: "b", children: [] } } }, Event: { kind: "new", at: new Date(0) },
      Orders: { items: [{ id, status: "paid" }], next: null }, Patch: { reason: "a" }, Filter: [1], Review: { action: "ask", user: "a" }, ByStatus: { new: 1, paid: 2 },
    };
    for (const [name, value] of Object.entries(values)) for (const coding of ["json", "msgpack", "yaml"]) {
      const { encode, decode } = bytefold.codec(types[name + "Type"], { coding });
      assert.deepEqual(decode(encode(value)), value);
    }
    assert.throws(() => bytefold.deserialize([1, "a"], types.FilterType), /one kind of list/);
    const wrong = { id: "a", quantity: 1.5, login: "ada", related: ["a"], link: "order-", stock: { total: 1, north: "" } };
    const tree = { ...bytefold.serialize(order, types.OrderType), retries: undefined };
    assert.equal(bytefold.deserialize(tree, types.OrderType).retries, 3);
    console.log(bytefold.codec(types.OrderType).safeDeserialize({ ...tree, ...wrong }).error.issues.map(({ path }) => path[0]).sort().join());`);
  expect(printed).toBe("id,link,login,quantity,related,stock");
});

test("it follows the project's settings", () => {
  const options = { module: "preserve", exactOptionalPropertyTypes: true, paths: { "@/*": ["./src/*"] } };
  const { generate, read, typeErrors } = project({ "src/api.ts": 'export type { Order } from "@/shop";' }, options);
  expect(generate("src/api.ts", "--out", "made/types.ts")).toMatchObject(CLEAN);
  expect(read("made/types.ts")).toContain('import type { Order } from "../src/api";');
  expect(typeErrors()).toEqual(["", ""]);
});

test("a field that the file lacks is a compile error, and --check says that it is stale", () => {
  const source = (more) =>
    `export interface A { a: string; ${more} inner: { ${more} b: 1 }[]; u: { k: 1; ${more} } | { k: 2 } }`;
  const { generate, write, read, typeErrors } = project({ "src/a.ts": source("") });
  expect(generate("src/a.ts", "--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("missing") });
  expect(generate("src/a.ts")).toMatchObject(CLEAN);
  expect(generate("src/a.ts", "--check")).toMatchObject(CLEAN);
  const before = read("src/a.bytefold.ts");
  write("src/a.ts", source("added?: number;"));
  expect(typeErrors().map((errors) => errors.match(/^src\/a\.bytefold\.ts/gm)?.length)).toEqual([3, 3]);
  expect(generate("src/a.ts", "--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("stale") });
  expect(read("src/a.bytefold.ts")).toBe(before);
});

test("each type with no wire form is an error with its place, and nothing is written", () => {
  const lines = [
    'import type { Lost } from "./nowhere.js";',
    "export interface A { deep: { run(): void }[] }",
    "export interface B { later: Promise<string> }",
    "export interface C { key: symbol }",
    "export interface D { lost: Lost }",
    "export interface E extends Lost { a: 1 }",
    "export interface F { untyped }",
    "export class G { #secret = 1 }",
    "export interface H { /** @minLength 1 */ count: number }",
    "export interface I { hidden: Hidden } class Hidden { a = 1 }",
    "export type J = Wrap<1>; interface Wrap<T> { next: Wrap<T[]> }",
    "export interface Fine { a: string }",
    "export interface Box<T> { item: T }",
  ];
  const { generate, read } = project({ "src/bad.ts": lines.join("\n") });
  const { status, stderr } = generate("src/bad.ts");
  expect([status, read("src/bad.bytefold.ts")]).toEqual([1, undefined]);
  expect(
    stderr
      .trim()
      .split("\n")
      .map((line) => /^bytefold: src\/bad\.ts:(\d+): (\w(?:\.deep\[\])?(?:\.\w+)?)/.exec(line)?.slice(1).join(" ")),
  ).toEqual([
    "2 A.deep[].run",
    "3 B.later",
    "4 C.key",
    "5 D.lost",
    "6 E",
    "7 F.untyped",
    expect.stringMatching(/^8 G/),
    "9 H.count",
    "10 I.hidden",
    "11 J.next",
  ]);
  expect(generate("src/bad.ts", "--type", "Box", "--type", "Nope").stderr).toMatch(
    /no type named Nope\n.*Box is generic/,
  );
  expect(generate("src/bad.ts", "--type", "Fine")).toMatchObject(CLEAN);
  expect(read("src/bad.bytefold.ts").match(/export const \w+/g)).toEqual(["export const FineType"]);
});

test("a class that is declared already keeps its declaration, and names that clash give way", () => {
  const source = `
    import { Model, t } from "bytefold";
    export class Cat extends Model({ livesLeft: t.int }, { naming: "snake_case" }) {}
    export enum PetType { Cat = "cat" }
    export interface Type { name: string }
    export interface Pet { type: PetType; cat: Cat; kind: Type; raw: Buffer; error: Error }`;
  const { generate, typeErrors, execute } = project({ "src/pets.ts": source });
  expect(generate("src/pets.ts")).toMatchObject(CLEAN);
  expect(typeErrors()).toEqual(["", ""]);
  expect(
    execute(
      'import { CatType } from "./src/pets.bytefold.js"; console.log(bytefold.deserialize({ lives_left: 9 }, CatType).livesLeft);',
    ),
  ).toBe("9");
});

test("a union of bigint literals takes only those", () => {
  const source = `export interface A { a: 1n | -2n; b: 1n | 2n | "x" | null; c: (1n | 2n) & { __brand: "C" } }`;
  const { generate, typeErrors, execute } = project({ "src/a.ts": source });
  expect(generate("src/a.ts")).toMatchObject(CLEAN);
  expect(typeErrors()).toEqual(["", ""]);
  const printed = execute(`
    import { AType } from "./src/a.bytefold.js";
    const value = { a: -2n, b: 2n, c: 1n };
    assert.deepEqual(bytefold.decode(bytefold.encode(value, AType), AType), value);
    const { issues } = bytefold.valueSchema(AType)["~standard"].validate({ a: 0n, b: 3n, c: 3n });
    console.log(issues.map(({ path }) => path).join());`);
  expect(printed).toBe("a,b,c");
});

test("a type that extends a built-in class is blamed itself, and --use mends it", () => {
  const lines = [
    "export class MicroTime extends Date {}",
    "export class Link extends URL {}",
    "export interface Stamp extends Date { zone: string }",
    "export type Zoned = Date & { zone: string };",
    "export class Table extends Map<string, string> {}",
    "export interface Row { at: MicroTime; error: Failure } export class Failure extends Error {}",
  ];
  const types = `
    import { t } from "bytefold";
    import { MicroTime } from "./a.js";
    export const Micro = t.custom(t.int, { encode: (time: MicroTime) => +time, decode: (ms) => new MicroTime(ms) });`;
  const { generate, typeErrors } = project({ "src/a.ts": lines.join("\n"), "src/types.ts": types });
  const problems = generate("src/a.ts").stderr.trim().split("\n");
  expect(
    problems.map((line) =>
      /^bytefold: src\/a\.ts:(\d): (\w+): .*extends ([\w -]+).* --use \2=/.exec(line)?.slice(1).join(),
    ),
  ).toEqual(["1,MicroTime,Date", "2,Link,URL", "3,Stamp,Date", "4,Zoned,Date", "5,Table,a built-in collection"]);
  expect(generate("src/a.ts", "--type", "Row", "--use", "MicroTime=./src/types.js#Micro")).toMatchObject(CLEAN);
  expect(typeErrors()).toEqual(["", ""]);
});
