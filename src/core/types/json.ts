import { FINITE } from "./checks.js";
import type { Descriptor } from "./descriptor.js";
import { TEXT_WIRE } from "./texts.js";

/** Any JSON value. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

// The scalars are its own, so that a converter for t.string or t.number leaves it alone.
const members: Descriptor[] = [
  { kind: "enum", values: [null] },
  { kind: "scalar", name: "boolean" },
  { kind: "modified", inner: { kind: "scalar", name: "number" }, modifier: { check: FINITE } },
  TEXT_WIRE,
];

export const json: Descriptor = { kind: "union", members };
members.push({ kind: "array", item: json }, { kind: "record", value: json });
