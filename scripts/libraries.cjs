// In the build for Node, this takes the place of each format's library.ts. It is CommonJS because `require` is the one
// way to load a package late and synchronously that bundlers and tracers of files can follow too.

let msgpack;
let yaml;

/** The code tells the caller that its data is not at fault. */
function loaded(name, load) {
  try {
    return load();
  } catch (cause) {
    throw Object.assign(new Error(`cannot load ${name}: ${cause.message}`, { cause }), { code: "definition" });
  }
}

function loadYaml() {
  // With either of these set, the package prints all that it reads. Our copy does not.
  if (!process.env.LOG_TOKENS && !process.env.LOG_STREAM) {
    try {
      return require("yaml");
    } catch {
      // The package requires Node's own modules, which it cannot do inside a bundle of ES modules.
    }
  }
  return require("../yaml-package.cjs").yamlLibrary();
}

exports.msgpackLibrary = () => (msgpack ??= loaded("@msgpack/msgpack", () => require("@msgpack/msgpack")));
exports.yamlLibrary = () => (yaml ??= loaded("yaml", loadYaml));
