import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { coldTable } from "./cold.js";
import { GROWING, HOSTILE } from "./inputs.js";
import { inNewProcess, table } from "./processes.js";
import { median } from "./timing.js";

const cost = (args: string[], flags: string[] = []): number[] =>
  inNewProcess("costs-worker", args, process.execPath, flags);
const typical = (...args: string[]): string =>
  median(Array.from({ length: 9 }, () => cost(args)[0] as number)).toFixed(1);
const shown = (values: number[]): string[] => values.map((value) => value.toFixed(value < 10 ? 1 : 0));

/** In kilobytes: minified, and then gzipped. An entry that needs Node has no browser bundle. */
function bundleSizes(entry: string): string[] {
  try {
    const stdin = { contents: `export * from "${entry}";`, resolveDir: "." };
    const [bundle] = buildSync({
      stdin,
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
      tsconfigRaw: {},
      logLevel: "silent",
    }).outputFiles;
    const bytes = bundle?.contents as Uint8Array;
    return [bytes.length, gzipSync(bytes, { level: 9 }).length].map((size) => (size / 1000).toFixed(1));
  } catch (error) {
    if (/"node:/.test((error as Error).message)) return ["Node only", ""];
    throw error;
  }
}

function entries(): string {
  const rows = ["", "/cache", "/queue", "/snapshot", "/json", "/msgpack", "/yaml", "/dictionary"]
    .map((path) => `bytefold${path}`)
    .map((entry) => [`\`${entry}\``, typical("import", entry), ...bundleSizes(entry)]);
  return table(["Entry", "Import, ms", "Browser bundle, KB", "gzipped, KB"], rows);
}

function largeValues(): string {
  const rows = ["msgpack", "json"].flatMap((coding) =>
    ["10", "100"].map((size) => [
      `${size} MB of ${coding}`,
      ...shown(cost(["largeValue", size, coding], ["--expose-gc"])),
    ]),
  );
  return table(["Value", "Encode, ms", "Decode, ms", "Peak resident, MB", "Buffers kept, MB"], rows);
}

function stalls(): string {
  // glibc would otherwise reuse large buffers for some rows and not for others, by what ran before.
  const freshPages = { MALLOC_MMAP_THRESHOLD_: "131072" };
  const [size = 0, ...times] = inNewProcess<number[]>(
    "costs-worker",
    ["stalls"],
    process.execPath,
    ["--expose-gc"],
    freshPages,
  );
  const names = [
    "The format stage alone",
    "`encode`, `decode`",
    "`encodeAsync`, `decodeAsync`",
    "The cache's `set`, `get`",
    "`save`, `load`",
  ];
  const cell = (row: number, first: number): string => {
    const [time = 0, alone = 0] = [times[first + row], times[first]];
    return `${time.toFixed(0)} (${(time / alone).toFixed(2)})`;
  };
  return table(
    [`${size.toFixed(0)} MB of MessagePack, with gzip`, "Writing, ms", "Reading, ms"],
    names.map((name, row) => [name, cell(row, 0), cell(row, names.length)]),
  );
}

function records(): string {
  const rows = ["log.jsonl", "log.jsonl.gz", "log.msgpack"].map((name) => [
    `\`${name}\``,
    ...shown(cost(["records", name])),
  ]);
  return table(["Five million records", "Save, s", "Load, s", "Peak resident, MB"], rows);
}

function growth(): string {
  const codings = ["json", "msgpack", "yaml"];
  const cell = (name: string, coding: string): string => {
    const [small = [], large = []] = ["1", "10"].map((scale) => shown(cost(["growth", name, coding, scale])));
    return `${small[0]} → ${large[0]} ms, ${small[1]} → ${large[1]} MB`;
  };
  return table(
    ["Input, 1× → 10×", ...codings],
    Object.keys(GROWING).map((name) => [name, ...codings.map((coding) => cell(name, coding))]),
  );
}

function hostile(): string {
  const time = (name: string, ...flags: string[]): string[] =>
    shown(cost(["hostile", name], ["--max-old-space-size=256", ...flags]));
  const rows = Object.keys(HOSTILE).map((name) => [name, ...time(name)]);
  const [bomb = ""] = Object.keys(HOSTILE).slice(-1);
  return table(
    ["Input", "Refused in, ms"],
    [...rows, ["the same through fflate", ...time(bomb, "--conditions=browser")]],
  );
}

/** The tables of what else a user pays, by the name of their place in the docs. */
export const COST_TABLES: Readonly<Record<string, () => string>> = {
  entries,
  cold: coldTable,
  "large-values": largeValues,
  stalls,
  records,
  growth,
  hostile,
};
