import { deepStrictEqual } from "node:assert";
import { deflateSync, inflateSync } from "node:zlib";
import { codec, encode, t } from "bytefold";
import { trainDictionary, zlibWith } from "bytefold/dictionary";
import { msgpack } from "bytefold/msgpack";
import { Packr } from "msgpackr";
import { table } from "./processes.js";
import { interleavedMedians } from "./timing.js";
import { ordersFrom } from "./workloads.js";

const SIZES = [4096, 32_768];

function rowFor(size: number, samples: readonly Uint8Array[], unseen: readonly unknown[]): string[] {
  const dictionary = trainDictionary(samples, { size });
  // With these options msgpackr writes the same MessagePack as we do, so the dictionary suits both alike.
  const packr = new Packr({ useRecords: false, variableMapSize: true });
  const theirs = {
    encode: (value: unknown): Uint8Array => deflateSync(packr.pack(value), { dictionary }),
    decode: (bytes: Uint8Array): unknown => packr.unpack(inflateSync(bytes, { dictionary })),
  };
  const ours = codec(t.any, { coding: { format: msgpack, compression: zlibWith(dictionary) } });
  const sides = [theirs, ours].map(({ encode: write, decode: read }) => {
    const writeAll = (): Uint8Array[] => unseen.map((value) => write(value));
    const payloads = writeAll();
    const readAll = (): unknown[] => payloads.map((bytes) => read(bytes));
    deepStrictEqual(readAll(), unseen);
    return { writeAll, readAll, size: Buffer.concat(payloads).length };
  });
  const ratio = ([first, second]: number[]): number => (first as number) / (second as number);
  return [
    `${size / 1024} KiB`,
    ratio(interleavedMedians(sides.map(({ writeAll }) => writeAll))).toFixed(1),
    ratio(interleavedMedians(sides.map(({ readAll }) => readAll))).toFixed(1),
    `${(100 / ratio(sides.map((side) => side.size))).toFixed(1)}%`,
  ];
}

/** The time of msgpackr with node:zlib over ours, for orders that the dictionary was not trained on. */
export function dictionaryRatioTable(): string {
  const samples = ordersFrom(2, 10_000).map((order) => encode(order));
  const rows = SIZES.map((size) => rowFor(size, samples, ordersFrom(1, 1000)));
  return table(["Dictionary", "Write", "Read", "Our size, of theirs"], rows);
}
