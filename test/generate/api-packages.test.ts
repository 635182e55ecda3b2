import { readFileSync } from "node:fs";
import { join } from "node:path";
import { codec, t } from "bytefold";
import { buildSync } from "esbuild";
import { Node, Project } from "ts-morph";
import { expect, test } from "vitest";
import { drawer } from "../support/drawn-values.js";
import { FORMATS } from "../support/helpers.js";
import { COMPILERS, installed, projectWith } from "./project.js";

const sourceAt = (path) => new Project().addSourceFileAtPath(installed(path));
const pascal = (name) => name.replace(/(?:^|[^a-z\d]+)(.?)/gi, (_, first) => first.toUpperCase());

/** The other recordings lack fields that GitHub has added since, and that its types require. */
const RESPONSES = [
  ["get-root", 0, "Root"],
  ["paginate-issues", 0, "Issue"],
  ["git-refs", 0, "GitRef"],
  ["create-file", 0, "FileCommit"],
  ["create-status", 0, "Status"],
  ["release-assets", 0, "Release"],
  ["get-content", 0, "ContentTree"],
  ["branch-protection", 1, "ProtectedBranch"],
  ["add-and-remove-repository-collaborator", 0, "RepositoryInvitation"],
];

function expectKept(type, value) {
  for (const coding of FORMATS) {
    const { encode, decode } = codec(type, { coding, jit: false });
    const copy = decode(encode(value));
    for (const key of Object.keys(value)) expect(copy[key], key).toEqual(value[key]);
  }
}

/** Generates all the types of `src/api.ts`, which must compile and keep drawn values. */
async function generated(name, files, ...flags) {
  const { cwd, generate, typeErrors } = projectWith([name], files);
  const { status, stderr } = generate("src/api.ts", ...flags);
  expect(status, stderr).toBe(0);
  // TypeScript 5 takes a minute over these.
  expect(typeErrors(COMPILERS.slice(1))).toEqual([""]);
  const [entry, outfile] = [join(cwd, "src/api.bytefold.ts"), join(cwd, "types.mjs")];
  buildSync({ entryPoints: [entry], bundle: true, format: "esm", packages: "external", outfile });
  const types = { ...(await import(outfile)) };
  const drawn = drawer(1)(Object.values(types), 3);
  const lists = Object.keys(types).map((key, at) => [key, drawn[at]]);
  expectKept(t.object(Object.fromEntries(lists.map(([key]) => [key, [types[key]]]))), Object.fromEntries(lists));
  return types;
}

test("every resource of stripe, with its parameters", async () => {
  const isData = (node) => Node.isInterfaceDeclaration(node) || Node.isTypeAliasDeclaration(node);
  const exported = sourceAt("stripe/esm/stripe.esm.node.d.ts").getModuleOrThrow("Stripe").getExportedDeclarations();
  const names = [...exported]
    .filter(([, nodes]) =>
      nodes.some((node) => isData(node) && node.getSourceFile().getFilePath().includes("/resources/")),
    )
    .map(([name]) => name);
  const files = {
    "src/api.ts": `import type Stripe from "stripe"; ${names.map((name) => `export type ${name} = Stripe.${name};`).join("\n")}`,
    "src/money.ts": `import { t } from "bytefold"; import Stripe from "stripe";
      export const Money = t.custom(t.decimal, { encode: (amount: Stripe.Decimal) => amount.toString(), decode: Stripe.Decimal.from });`,
  };
  const types = await generated("stripe", files, "--use", "Decimal=./src/money.js#Money");
  expect(Object.keys(types)).toEqual(expect.arrayContaining(["CustomerType", "InvoiceType", "EventType"]));
  expect(Object.keys(types).length).toBeGreaterThan(600);
});

test("every data type of discord-api-types", async () => {
  const types = await generated("discord-api-types", { "src/api.ts": 'export type * from "discord-api-types/v10";' });
  expect(Object.keys(types).length).toBeGreaterThan(1500);
});

test("every schema of @octokit/openapi-types, reading GitHub's recorded responses", async () => {
  const keys = sourceAt("@octokit/openapi-types/types.d.ts")
    .getInterfaceOrThrow("components")
    .getPropertyOrThrow("schemas")
    .getType()
    .getProperties()
    .map((property) => property.getName());
  const lines = keys.map((key) => `export type ${pascal(key)}Schema = components["schemas"]["${key}"];`);
  const types = await generated("@octokit", {
    "src/api.ts": `import type { components } from "@octokit/openapi-types"; ${lines.join("\n")}`,
  });
  expect(Object.keys(types).length).toBe(keys.length);
  for (const [scenario, index, name] of RESPONSES) {
    const file = installed(`@octokit/fixtures/scenarios/api.github.com/${scenario}/normalized-fixture.json`);
    const responses = [JSON.parse(readFileSync(file, "utf8"))[index].response].flat();
    expectKept([types[`${name}SchemaType`]], responses);
  }
});
