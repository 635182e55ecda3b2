// esbuild makes a chunk for each set of entries that reach a file, and Node takes half a millisecond to load each.
// So an entry is made to reach the whole of a group that it needs part of. A user's bundler drops the rest again.
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";

const BASE = [
  "src/core/errors/report.ts",
  "src/core/errors/thrown.ts",
  "src/core/interpret/wording.ts",
  "src/core/types/check-options.ts",
  "compression/small.ts",
  "compression/chunks.ts",
  "compression/concat.ts",
  "compression/zlib/dictionaries.ts",
];
const CORE = [
  "src/core/declare/index.ts",
  "src/core/declare/model.ts",
  "src/core/coding/calls/format-functions.ts",
  "src/core/coding/calls/text-functions.ts",
  "formats/bytes/key-cache.ts",
  "formats/bytes/writers.ts",
  "formats/json/number-writer.ts",
];

/** What each entry reaches besides the base. */
const GROUPS = [
  { entries: ["index", "json", "msgpack", "yaml", "cbor", "zod", "lossless", "canonical", "versions"], files: CORE },
  { entries: ["couchdb"], files: [...CORE, "formats/json/index.ts"] },
  { entries: ["cache", "queue", "snapshot", "stream", "compatibility"], files: ["src/entries/index.ts"] },
];

export const fewChunks = {
  name: "few-chunks",
  setup(build) {
    build.initialOptions.logOverride = { "ignored-bare-import": "silent" };
    const entryPaths = Object.values(build.initialOptions.entryPoints).map((file) => resolve(file));
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (!entryPaths.includes(path)) return undefined;
      const { files = [] } = GROUPS.find(({ entries }) => entries.includes(basename(path, ".ts"))) ?? {};
      const imports = [...BASE, ...files].map((file) => `import ${JSON.stringify(resolve(file))};`);
      return { contents: readFileSync(path, "utf8") + imports.join(""), loader: "ts" };
    });
  },
};
