import { inNewProcess, table } from "./processes.js";
import { median } from "./timing.js";

const CASES: readonly (readonly [types: number, times: number, target?: number])[] = [
  [1, 1, 0.6],
  [1, 1000, 0.5],
  [1, 100_000],
  [200, 30],
  [200, 1000],
  [200, 20_000],
];
const LIBRARIES = ["bytefold", "cache", "msgpackr", "zod"];

/** The median times of the libraries, which take turns. */
function timesOf(types: number, times: number): number[] {
  const rounds = Array.from({ length: types * times > 1e6 ? 1 : types * times > 1e5 ? 3 : 11 }, () =>
    LIBRARIES.map((library) => inNewProcess<number>("cold-worker", [library, String(types), String(times)])),
  );
  return LIBRARIES.map((_, index) => median(rounds.map((round) => round[index] as number)));
}

export function coldTable(): string {
  const rows = CASES.map(([types, times, target]) => {
    const [ours, withCache, msgpackr, zod] = timesOf(types, times) as [number, number, number, number];
    if (target && msgpackr / ours < target) console.log(`${types} × ${times} is below its target of ${target}`);
    return [
      `${types} ${types > 1 ? "types" : "type"}, ${times > 1 ? `${times.toLocaleString("en")} times` : "once"}`,
      Math.round(ours).toLocaleString("en"),
      `**${(msgpackr / ours).toFixed(2)}**`,
      (msgpackr / withCache).toFixed(2),
      (zod / ours).toFixed(2),
    ];
  });
  return table(
    ["Work", "Our time, ms", "Against msgpackr", "The same, with `bytefold/cache`", "Against Zod + msgpackr"],
    rows,
  );
}
