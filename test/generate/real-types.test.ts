import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, filesOf } from "../support/doc-samples.js";
import { project, projectWith } from "./project.js";

const CLEAN = { status: 0, stderr: "" };

test.each([
  ["DateTime", 'import type { DateTime } from "luxon";', ["luxon", "@types/luxon"]],
  ["Dayjs", 'import type { Dayjs } from "dayjs";', ["dayjs"]],
])("%s is refused, with the flag to pass", (name, line, packages) => {
  const { generate } = projectWith(packages, { "src/a.ts": `${line} export interface Row { value: ${name} }` });
  expect(generate("src/a.ts")).toMatchObject({ status: 1, stderr: expect.stringContaining(`--use ${name}=`) });
});

test("bson's ObjectId, whose declaration shows its state, needs no flag", () => {
  const { generate, typeErrors, execute } = projectWith(["bson"], {
    "src/a.ts": 'import { ObjectId } from "bson"; export interface Row { id: ObjectId }',
  });
  expect(generate("src/a.ts")).toMatchObject(CLEAN);
  expect(typeErrors()).toEqual(["", ""]);
  const printed = execute(`import { RowType } from "./src/a.bytefold.js"; import { ObjectId } from "bson";
    const id = new ObjectId();
    console.log(bytefold.decode(bytefold.encode({ id }, RowType), RowType).id.equals(id));`);
  expect(printed).toBe("true");
});

test("--use names a type of the user's, and Temporal needs none", () => {
  const { generate, read, typeErrors, execute } = projectWith(["decimal.js", "temporal-polyfill"], {
    "src/money.ts": `import { t } from "bytefold"; import { Decimal } from "decimal.js";
      export const Money = t.custom(t.decimal, { encode: (amount: Decimal) => amount.toFixed(), decode: (text) => new Decimal(text), is: Decimal.isDecimal });
      export const Id = t.uuid;`,
    "src/a.ts": `import type { Decimal } from "decimal.js"; import { Temporal } from "temporal-polyfill";
      type Key = string;
      export interface Row { id: Key; price: Decimal | null; all: Decimal[]; on: Temporal.PlainDate }`,
  });
  expect(generate("src/a.ts", "--use", "Decimal=./src/money.js#Money", "--use", "Key=./src/money.js#Id")).toMatchObject(
    CLEAN,
  );
  expect(read("src/a.bytefold.ts")).toContain(
    "bytefold generate a.ts --use Decimal=./money.js#Money --use Key=./money.js#Id`",
  );
  expect(typeErrors()).toEqual(["", ""]);
  const tree = { id: "123e4567-e89b-12d3-a456-426614174000", price: "0.1", all: ["2"], on: "2024-02-29" };
  const printed = execute(`import { RowType } from "./src/a.bytefold.js";
    const row = bytefold.deserialize(${JSON.stringify(tree)}, RowType);
    assert.throws(() => bytefold.serialize({ ...row, id: "a" }, RowType), /UUID/i);
    console.log(row.price.plus(row.on.day).toFixed(), JSON.stringify(bytefold.serialize(row, RowType)));`);
  expect(printed).toBe(`29.1 ${JSON.stringify(tree)}`);
});

test("types mean what they do to the compiler", () => {
  const { cwd, write, generate, read, typeErrors, execute } = project({
    "src/more.ts": 'export {}; declare module "./a.js" { interface Row { merged: number } }',
    "src/a.ts": `import type { Options } from "settings"; import type { Shared } from "linked";
      export enum Access { Read = 1 << 0, Write = 1 << 1 }
      export enum Level { Low = 1, High = 2 }
      export interface Settings { /** @default 3 */ retries?: number; /** @default 1 */ size: number }
      export interface Row {
        access: Access; level: Level; options: Options; shared: Shared; settings: Settings;
        patch: Partial<Settings>; part: Omit<Partial<Settings>, "size"> & { id: number };
        paid: { total: number } & { __brand: "Paid" } & { _brandId: string };
        /** @pattern /^a$/i */ letter: string;
        owner: \`usr_\${string}\` | \`org_\${string}\`;
        deleted?: void; both: { a: number }[] & { b: number }[];
      }`,
  });
  for (const folder of ["node_modules/settings", "linked"]) mkdirSync(join(cwd, folder));
  write(
    "node_modules/settings/index.d.ts",
    "export interface Options { /** @default undefined (inherits) */ a?: string; /** @default the home folder */ b?: string; /** @default utf8 */ c?: string }",
  );
  write("node_modules/settings/package.json", '{ "name": "settings", "types": "index.d.ts" }');
  write("linked/package.json", '{ "name": "linked", "type": "module", "exports": "./index.ts" }');
  write("linked/index.ts", "export class Shared { count = 0; }");
  symlinkSync(join(cwd, "linked"), join(cwd, "node_modules/linked"));

  expect(generate("src/a.ts")).toMatchObject(CLEAN);
  expect(read("src/a.bytefold.ts")).toContain('import { Shared } from "linked";');
  expect(typeErrors()).toEqual(["", ""]);
  const tree = {
    access: 3,
    level: 1,
    options: {},
    shared: { count: 1 },
    settings: {},
    patch: {},
    part: { id: 1 },
    paid: { total: 1, _brandId: "b" },
    letter: "A",
    owner: "org_1",
    both: [{ a: 1, b: 2 }],
    merged: 1,
  };
  const printed = execute(`import { RowType } from "./src/a.bytefold.js";
    const { safeDeserialize } = bytefold.codec(RowType);
    const tree = ${JSON.stringify(tree)};
    const { issues } = safeDeserialize({ ...tree, access: 4, level: 3, letter: "b", owner: "x" }).error;
    console.log(JSON.stringify([safeDeserialize(tree).value, issues.map(({ path }) => path[0])]));`);
  expect(JSON.parse(printed)).toEqual([
    { ...tree, options: { c: "utf8" }, settings: { retries: 3, size: 1 } },
    ["access", "level", "letter", "owner"],
  ]);
});

