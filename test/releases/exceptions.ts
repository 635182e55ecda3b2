/** The text of some bytes in hexadecimal, without the quotes of each string that starts with a colon. */
const withBareSymbols = (hex) =>
  String(Buffer.from(hex.slice(1, -1), "hex"))
    .replace(/(?<=^|\s)'(:[^'\n]+)'/g, "$1")
    .replace(/(?<=^|\s)":(?:[^"\\\n]|\\["\\])+"/g, (quoted) => JSON.parse(quoted));

/** Where today's code differs from a release on purpose. */
export const EXCEPTIONS = [
  {
    reason: "Version 1 dropped the fields of a parent class that was declared after its subclass.",
    covers: ({ commit, name }) =>
      commit === "c237965" && /"inherited":[12],"order":\[[^\]]*"own"[^\]]*"parent"/.test(name),
  },
  {
    reason: "A string that starts with a colon was written bare in YAML, which Ruby reads as a symbol.",
    covers: ({ step, options, was, is }) =>
      step === "encode" && options.coding === "yaml" && withBareSymbols(was) === withBareSymbols(is),
  },
];
