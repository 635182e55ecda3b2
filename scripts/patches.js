// What esbuild and tsc have no option for. Each patch takes and gives a list of files, as { path, text }.

/** A patch that matches nothing fails the build, since the output has then changed under it. */
const patch = (pattern, replacement) => (files) => {
  if (!files.some(({ text }) => text.search(pattern) >= 0)) throw new Error(`the patch ${pattern} no longer matches`);
  return files.map(({ path, text }) => ({ path, text: text.replace(pattern, replacement) }));
};

/** No chunk has an effect that another relies on, so each loads only those that it takes a name from. */
export const withoutBareImports = patch(/\bimport ?"\.\/chunk-\w+\.js";\n?/g, "");

/** esbuild splits only ES modules, so CommonJS is made from those, and its files must name each other. */
export const withCommonJsPaths = patch(/("\.{1,2}\/[^"]+)\.js"/g, '$1.cjs"');

/** See formats/msgpack/library.ts. */
export const withLateExtData = patch(
  /= (require\("@msgpack\/msgpack"\));/,
  "= { get ExtData() { return $1.ExtData; } };",
);
