import { deflateSync } from "#fflate";
import { concat } from "../../../compression/concat.js";
import { isBytes } from "../../../formats/tree.js";
import type { BytesLike } from "../../core/coding/bytes.js";
import { DefinitionError } from "../../core/errors/errors.js";
import { checkOptions, wholeNumber } from "../../core/types/check-options.js";
import { bytesOf } from "./bytes.js";
import { Runs } from "./cover.js";
import { REACH } from "./matcher.js";

/** Options of `trainDictionary`. */
interface TrainOptions {
  /** The most bytes that the dictionary has, from 64 to 32,768. Default: 16 samples' worth, and at least 4,096. */
  readonly size?: number;
}

const LEAST_DEFAULT = 4096;
const SAMPLES_PER_DEFAULT = 16;
/** More bytes of samples than this make training slower, and the dictionary no better. */
const MOST_STUDIED = 2 * 1024 * 1024;
const MOST_JUDGES = 200;
const RUN_LENGTHS = [4, 6, 8];
const STRETCH_LENGTHS = [64, 256, 1024, 4096];

/** At most `count` of the items, spread evenly. */
function spread<T>(items: readonly T[], count: number): T[] {
  const length = Math.min(items.length, Math.max(1, Math.floor(count)));
  return Array.from({ length }, (_, index) => items[Math.floor((index * items.length) / length)] as T);
}

type Method = (samples: readonly Uint8Array[]) => Uint8Array;

function methodsFor(size: number): Method[] {
  // Each length of run is counted once for a set of samples, however many methods use it.
  let latest: { samples: unknown; runLength: number; runs: Runs } | undefined;
  const runsOf = (samples: readonly Uint8Array[], runLength: number): Runs => {
    if (latest?.samples !== samples || latest.runLength !== runLength)
      latest = { samples, runLength, runs: new Runs(samples, runLength) };
    return latest.runs;
  };
  const covers = RUN_LENGTHS.flatMap((runLength) =>
    STRETCH_LENGTHS.filter((length) => length <= size).map(
      (length): Method =>
        (samples) =>
          runsOf(samples, runLength).cover(size, length),
    ),
  );
  return [(samples) => Uint8Array.from(concat([...samples]).subarray(-size)), ...covers];
}

/** Through fflate on every runtime, so that all of them choose alike. */
function compressedSize(samples: readonly Uint8Array[], dictionary: Uint8Array): number {
  if (dictionary.length === 0) return Number.POSITIVE_INFINITY;
  return samples.reduce((sum, sample) => sum + deflateSync(sample, { dictionary, mem: 4 }).length, 0);
}

/**
 * Makes a dictionary for `zlibWith` from messages that are encoded but not compressed. The same samples give the
 * same bytes. It holds pieces of them, so keep it as secret as they are.
 */
export function trainDictionary(samples: Iterable<BytesLike>, options: TrainOptions = {}): Uint8Array {
  const { size: given } = checkOptions(options, { size: wholeNumber(64, REACH) });
  if (typeof samples?.[Symbol.iterator] !== "function" || isBytes(samples))
    throw new DefinitionError("the samples must be a list of encoded messages");
  // A dictionary reaches only a message's first 32 KiB.
  const all = Array.from(samples, (sample, index) => bytesOf(sample, `sample ${index}`).subarray(0, REACH)).filter(
    ({ length }) => length > 0,
  );
  if (all.length === 0) throw new DefinitionError("there are no samples to train on");
  const meanLength = all.reduce((sum, { length }) => sum + length, 0) / all.length;
  const size = given ?? Math.min(REACH, Math.max(LEAST_DEFAULT, Math.ceil(meanLength * SAMPLES_PER_DEFAULT)));
  const studied = spread(all, MOST_STUDIED / meanLength);

  // Each method is judged on samples that it has not seen, and the best one then learns from all.
  const judged = new Set(spread([...studied.keys()], Math.min(MOST_JUDGES, studied.length / 4)));
  const judges = studied.filter((_, index) => judged.has(index));
  const taught = studied.filter((_, index) => !judged.has(index));
  const methods = methodsFor(size);
  const sizes = methods.map((method) => compressedSize(judges, method(taught)));
  return (methods[sizes.indexOf(Math.min(...sizes))] as Method)(studied);
}
