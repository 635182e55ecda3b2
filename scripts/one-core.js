// esbuild makes a chunk for each set of entries that reach a file, and Node takes half a millisecond to load each.
// So every entry is made to reach all that the main entry does, which then stays in one piece.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";

export const oneCore = {
  name: "one-core",
  setup(build) {
    build.initialOptions.logOverride = { "ignored-bare-import": "silent" };
    const { entryPoints } = build.initialOptions;
    const entryPaths = Object.values(entryPoints).map((file) => resolve(file));
    const line = `import ${JSON.stringify(resolve(entryPoints.index))};`;
    build.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      entryPaths.includes(path) ? { contents: readFileSync(path, "utf8") + line, loader: "ts" } : undefined,
    );
  },
};
