// Each file of src/entries is an entry of the package. This keeps package.json in step with them.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

export const entryNames = () => readdirSync("src/entries").map((file) => file.replace(/\.ts$/, ""));

const typesOf = (name, extension) => `./dist/types/src/entries/${name}.d.${extension}`;

/**
 * Most bundlers set "module". Those that set only "node" get the build for Node, which must therefore bundle too.
 * Deno is kept from that build, since there the yaml package needs a permission to read the environment.
 * Where require can load a module, it gets the same one as import, so that there is one copy of each class.
 * React Native's bundler drops no unused module, so it gets the build that loads @msgpack/msgpack late.
 */
function conditionsOf(name) {
  const [portable, forNode] = [`./dist/${name}`, `./dist/node/${name}`];
  const byHost = (target) => ({
    module: `${portable}.js`,
    browser: target(portable),
    deno: target(portable),
    node: target(forNode),
    default: target(portable),
  });
  return {
    import: { types: typesOf(name, "ts"), "react-native": `${portable}.cjs`, ...byHost((file) => `${file}.js`) },
    require: {
      types: typesOf(name, "cts"),
      ...byHost((file) => ({ "module-sync": `${file}.js`, default: `${file}.cjs` })),
    },
  };
}

export function writeEntries() {
  const old = JSON.parse(readFileSync("package.json", "utf8"));
  const others = entryNames().filter((name) => name !== "index");
  const manifest = {
    ...old,
    typesVersions: { "*": Object.fromEntries(others.map((name) => [name, [typesOf(name, "cts")]])) },
    exports: {
      ".": conditionsOf("index"),
      ...Object.fromEntries(others.map((name) => [`./${name}`, conditionsOf(name)])),
      "./package.json": "./package.json",
    },
  };
  if (JSON.stringify(manifest) !== JSON.stringify(old))
    writeFileSync("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
}
