import { gzipSync } from "node:zlib";
import type * as Library from "bytefold";
import type * as Lossless from "bytefold/lossless";

interface Growing {
  readonly type: Library.TypeLike;
  readonly bytes: Uint8Array;
  readonly fails?: boolean;
}

type Make = (library: typeof Library & typeof Lossless, coding: Library.ByteCoding, scale: number) => Growing;

/** YAML is slower by far, so it gets less. */
const sizeFor = (coding: string, scale: number): number => (coding === "yaml" ? 10_000 : 200_000) * scale;
const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);

function doubling(length: number): object[] {
  const objects: object[] = [];
  for (const index of upTo(length))
    objects.push({ parents: index > 0 ? [objects[index - 1], objects[index - 1]] : [] });
  return objects;
}

/** Inputs whose reading should take ten times as long at ten times the scale. */
export const GROWING: Record<string, Make> = {
  "long list": ({ t, encode }, coding, scale) => ({
    type: [t.int],
    bytes: encode(upTo(sizeFor(coding, scale)), { coding }),
  }),
  "wide map": ({ t, encode }, coding, scale) => ({
    type: t.record(t.int),
    bytes: encode(Object.fromEntries(upTo(sizeFor(coding, scale) / 2).map((index) => [`key${index}`, index])), {
      coding,
    }),
  }),
  "long string": ({ t, encode }, coding, scale) => ({
    type: t.string,
    bytes: encode("aé ".repeat(5e5 * scale), { coding }),
  }),
  // The same count of chains, ten times as deep, with each tag last: the worst case for looking ahead.
  "nested unions": ({ t, encode }, coding, scale) => {
    const type: Library.Type = t.union({ leaf: t.object({}), node: t.object({ next: t.lazy(() => type) }) });
    const chain = (): unknown => upTo(20 * scale).reduce<unknown>((next) => ({ next, type: "node" }), { type: "leaf" });
    return { type: [type], bytes: encode(upTo(sizeFor(coding, 1) / 100).map(chain), { coding }) };
  },
  // Each object refers twice to the one before, so that written out they would double each time.
  "shared objects": ({ t, encode }, coding, scale) => {
    const type: Library.Type = t.object({ parents: t.array(t.lazy(() => type)).max(2) }, { shared: true });
    return { type: [type], bytes: encode(doubling(sizeFor(coding, scale) / 20), [type], { coding }) };
  },
  "the same, lossless": ({ encode, lossless }, coding, scale) => {
    const type = lossless();
    return { type, bytes: encode(doubling(sizeFor(coding, scale) / 20), type, { coding }) };
  },
  "fails at its end": ({ t, encode }, coding, scale) => ({
    type: [t.int],
    bytes: encode([...upTo(sizeFor(coding, scale)), null], { coding }),
    fails: true,
  }),
};

const aliasLevel = (level: number): string => `- &a${level + 1} [${new Array(9).fill(`*a${level}`)}]\n`;

export const HOSTILE: Record<string, readonly [coding: `${Library.ByteCoding}`, make: () => Uint8Array]> = {
  "100,000 nested JSON lists": ["json", () => Buffer.from("[".repeat(1e5) + "]".repeat(1e5))],
  "100,000 nested MessagePack lists": ["msgpack", () => Buffer.alloc(1e5, 0x91)],
  "100,000 nested YAML lists": ["yaml", () => Buffer.from("- ".repeat(1e5))],
  "a declared length of 2^32": ["msgpack", () => Buffer.from("ddffffffff", "hex")],
  "aliases that expand to 9^30 values": ["yaml", () => Buffer.from(`- &a0 []\n${upTo(30).map(aliasLevel).join("")}`)],
  "gzip that inflates to 4 GB": [
    "json+gzip",
    () => Buffer.concat(new Array(256).fill(gzipSync(Buffer.alloc(2 ** 24)))),
  ],
};
