import { basename, dirname, resolve } from "node:path";

/** Points the imports of a format's library.ts at a file that loads the library late. `files` has one for each format. */
export const lateLibraries = (files) => ({
  name: "late-libraries",
  setup(build) {
    build.onResolve({ filter: /\/library\.js$/ }, ({ path, resolveDir }) => {
      const file = files[basename(dirname(resolve(resolveDir, path)))];
      return file && { path: file, external: true, sideEffects: false };
    });
  },
});
