import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";

/** A folder imports only from itself and from the lines below its own. A star makes each subfolder a layer. */
const LAYERS = [
  ["src/entries"],
  ["src/cli"],
  ["src/stores", "src/versions", "src/extras/*"],
  ["src/core/declare"],
  ["src/core/schema"],
  ["src/core/coding"],
  ["src/core/compile"],
  ["src/core/features"],
  ["src/core/interpret"],
  ["src/core/plan"],
  ["src/core/classes"],
  ["src/core/types"],
  ["src/core/errors"],
  ["src/core/support"],
  ["formats", "compression"],
];
const MAY_USE_NODE = /^(?:src\/cli|src\/stores\/snapshot|compression)\//;

function layerOf(path) {
  for (const [depth, folders] of LAYERS.entries())
    for (const folder of folders) {
      const name = new RegExp(`^${folder.replace("*", "[^/]+")}/`).exec(path)?.[0];
      if (name) return { name, depth };
    }
  throw new Error(`${path} is in no layer`);
}

const portable = (path) => path.replaceAll(sep, "/");
const imports = ["src", "formats", "compression"]
  .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((name) => portable(join(top, name))))
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    ts.preProcessFile(readFileSync(join(ROOT, file), "utf8")).importedFiles.map(({ fileName }) => [file, fileName]),
  );

test("imports point down the layers", () => {
  const upwards = imports.filter(([file, name]) => {
    if (!/^[.#]/.test(name)) return false;
    const [from, to] = [
      layerOf(file),
      layerOf(name === "#zlib" ? "compression/" : portable(join(dirname(file), name))),
    ];
    return from.name !== to.name && to.depth <= from.depth;
  });
  expect(imports.length).toBeGreaterThan(1000);
  expect(upwards).toEqual([]);
});

test("only the command, snapshots and compressions use Node's modules", () => {
  expect(imports.filter(([file, name]) => name.startsWith("node:") && !MAY_USE_NODE.test(file))).toEqual([]);
});

const OF_THE_WHOLE_PACKAGE = ["golden", "layers", "surface"];

/** "core/plan/absence" names a file, and "stores/cache/cache" names its folder. */
function namesSource(name) {
  const path = join(ROOT, /^(?:formats|compression)\//.test(name) ? "" : "src", name);
  return existsSync(`${path}.ts`) || (basename(path) === basename(dirname(path)) && existsSync(dirname(path)));
}

test("each unit test's path names a source file or folder", () => {
  const names = readdirSync(join(ROOT, "test/unit"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => portable(file).replace(/\.test\.ts$/, ""));
  expect(names.filter((name) => !namesSource(name)).sort()).toEqual(OF_THE_WHOLE_PACKAGE);
});
