import type { ObjectPlan } from "../../plan/plan.js";
import type { Read } from "../nodes.js";
import type { ReadContext } from "../steps.js";
import { arrayHead, isCurrent, readsVersionKey, VERSION_IN_TREES, versionIn, versionProblem } from "../versions.js";
import { mapReader, rowReader } from "./fields.js";

export function objectReader(plan: ObjectPlan, context: ReadContext): Read {
  const kind = plan.layout === "map" ? "object" : "array";
  const readFields = kind === "object" ? mapReader(plan, context) : rowReader(plan, arrayHead(plan).length, context);
  // In bytes the key is met among the fields, and the call then starts over with a tree.
  const expectsNoVersion = plan.version === undefined && readsVersionKey(plan);
  return (reader, run, depth) => {
    if (reader.kind() !== kind) return run.mismatch(plan, reader.readScalar(depth), depth);
    run.enter(depth);
    const stated = expectsNoVersion && reader.isTree ? reader.peek(VERSION_IN_TREES, depth) : undefined;
    if (stated === undefined || isCurrent(plan, stated)) return readFields(reader, run, depth);
    return run.fail("version", versionProblem(plan, versionIn(plan, stated)) as string, depth);
  };
}
