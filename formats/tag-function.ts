import type { FormatFault } from "./fault.js";
import type { Tree } from "./tree.js";

/** Calls the user's function for an unknown tag. `faultOf` makes an error at the tag's place. */
export function resolveTag(
  resolve: (tag: string, value: Tree) => unknown,
  tag: string,
  value: Tree,
  faultOf: (reason: string) => FormatFault,
): Tree {
  let tree: unknown;
  try {
    tree = resolve(tag, value);
  } catch (cause) {
    const reason = `the function for tags failed at ${tag}: ${cause instanceof Error ? cause.message : String(cause)}`;
    throw Object.assign(faultOf(reason), { cause });
  }
  if (tree === undefined || tree instanceof Promise)
    throw faultOf(`the function for tags must return the value of ${tag} at once`);
  return tree as Tree;
}
