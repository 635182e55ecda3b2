import { memoizeUntilRedeclared } from "../classes/declarations.js";
import { TreeStage } from "../coding/stages/tree-stage.js";
import { DecodeError } from "../errors/errors.js";
import { planOf } from "../plan/planner.js";
import { schemaOfPlan } from "../schema/from-plan.js";
import type { JsonSchema } from "../schema/keywords.js";
import { remembered } from "../support/remembered.js";
import type { Descriptor } from "../types/descriptor.js";
import { descriptorOf } from "../types/shorthands.js";
import type { StandardProps } from "../types/type.js";

const known = new WeakMap<Descriptor, StandardProps<unknown>>();

/** A type as a Standard Schema: a tree goes in, a value comes out. */
export function standardProps(type: Descriptor): StandardProps<unknown> {
  return remembered(known, type, () => {
    const reader = memoizeUntilRedeclared(() => new TreeStage(type, {}).reader("borrowed"));
    const validate: StandardProps<unknown>["validate"] = (tree) => {
      try {
        return { value: reader().run(tree) };
      } catch (error) {
        if (error instanceof DecodeError) return { issues: error.issues };
        throw error;
      }
    };
    const schema = ({ target }: { readonly target: string }): JsonSchema => schemaOfPlan(planOf(type, {}).plan, target);
    return { version: 1, vendor: "bytefold", validate, jsonSchema: { input: schema, output: schema } };
  });
}

/** Makes a class, and with it each subclass, a Standard Schema. */
export function addStandardSchema(target: object): void {
  Object.defineProperty(target, "~standard", {
    configurable: true,
    get(this: object) {
      return standardProps(descriptorOf(this));
    },
  });
}