test("the recipe for value classes gives the same bytes by builders, Zod and generate", () => {
  const page = "docs/recipes/value-classes.md";
  const packages = ["bson", "dayjs", "decimal.js", "luxon", "@types/luxon", "zod"];
  const { generate, typeErrors, execute } = projectWith(packages, {
    ...filesOf(page),
    "src/built.ts": `import { t } from "bytefold";
      import { Id, Moment, Money, Zoned } from "./values.js";
      export const RowType = t.object({
        price: Money, views: t.bigint, thumbnail: t.bytes, settings: t.json, ownerId: Id, opensAt: Zoned, seenAt: Moment.nullable(),
      });`,
  });
  expect(
    generate(
      ...blocksOf(page, "sh")[0]
        .match(/[^\s\\]+/g)
        .slice(3),
    ),
  ).toMatchObject(CLEAN);
  expect(typeErrors()).toEqual(["", ""]);
  const printed = execute(`import { ObjectId } from "bson"; import dayjs from "dayjs";
    import { Decimal } from "decimal.js"; import { DateTime } from "luxon";
    import { RowType as Built } from "./src/built.js";
    import { RowType as FromZod } from "./src/from-zod.js";
    import { RowType as Generated } from "./src/row.bytefold.js";
    const row = {
      price: new Decimal("12345678901234567890.01"), views: 2n ** 63n, thumbnail: new Uint8Array([1]), settings: { a: [null, 1.5] },
      ownerId: new ObjectId(), opensAt: DateTime.fromMillis(5, { zone: "Asia/Tokyo" }), seenAt: dayjs(7),
    };
    const shown = (one) => [JSON.stringify({ ...one, views: String(one.views) }), one.opensAt.zoneName, Object.values(one).map((part) => part.constructor)];
    for (const coding of ["json", "msgpack", "yaml"]) {
      for (const type of [Built, FromZod, Generated]) {
        const bytes = bytefold.encode(row, type, { coding });
        assert.deepEqual(bytes, bytefold.encode(row, Built, { coding }));
        assert.deepEqual(shown(bytefold.decode(bytes, type, { coding })), shown(row));
        assert.throws(() => bytefold.encode({ ...row, price: 19.99 }, type), /at \\$.price/);
        assert.throws(() => bytefold.deserialize({ ...bytefold.serialize(row, type), opensAt: "soon" }, type), /at \\$.opensAt/);
      }
    }
    for (const zone of ["utc", "UTC+5:30"]) {
      const opensAt = DateTime.fromMillis(5, { zone });
      assert(bytefold.deserialize(bytefold.serialize({ ...row, opensAt }, Built), Built).opensAt.equals(opensAt));
    }
    console.log(bytefold.serialize(row, Generated).opensAt);`);
  expect(printed).toBe("1970-01-01T09:00:00.005+09:00[Asia/Tokyo]");
});

test("unions whose members overlap compile, and are tried in turn only where nothing else tells them apart", () => {
  const { generate, read, typeErrors, execute } = project({
    "src/a.ts": `export type Tags = { kind?: "a"; n: number } | { kind: "b"; n: number };
      export type Keys = { id: string } | { id: string; at: { day: Date } };
      export type Marks = string | Date | number | bigint;
      export type Both = { kind?: "a"; a: number } | { kind?: "b"; b: number };
      export type Loose = Record<string, unknown> | { at?: Date | number; note?: string };
      export type Lists = { a: number }[] | { b: number }[];
      export type Cut = ({ kind: "a"; a: number } | { kind: "b" }) & { kind: "a" };
      export type Open = { type: string } | { type: "text"; text?: { body: string } };
      export interface Blob { data: ArrayBuffer }
      export type Nothing = undefined;
      export interface Routes { user(id: string): string }`,
  });
  expect(generate("src/a.ts")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/passed over: Nothing, Routes\n$/),
  });
  expect(typeErrors()).toEqual(["", ""]);
  const tried = read("src/a.bytefold.ts")
    .split("export const ")
    .filter((text) => text.includes('match: "first"'));
  expect(tried.map((text) => text.split("Type:")[0])).toEqual(["Both", "Loose", "Lists", "Open"]);
  const printed = execute(`import * as types from "./src/a.bytefold.js";
    const cases = {
      Tags: [{ n: 1 }, { kind: "b", n: 1 }], Keys: [{ id: "a" }, { id: "a", at: { day: new Date(0) } }], Marks: ["5", 5, 5n, new Date(0)],
      Both: [{ b: 1 }], Loose: [{ at: new Date(0) }, { note: "a", more: 1 }], Lists: [[{ b: 1 }]], Blob: [{ data: new Uint8Array([1]).buffer }],
    };
    for (const [name, values] of Object.entries(cases))
      assert.deepEqual(bytefold.deserialize(bytefold.serialize(values, [types[name + "Type"]]), [types[name + "Type"]]), values);
    assert.equal(bytefold.deserialize({ type: "text", text: { body: "a", more: 1 } }, types.OpenType).text.body, "a");
    console.log(bytefold.codec(types.CutType).safeDeserialize({ kind: "b" }).ok);`);
  expect(printed).toBe("false");
});
