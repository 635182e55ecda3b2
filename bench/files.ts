import { inNewProcess, table } from "./processes.js";

const WORKS = [
  ["`loadRecords`, JSON Lines", "readline and `JSON.parse`", "loadLines"],
  ["`loadRecords`, MessagePack", "msgpackr's stream", "loadPacked"],
  ["`saveRecords`, MessagePack", "msgpackr's stream", "savePacked"],
  ["`save` with gzip", "msgpackr, node:zlib and `writeFile`", "saveGzip"],
] as const;

/** The time of the code that a user would write by hand over ours, and then how fast a log grows. */
export function filesTable(): string {
  const ratios = WORKS.map(([work, peer, name]) => {
    const [theirs, ours] = inNewProcess<[number, number]>("files-worker", [name]);
    return [work, peer, (theirs / ours).toFixed(2)];
  });
  const appends = ["1", "100"].map((writers) => [
    writers,
    ...inNewProcess<number[]>("files-worker", ["appends", writers]).map((rate) => rate.toFixed(0)),
  ]);
  return `${table(["Work", "By hand", "Ratio"], ratios, 2)}\n\n${table(["Writers of one log", "Appends a second"], appends)}`;
}
