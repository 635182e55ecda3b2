import { Pipeline } from "../coding/pipeline.js";
import { DecodeError } from "../errors/errors.js";
import { ANY } from "../types/shorthands.js";
import { labelOf, openInput } from "./input.js";
import type { Settings } from "./settings.js";
import { print } from "./terminal.js";

/** YAML is easy to read, holds bytes and NaN, and our writer escapes every control character. */
export async function show([file]: [string], { from, options }: Settings): Promise<void> {
  const pipeline = new Pipeline(ANY, { ...options, coding: "yaml" });
  const { coding, values, isSingle, isEmpty } = await openInput(file, from, pipeline, "content");
  if (isEmpty && !coding.isLines) throw new DecodeError(`${file}: the input is empty`);
  await print(`# ${labelOf(coding)}\n`);
  for await (const value of values) await print(`${isSingle ? "" : "---\n"}${pipeline.encode(value)}`);
}
