import { ok, strictEqual } from "node:assert";
import { inflateSync } from "node:zlib";
import { codec, t } from "bytefold";
import { cbor } from "bytefold/cbor";
import { zlibWith } from "bytefold/dictionary";
import { msgpack } from "bytefold/msgpack";
import fc from "fast-check";
import * as node from "../../compression/zlib/node.js";
import * as portable from "../../compression/zlib/portable.js";
import { samples } from "../support/arbitraries.js";
import { dictionaryCheck } from "../support/dictionary-oracle.js";
import { outcomeOf } from "../support/outcome.js";
import { takesYaml } from "../support/yaml-paths.js";
import { mutate, randomFrom } from "./mutate.js";

/** Writes nothing and holds everything, so that encoding with it only asks whether a value fits its type. */
const CHECK_ONLY = {
  format: {
    name: "check",
    native: { ...msgpack.native, int64: false, loneSurrogates: true },
    encode: () => new Uint8Array(1),
    decode: () => null,
  },
};

/** Untyped CBOR may hold undefined and typed arrays, which the check's format does not. */
const holdsCborOnly = (value) =>
  value === undefined ||
  (ArrayBuffer.isView(value)
    ? !(value instanceof Uint8Array)
    : typeof value === "object" &&
      value !== null &&
      [...(value[Symbol.iterator] ? value : Object.values(value))].some(holdsCborOnly));

/** Returns a check that says whether the bytes decoded. */
function readerCheck(type, options) {
  const [compiled, interpreted] = [true, false].map((jit) => codec(type, { ...options, jit }));
  const fits = codec(type, { ...options, omitNull: false, coding: CHECK_ONLY });
  return (bytes) => {
    const outcome = outcomeOf(() => compiled.decode(bytes));
    strictEqual(outcome.text, outcomeOf(() => interpreted.decode(bytes)).text);
    if (outcome.ok && !(options.coding?.format === cbor && holdsCborOnly(outcome.value))) fits.encode(outcome.value);
    return outcome.ok;
  };
}

/** A container gives the original or is refused. Raw deflate may give anything. Both back ends agree, also on refusing. */
function inflateCheck(name, original) {
  return (bytes) => {
    const results = [node, portable].flatMap((backend) => {
      try {
        return [Buffer.from(backend[name].decompress(bytes, { maxBytes: 1e6 }))];
      } catch (error) {
        ok(error.code === "corrupt" || error.code === "limit", error);
        return [];
      }
    });
    ok(results.length !== 1, "one back end reads what the other refuses");
    for (const result of results) ok(result.equals(name === "deflate" ? results[0] : original));
    return results.length > 0;
  };
}

/** The message is mutated on its way in, and its compressed form on the way back. */
function dictionaryTargets(message, dictionary, random) {
  const { compress } = zlibWith(dictionary);
  const writer = random(2) ? compress : node.zlibWithAll([dictionary]).compress;
  const checkWriting = (bytes) => {
    ok(inflateSync(compress(bytes, { level: random(10) }), { dictionary }).equals(bytes));
    return true;
  };
  return [
    { name: "writing with a dictionary", bytes: message, weight: 1, check: checkWriting },
    {
      name: "reading with a dictionary",
      bytes: writer(message, { level: random(10) }),
      weight: 2,
      check: dictionaryCheck(dictionary),
    },
  ];
}

function targetsOf({ type, options, value }, random) {
  const targets = ["json", "msgpack", "yaml", "cbor"].flatMap((name) => {
    const coding = name === "cbor" ? { format: cbor } : name;
    const bytes = codec(type, { ...options, coding, indent: random(2) }).encode(value);
    const weight = coding === "yaml" ? 1 : 4;
    return [
      { name, bytes, weight, check: readerCheck(type, { ...options, coding }) },
      {
        name: `untyped ${name}`,
        bytes,
        weight: 1,
        check: readerCheck(t.any.nullable(), { coding: random(4) ? coding : "auto" }),
      },
    ];
  });
  const name = ["gzip", "zlib", "deflate"][random(3)];
  const original = targets[0].bytes;
  return [
    ...targets,
    { name: "YAML's two readers", bytes: targets[4].bytes, weight: 2, check: (bytes) => takesYaml(bytes) },
    {
      name,
      bytes: node[name].compress(original, { level: random(10) }),
      weight: 1,
      check: inflateCheck(name, original),
    },
    // The same value in any format has much in common with it.
    ...dictionaryTargets(original, targets[random(targets.length)].bytes, random),
  ];
}

/** Mutates the payloads of one random type. Throws if a reader gives anything but a fitting value or our own error. */
export function fuzzRound(seed, counts) {
  const random = randomFrom(Math.imul(seed, 0x9e3779b1));
  const [sample] = fc.sample(fc.noBias(samples), { seed, numRuns: 1 });
  for (const { name, bytes, weight, check } of targetsOf(sample, random)) {
    for (let count = 0; count < weight * 15; count++) {
      const input = mutate(bytes, random);
      try {
        counts[check(input) ? "decoded" : "refused"]++;
      } catch (cause) {
        throw new Error(`seed ${seed}, ${name}, input ${input.toString("hex")}, from ${fc.stringify(sample)}`, {
          cause,
        });
      }
    }
  }
}
