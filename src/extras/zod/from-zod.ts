import type * as z from "zod/v4/core";
import { typeFrom } from "../../core/declare/builder.js";
import { DefinitionError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import { isStackOverflow } from "../../core/errors/thrown.js";
import { planOf } from "../../core/plan/planner.js";
import type { OptionRules } from "../../core/types/check-options.js";
import { checkOptions } from "../../core/types/check-options.js";
import { descriptorOf } from "../../core/types/shorthands.js";
import type { ClassOf, Type, TypeLike } from "../../core/types/type.js";
import { Converter } from "./converter.js";
import { isZod4, markedAsZod, whyNotZod4 } from "./parts.js";

interface ZodOptions {
  /** Pairs of a part of the schema and the type to use for it, where it has no wire form of its own. A class stands for every `z.instanceof` of it. */
  readonly overrides?: readonly (readonly [z.$ZodType | ClassOf, TypeLike])[];
}

const RULES: OptionRules = {
  overrides: [
    "a list of [schema, type] pairs",
    (value) =>
      Array.isArray(value) &&
      value.every(
        (pair) => Array.isArray(pair) && pair.length === 2 && (isZod4(pair[0]) || typeof pair[0] === "function"),
      ),
  ],
};

/** The type of what a Zod 4 or zod/mini schema gives when it parses. */
export function fromZod<S extends z.$ZodType>(schema: S, options: ZodOptions = {}): Type<z.output<S>> {
  if (!isZod4(schema))
    throw new DefinitionError(`fromZod takes a schema of Zod 4 or zod/mini, but ${whyNotZod4(schema)}`);
  const { overrides = [] } = checkOptions(options, RULES);
  const replaced = new Map(overrides.map(([part, type]) => [part, descriptorOf(type, "an override's type")]));
  try {
    const type = new Converter(replaced).convert(schema, []);
    return typeFrom(planOf(type, {}).needs.isZod ? type : markedAsZod(type));
  } catch (error) {
    if (isStackOverflow(error))
      throw new DefinitionError("the schema never ends: z.lazy must return a schema that already exists");
    if (!(error instanceof DefinitionError)) throw error;
    throw amended(error, { aside: "give that part a type: fromZod(schema, { overrides: [[part, type]] })" });
  }
}
