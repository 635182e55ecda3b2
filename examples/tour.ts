// Takes class instances through the three uses and all twelve codings, or a JSON or YAML file through the codings:
// npm start [-- FILE]
import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { ByteCoding, type Codec, codec, t } from "bytefold";
import { load } from "bytefold/snapshot";
import { exampleOrder, Order } from "./order.js";
import { showUses } from "./uses.js";

const TIMING_MS = 100;
const LEAST_RUNS = 3;

/** The best of many runs. The first ones include compiling, which a program pays only once. */
function timed<T>(work: () => T): [result: T, milliseconds: string] {
  const result = work();
  let best = Number.POSITIVE_INFINITY;
  for (let runs = 0, end = performance.now() + TIMING_MS; runs < LEAST_RUNS || performance.now() < end; runs++) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return [result, best.toFixed(3)];
}

/** Every coding writes -0 as 0, which a strict comparison would take for a change. */
function withPlainZeros(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withPlainZeros);
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype)
    return value === 0 ? 0 : value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withPlainZeros(item)]));
}

function printRow(coding: string, ...cells: string[]): void {
  console.log(coding.padEnd(16) + cells.map((cell) => cell.padStart(12)).join(""));
}

function tour<T>(title: string, value: T, codecFor: (coding: ByteCoding) => Codec<T>): void {
  console.log(`${title}\n`);
  // The codings of one format share much code, so without this round the first of them would still warm it up.
  for (const coding of [ByteCoding.Json, ByteCoding.Msgpack, ByteCoding.Yaml]) {
    const { encode, decode } = codecFor(coding);
    timed(() => decode(encode(value)));
  }
  printRow("coding", "bytes", "encode ms", "decode ms", "comes back");
  for (const coding of Object.values(ByteCoding)) {
    const { encode, decode } = codecFor(coding);
    const [bytes, encoding] = timed(() => encode(value));
    const [again, decoding] = timed(() => decode(bytes));
    const isEqual = isDeepStrictEqual(again, value);
    printRow(coding, String(bytes.length), encoding, decoding, isEqual ? "equal" : "CHANGED");
    if (!isEqual) process.exitCode = 1;
  }
}

const [file] = process.argv.slice(2);
try {
  if (file) {
    // npm runs scripts in the project's folder, and says here where the user was.
    const value = withPlainZeros(await load(resolve(process.env.INIT_CWD ?? ".", file)));
    tour(file, value, (coding) => codec(t.any, { coding }));
  } else {
    const orders = Array.from({ length: 100 }, (_, index) => exampleOrder(index));
    tour("100 Order instances, with Lines, Dates and 64-bit ids", orders, (coding) => codec([Order], { coding }));
    console.log("\nThe same orders, with the same type, in the three uses\n");
    await showUses(orders);
  }
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
