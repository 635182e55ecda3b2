// esbuild makes a chunk for each set of entries that reach a file, and Node takes half a millisecond to load each.
// So an entry is made to reach the whole of a group that it needs part of. A user's bundler drops the rest again.
import { readFileSync } from "node:fs";
import { basename } from "node:path";

const CORE = [
  "../core/declare/index.js",
  "../core/coding/calls/format-functions.js",
  "../../formats/bytes/key-cache.js",
  "../../formats/json/number-writer.js",
];

const GROUPS = [
  { entries: ["index", "json", "msgpack", "yaml", "zod", "couchdb"], files: CORE },
  { entries: ["cache", "queue", "snapshot", "stream", "compatibility"], files: ["./index.js"] },
];

export const fewChunks = {
  name: "few-chunks",
  setup(build) {
    build.initialOptions.logOverride = { "ignored-bare-import": "silent" };
    build.onLoad({ filter: /src.entries.\w+\.ts$/ }, ({ path }) => {
      const { files = [] } = GROUPS.find(({ entries }) => entries.includes(basename(path, ".ts"))) ?? {};
      return { contents: readFileSync(path, "utf8") + files.map((file) => `import "${file}";`).join(""), loader: "ts" };
    });
  },
};

/** No chunk has an effect that another relies on, so each loads only those that it takes a name from. */
export const withoutBareImports = (source) => source.replace(/^import "\.\/chunk-\w+\.js";\n/gm, "");
