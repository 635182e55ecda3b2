import { expect, test } from "vitest";
import { blocksOf } from "../support/doc-samples.js";
import { project } from "./project.js";

// The set-ups that the guide describes, each with its sample of a decorated class.

const GUIDE = "docs/guide/getting-started.md";
const [VITE, SWC, BABEL] = blocksOf(GUIDE, "json").map((text) => JSON.parse(text));
const sampleWith = (check) =>
  `import { decode, encode, t } from "bytefold";\n${blocksOf(GUIDE, "ts")[0].replace(/^(.+); \/\/ → .+$/m, check)}`;
const PROGRAM = { "main.ts": sampleWith("console.log($1);") };

test("Vite", () => {
  const { inside } = project("vite", {
    ...PROGRAM,
    "tsconfig.json": VITE,
    "index.html": '<script type="module" src="./main.ts"></script>',
  });
  expect(inside("vite build")).not.toMatch(/externalized|eval/i);
  // The bundle is for a browser, and starts with Vite's own look at the page.
  const page = "globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };";
  expect(inside(`(echo '${page}'; cat dist/assets/*.js) > page.mjs && node page.mjs`)).toBe("NL");
});

test.each([
  ["standard", SWC.jsc.transform],
  ["experimental", { legacyDecorator: true }],
])("SWC, with %s decorators", (kind, transform) => {
  const { inside } = project(`swc-${kind}`, { ...PROGRAM, ".swcrc": { jsc: { ...SWC.jsc, transform } } });
  expect(inside("swc main.ts --quiet -o main.mjs && node main.mjs")).toBe("NL");
});

test("Babel", () => {
  const { inside } = project("babel", { ...PROGRAM, "babel.config.json": BABEL });
  expect(inside("babel main.ts -o main.mjs && node main.mjs")).toBe("NL");
});

const JEST_TEST = `${sampleWith('test("decorators", () => expect($1).toBe("NL"));')}
const Row = t.object({ text: t.string, bytes: t.bytes, at: t.date, link: t.url, any: t.any });
const row = { text: "é".repeat(3000), bytes: Uint8Array.of(1, 2), at: new Date(-1), link: new URL("https://example.com/"), any: { a: [1] } };
for (const coding of ["json", "msgpack", "yaml+gzip"] as const)
  test(coding, () => expect(decode(encode(row, Row, { coding }), Row, { coding })).toEqual(row));
test("anchors", () => expect(decode(Buffer.from("[&a 1, *a]"), [t.int], { coding: "yaml" })).toEqual([1, 1]));`;

const TRANSFORMS = {
  "ts-jest": {
    "jest.config.json": { preset: "ts-jest" },
    "tsconfig.json": {
      compilerOptions: { target: "es2022", module: "commonjs", esModuleInterop: true, types: ["jest", "node"] },
    },
  },
  "babel-jest": {
    "babel.config.json": { ...BABEL, presets: [["@babel/preset-env", { targets: { node: "current" } }]] },
  },
};

test.each(Object.keys(TRANSFORMS).flatMap((name) => ["node", "jsdom"].map((host) => [name, host])))(
  "Jest with %s, in %s",
  (name, host) => {
    const { inside } = project(`${name}-${host}`, { ...TRANSFORMS[name], "row.test.ts": JEST_TEST });
    expect(inside(`jest --env=${host}`)).toMatch(/Tests: +5 passed, 5 total/);
  },
);
