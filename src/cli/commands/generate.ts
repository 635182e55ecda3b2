import { mkdir, readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { Readable } from "node:stream";
import { writeFile } from "../../stores/snapshot/write-file.js";
import { CommandError } from "../command-error.js";
import { generateTypes } from "../generate/generate.js";
import { parseUse } from "../generate/uses.js";
import type { Settings } from "../settings.js";
import { UsageError } from "../usage.js";

export async function generate([file]: [string], { out, types, uses, check }: Settings): Promise<void> {
  if (!/\.[cm]?tsx?$/.test(file)) throw new UsageError("generate takes a TypeScript file");
  const target = out ?? file.replace(/(?:\.d)?\.([cm]?ts)x?$/, ".bytefold.$1");
  if (resolve(target) === resolve(file)) throw new UsageError("--out names the source file");
  const { text, generics, empties } = generateTypes(
    file,
    target,
    types,
    uses.map((flag) => parseUse(flag, target)),
  );
  if (generics.length > 0)
    process.stderr.write(
      `bytefold: generic types have no one type, and are generated only where they are used: ${generics.join(", ")}\n`,
    );
  if (empties.length > 0)
    process.stderr.write(`bytefold: these types hold no data, and are passed over: ${empties.join(", ")}\n`);
  // A checkout may have changed the line endings.
  const old = await readFile(target, "utf8").then(
    (content) => content.replaceAll("\r\n", "\n"),
    () => undefined,
  );
  if (old === text) return;
  if (check)
    throw new CommandError([
      `${target} is ${old === undefined ? "missing" : "stale"}; run the same command without --check`,
    ]);
  await mkdir(dirname(target), { recursive: true });
  await writeFile(target, Readable.from([Buffer.from(text)]));
}
