/** Where today's code differs from a release on purpose. */
export const EXCEPTIONS = [
  {
    reason: "Version 1 dropped the fields of a parent class that was declared after its subclass.",
    covers: ({ commit, name }) =>
      commit === "c237965" && /"inherited":[12],"order":\[[^\]]*"own"[^\]]*"parent"/.test(name),
  },
];
