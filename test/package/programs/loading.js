// Loads the package by "import" or "require", and prints which other packages are loaded after each step.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const open = process.argv[2] === "import" ? (name) => import(name) : require;
const packages = () => [
  ...new Set(Object.keys(require.cache).flatMap((path) => /node_modules.(@msgpack|yaml)\b/.exec(path)?.[1] ?? [])),
];

const { decode, encode, t } = await open("bytefold");
await open("bytefold/cache");
const row = { type: "a", data: Uint8Array.of(1), at: new Date(5) };
for (const coding of ["msgpack", "yaml"]) decode(encode(row, t.any, { coding }), t.any, { coding });
const usual = packages();

const extension = decode(Uint8Array.of(0xd4, 7, 1), t.any);
const afterExtension = packages();

decode(Buffer.from("[a: 1]"), t.any, { coding: "yaml" });
const afterRareYaml = packages();

const isExtData = extension instanceof (await open("@msgpack/msgpack")).ExtData;
console.log(JSON.stringify({ usual, afterExtension, afterRareYaml, isExtData }));
