import { isWellFormed } from "../../../../formats/bytes/utf8.js";
import type { Native } from "../../../../formats/format.js";
import { setKey } from "../../../../formats/tree.js";
import type { Run, Step } from "../run.js";
import { LONE_SURROGATE } from "../wording.js";

/** Writes an object's own keys, other than those that `skips`, for records and untyped objects. */
export function mapWriter(write: Step, native: Native, skips: (item: unknown, key: string) => boolean) {
  return (object: object, run: Run, depth: number): Record<string, unknown> => {
    run.enter(depth);
    const tree: Record<string, unknown> = {};
    for (const key of Object.keys(object)) {
      run.path[depth] = key;
      let item: unknown;
      try {
        item = (object as Record<string, unknown>)[key];
      } catch (error) {
        run.threw(error, depth + 1);
        continue;
      }
      if (skips(item, key)) continue;
      if (!native.loneSurrogates && !isWellFormed(key)) run.fail("type", LONE_SURROGATE, depth + 1);
      setKey(tree, key, write(item, run, depth + 1));
    }
    return tree;
  };
}
