import * as c from "./contenders.js";
import { table } from "./processes.js";
import { titlesOf } from "./ratios.js";
import { workloadNamed } from "./workloads.js";

const WRITERS: Readonly<Record<string, c.Entrant>> = {
  "bytefold, map layout": c.bytefold({}),
  "msgpackr with variableMapSize": c.msgpackrSmallest,
  "bytefold, array layout": c.bytefold({ layout: "array" }),
  avsc: c.avro,
  "msgpackr records": c.msgpackrRecords,
};

/** The mean size of each workload's values. */
export function sizeTable(names: readonly string[]): string {
  const workloads = names.map(workloadNamed);
  const rows = Object.entries(WRITERS).map(([name, entrant]) => [
    name,
    ...workloads.map((workload) => {
      try {
        const { write } = entrant(workload);
        const total = workload.values.reduce((sum: number, value) => sum + (write(value) as Uint8Array).length, 0);
        return Math.round(total / workload.values.length).toLocaleString("en");
      } catch {
        return "–";
      }
    }),
  ]);
  return table(["Bytes", ...titlesOf(names)], rows);
}
