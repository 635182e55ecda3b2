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

/** Each side trains on its own MessagePack, since the two write large integers in different forms. */
function rowFor(size: number, seen: readonly unknown[], unseen: readonly unknown[]): string[] {
  const trainedOn = (pack: (value: unknown) => Uint8Array): Uint8Array =>
    trainDictionary(
      seen.map((value) => Uint8Array.from(pack(value))),
      { size },
    );
  const packr = new Packr({ useRecords: false, variableMapSize: true });
  const theirOptions = { dictionary: trainedOn((value) => packr.pack(value)) };
  const theirs = {
    encode: (value: unknown): Uint8Array => deflateSync(packr.pack(value), theirOptions),
    decode: (bytes: Uint8Array): unknown => packr.unpack(inflateSync(bytes, theirOptions)),
  };
  const dictionary = trainedOn((value) => encode(value));
  const ours = codec(t.any, { coding: { format: msgpack, compression: zlibWith(dictionary) } });
  const sides = [theirs, ours].map(({ encode: write, decode: read }) => {
    const writeAll = (): Uint8Array[] => unseen.map((value) => write(value));
    const payloads = writeAll();
    const readAll = (): unknown[] => payloads.map((bytes) => read(bytes));
    deepStrictEqual(readAll(), unseen);
    return { writeAll, readAll };
  });
  const ratios = (["writeAll", "readAll"] as const).map((work) => {
    const [theirTime, ourTime] = interleavedMedians(sides.map((side) => side[work])) as [number, number];
    return (theirTime / ourTime).toFixed(1);
  });
  const sizeBy = (write: (value: unknown) => Uint8Array): number => Buffer.concat(unseen.map(write)).length;
  const share = sizeBy((value) => ours.encode(value)) / sizeBy((value) => deflateSync(encode(value), { dictionary }));
  return [`${size / 1024} KiB`, ...ratios, `${(share * 100).toFixed(1)}%`];
}

/** The time of msgpackr with node:zlib over ours, for orders that the dictionary was not trained on. */
export function dictionaryRatioTable(): string {
  const rows = SIZES.map((size) => rowFor(size, ordersFrom(2, 10_000), ordersFrom(1, 1000)));
  return table(["Dictionary", "Write", "Read", "Size, of node:zlib's"], rows);
}
