import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";
import { project } from "./project.js";

const CLEAN = { status: 0, stderr: "" };

function projectWith(packages, files) {
  const made = project(files);
  for (const name of packages) symlinkSync(join(ROOT, "node_modules", name), join(made.cwd, "node_modules", name));
  return made;
}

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
