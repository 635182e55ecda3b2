#!/usr/bin/env node

import { DefinitionError } from "../core/errors/errors.js";
import { CommandError } from "./command-error.js";
import { check } from "./commands/check.js";
import { convert } from "./commands/convert.js";
import { generate } from "./commands/generate.js";
import { show } from "./commands/show.js";
import { sizes } from "./commands/sizes.js";
import { messageFor } from "./messages.js";
import { settingsOf } from "./settings.js";
import { complain, print } from "./terminal.js";
import { HELP, UsageError } from "./usage.js";

/** Filled in from package.json by the build. */
declare const BYTEFOLD_VERSION: string;

async function run(args: string[]): Promise<void> {
  const settings = settingsOf(args);
  const [command, ...files] = settings.words;
  if (settings.help) return print(HELP);
  if (settings.version) return print(`${BYTEFOLD_VERSION}\n`);
  if (command !== "convert" && (settings.strict || settings.split))
    throw new UsageError("--strict and --split are for convert");
  if (command === "generate") {
    if (files.length !== 1 || settings.from || settings.to)
      throw new UsageError("generate takes one FILE, and no --from or --to");
    return generate(files as [string], settings);
  }
  if (settings.out || settings.uses.length > 0 || settings.check || (settings.types.length > 0 && command !== "check"))
    throw new UsageError("--out, --use and --check are for generate, and --type is for generate and check");
  if (command === "convert") {
    if (files.length > 2) throw new UsageError("convert takes IN and OUT, and no more");
    return convert(files, settings);
  }
  const work = new Map(Object.entries({ show, check, sizes })).get(command ?? "");
  if (!work)
    throw new UsageError(
      command ? `unknown command "${command}"` : "name a command: convert, show, check, sizes or generate",
    );
  if (files.length > 1 || settings.to) throw new UsageError(`${command} takes one FILE, and no --to`);
  return work(files, settings);
}

// A failed write is reported to its own callback, in `print`. There is nowhere to report one to standard error.
process.stdout.on("error", () => undefined);
process.stderr.on("error", () => undefined);

function report(error: unknown): void {
  // The reader has all that it wants, as with `| head`.
  if ((error as NodeJS.ErrnoException).code === "EPIPE") return;
  const isUsage = error instanceof UsageError || error instanceof DefinitionError;
  const lines = error instanceof CommandError ? error.problems : [messageFor(error)];
  complain(isUsage ? lines.map((line) => `${line}; see bytefold --help`) : lines);
  process.exitCode = isUsage ? 2 : 1;
}

run(process.argv.slice(2))
  .catch(report)
  // A module that `check` has imported may keep a connection or a timer open.
  .finally(() => process.stderr.write("", () => setTimeout(() => process.exit()).unref()));
