import { basename } from "node:path";
import type { Measured } from "./measure-row.js";
import { inNewProcess, table } from "./processes.js";
import { type Direction, ROWS, type Row, type Targets } from "./rows.js";
import { geometricMean } from "./timing.js";

export interface Result {
  readonly row: Row;
  readonly targets: Targets;
  /** By workload; undefined where the row does not apply. */
  readonly measured: readonly (Measured | undefined)[];
}

export interface Line {
  readonly work: string;
  readonly peer: string;
  readonly ratios: readonly (number | undefined)[];
  readonly mean: number;
  readonly target: readonly [mean: number, each?: number] | undefined;
}

export function measureRows(rows: readonly Row[], workloads: readonly string[], node: string): Result[] {
  return rows.map((row) => ({
    row,
    targets: (node === process.execPath ? undefined : row.newest) ?? row.targets,
    measured: workloads.map((workload, index) =>
      row.needsOrders && index > 1
        ? undefined
        : inNewProcess<Measured>("measure-row", [String(ROWS.indexOf(row)), workload], node),
    ),
  }));
}

export function linesOf({ row, targets, measured }: Result): Line[] {
  return (Object.keys(targets) as Direction[]).flatMap((direction) => {
    const line = (peers: readonly string[], target: Line["target"]): Line => {
      const ratios = measured.map((times) => {
        const theirs = peers.flatMap((peer) => times?.[peer]?.[direction] ?? []);
        return theirs.length > 0 ? Math.min(...theirs) / (times?.bytefold?.[direction] as number) : undefined;
      });
      const work = `${row.name}, ${direction === "write" ? "encode" : "decode"}`;
      return {
        work,
        peer: peers.join(" or "),
        ratios,
        mean: geometricMean(ratios.filter((ratio) => ratio !== undefined)),
        target,
      };
    };
    return [
      line(Object.keys(row.peers), targets[direction]),
      ...Object.keys(row.others ?? {}).map((other) => line([other], undefined)),
    ];
  });
}

/** A line for each ratio that is below what we aim for. */
export function shortfalls(results: readonly Result[]): string[] {
  return results.flatMap(linesOf).flatMap(({ work, target: [leastMean, leastEach = 0] = [0], mean, ratios }) => {
    const isMet = mean >= leastMean && ratios.every((ratio) => ratio === undefined || ratio >= leastEach);
    return isMet
      ? []
      : `${work} is below its target of ${leastMean}${leastEach ? `, or ${leastEach} for each workload` : ""}`;
  });
}

export const titlesOf = (workloads: readonly string[]): string[] =>
  workloads.map((workload) => basename(workload, ".json"));

export function ratioTable(results: readonly Result[], workloads: readonly string[]): string {
  const rows = results
    .flatMap(linesOf)
    .map((line) => [
      line.work,
      line.peer,
      ...line.ratios.map((ratio) => ratio?.toFixed(2) ?? "–"),
      `**${line.mean.toFixed(2)}**`,
    ]);
  return table(["Work", "Peer", ...titlesOf(workloads), "Mean"], rows, 2);
}

const shortened = (ratio: number): string => ratio.toFixed(ratio < 1 ? 2 : ratio < 20 ? 1 : 0);

/** The same in short, for the manual: each mean, with the least and the most of its workloads. */
export function summaryTable(results: readonly Result[]): string {
  const cell = (line: Line | undefined): string => {
    const ratios = line?.ratios.filter((ratio) => ratio !== undefined) ?? [];
    const range = [Math.min(...ratios), Math.max(...ratios)].map(shortened).join("–");
    return line ? `**${shortened(line.mean)}** (${range})` : "";
  };
  const rows = results.flatMap((result) => {
    const lines = linesOf(result);
    return [...new Set(lines.map(({ peer }) => peer))].map((peer) => [
      result.row.name,
      peer.replaceAll(" or ", ", "),
      ...["encode", "decode"].map((way) => cell(lines.find((line) => line.peer === peer && line.work.endsWith(way)))),
    ]);
  });
  return table(["Work", "Peers", "Writing", "Reading"], rows, 2);
}
