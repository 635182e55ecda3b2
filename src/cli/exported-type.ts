import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { messageOf } from "../core/errors/thrown.js";
import type { Descriptor } from "../core/types/descriptor.js";
import { descriptorOf, vendorOf } from "../core/types/shorthands.js";
import type * as ZodEntry from "../extras/zod/from-zod.js";
import { UsageError } from "./usage.js";

/** Zod is an optional peer, so its entry is loaded late, from beside the built command. */
const zodEntry = (): Promise<typeof ZodEntry> => import(new URL("./node/zod.js", import.meta.url).href);

async function exportsOf(file: string): Promise<Record<string, unknown>> {
  if (!existsSync(file)) throw new UsageError(`there is no module ${file}`);
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    const isTypeScript = (error as NodeJS.ErrnoException | null)?.code === "ERR_UNKNOWN_FILE_EXTENSION";
    const advice = isTypeScript ? '; name the compiled file, or set NODE_OPTIONS="--import tsx"' : "";
    throw new UsageError(`cannot import ${file}: ${messageOf(error).split("\n")[0]}${advice}`);
  }
}

/** The type, class or Zod schema that `MODULE#EXPORT` names. With no `#`, it is the default export. */
export async function exportedType(argument: string): Promise<Descriptor> {
  const [, file = argument, name = "default"] = /^(.+)#([^#/\\]+)$/.exec(argument) ?? [];
  const named = await exportsOf(file);
  // Node finds only some of the names that a CommonJS module exports.
  const type = named[name] ?? Object(named.default)[name];
  if (type === undefined)
    throw new UsageError(`${file} has no export "${name}"; it has ${Object.keys(named).join(", ") || "none"}`);
  const isSchema = vendorOf(type) === "zod" && !("~bytefold" in type);
  return descriptorOf(isSchema ? (await zodEntry()).fromZod(type) : type, `the export "${name}"`);
}
