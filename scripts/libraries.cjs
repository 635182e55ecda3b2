// In the build for Node, this takes the place of each format's library.ts. It is CommonJS because `require` is the one
// way to load a package late and synchronously that bundlers and tracers of files can follow too.

let msgpack;
let yaml;

exports.msgpackLibrary = () => (msgpack ??= require("@msgpack/msgpack"));

function loadYaml() {
  try {
    return require("yaml");
  } catch {
    // The package requires Node's own modules, which it cannot do inside a bundle of ES modules.
    return require("../yaml-package.cjs").yamlLibrary();
  }
}

exports.yamlLibrary = () => (yaml ??= loadYaml());
