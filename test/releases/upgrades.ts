/** The lines that a released program must change to compile today. docs/reference/upgrading.md tells users of them. */
export const UPGRADES = [
  {
    reason: "Two entries have one name.",
    commits: ["c237965", "f59ed17"],
    error: /already exported a member named 'Model'/,
    line: 'export * from "bytefold/json";',
    becomes: 'export { dumps, json, loads } from "bytefold/json";',
  },
  {
    reason: "A ttl may be a function.",
    commits: ["c237965", "f59ed17"],
    error: /'Lifetime</,
    line: "lifetimes.push(options?.ttl);",
    becomes: 'lifetimes.push(typeof options?.ttl === "function" ? options.ttl(order) : options?.ttl);',
  },
  {
    reason: "A compression may be a name.",
    commits: ["c237965", "f59ed17"],
    error: /property 'compression' are incompatible/,
    line: "compression?: Compression | undefined",
    becomes: 'compression?: Compression | "gzip" | "zlib" | "deflate" | undefined',
  },
  // f59ed17 made these, so undoing them would break the programs of every release since.
  {
    reason: "unknownKeys may be keep.",
    commits: ["c237965"],
    error: /Type '"keep"' is not assignable/,
    line: 'unknownKeys?: "ignore" | "reject"',
    becomes: '$& | "keep"',
  },
  {
    reason: "A Codec has three more members.",
    commits: ["c237965"],
    error: /encodeAsync, decodeAsync, safeDeserialize/,
    line: "const orders: Codec<Order> = {",
    becomes: "$& ...inner,",
  },
  {
    reason: "A Codec or Cache may be given a readonly value.",
    commits: ["c237965"],
    error: /is 'readonly' and cannot be assigned/,
    line: /value satisfies Order/g,
    becomes: "value as Order",
  },
];
