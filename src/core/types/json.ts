import { FINITE } from "./checks.js";
import type { Descriptor } from "./descriptor.js";

// The scalars are its own, so that a converter for t.string or t.number leaves it alone.
const members: Descriptor[] = [
  { kind: "enum", values: [null] },
  { kind: "scalar", name: "boolean" },
  { kind: "modified", inner: { kind: "scalar", name: "number" }, modifier: { check: FINITE } },
  { kind: "scalar", name: "string", takesNoSpelling: true },
];

export const json: Descriptor = { kind: "union", members };
members.push({ kind: "array", item: json }, { kind: "record", value: json });
