import { isPlainObject } from "../../../formats/tree.js";
import { DefinitionError } from "../../core/errors/errors.js";
import { descriptorOf } from "../../core/types/shorthands.js";
import type { TypeLike } from "../../core/types/type.js";
import type { BreakingChange } from "./comparison.js";
import { Parts } from "./forms.js";
import type { Shape } from "./shape.js";
import { SHAPE_VERSION } from "./shape.js";
import { shapeOf } from "./shape-of.js";
import { ShapeWalk } from "./walk.js";

function asShape(given: Shape | TypeLike, role: string): Shape {
  if (!isPlainObject(given) || !("bytefoldShape" in given)) {
    descriptorOf(given, `the ${role}, unless it is a shape,`);
    // With or without Zod, a type that is at hand hides no rule.
    return { ...shapeOf(given as TypeLike), showsAllRules: true };
  }
  if (given.bytefoldShape === SHAPE_VERSION) return given as unknown as Shape;
  throw new DefinitionError(`the ${role}'s shape is of version ${given.bytefoldShape}, which needs a newer bytefold`);
}

/**
 * Says why what `writer` writes could fail, or change its meaning, when `reader` reads it. Each is a type, or a shape
 * from `shapeOf`. Swap them for the other direction.
 */
export function breakingChanges(writer: Shape | TypeLike, reader: Shape | TypeLike): BreakingChange[] {
  const [written, read] = [asShape(writer, "writer"), asShape(reader, "reader")];
  const walk = new ShapeWalk(new Parts(written, "writer"), new Parts(read, "reader"));
  if (written.coding && read.coding && written.coding !== read.coding)
    walk.report([], `${written.coding} is written, and ${read.coding} is read`, 'keep the coding, or read with "auto"');
  try {
    walk.parts(walk.writer.root, walk.reader.root, []);
  } catch (cause) {
    throw new DefinitionError("a shape is damaged; restore it as shapeOf gave it", { cause });
  }
  return [...walk.findings.values()];
}
