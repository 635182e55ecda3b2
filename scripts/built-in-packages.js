// Two packages are built into dist/. Bundles get a copy of yaml, whose build for Node breaks in a bundle of ES modules.
// js-tokens has no CommonJS build.
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

export const YAML_FILE = "yaml-package.js";

export const BUILT_IN_ALIASES = { "js-tokens": "./node_modules/js-tokens/index.js" };

export function writeBuiltInPackages() {
  // esbuild evaluates a required module only when the call is reached. Minified, it is quicker to parse until then.
  const contents = 'let known; export const yamlLibrary = () => (known ??= require("./library.ts").yamlLibrary());';
  buildSync({
    stdin: { contents, resolveDir: "formats/yaml" },
    outfile: `dist/${YAML_FILE}`,
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    minify: true,
    lineLimit: 200,
  });
  const licences = ["js-tokens", "yaml"].map((name) => {
    const { version } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8"));
    return `${name} ${version}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`;
  });
  writeFileSync("dist/LICENSES.txt", licences.join("\n\n"));
}
