import { buildSync } from "esbuild";

/** Compiles one of the project's TypeScript programs into build/, and returns its path. It imports the built package. */
export function bundle(file) {
  const outfile = `build/${file.replace(/\.ts$/, ".js")}`;
  const external = ["bytefold", "bytefold/*"];
  buildSync({
    entryPoints: [file],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "es2022",
    packages: "external",
    external,
  });
  return outfile;
}
