import { fromBase64 } from "../../../../formats/bytes/base64.js";
import { encodeUtf8 } from "../../../../formats/bytes/utf8.js";
import { TreeReader } from "../../../../formats/tree/reader.js";
import { isBytes, Spelled, TaggedScalar, unwrapSpelling } from "../../../../formats/tree.js";
import type { Read } from "../../interpret/nodes.js";
import { isEmptyMap } from "../../interpret/read/fields.js";
import { leafReader } from "../../interpret/read/readers.js";
import type { ScalarReader } from "../../interpret/read/scalar.js";
import { matchLiteral, scalarReader } from "../../interpret/read/scalar.js";
import { Fit } from "../../interpret/run.js";
import type { Feature } from "../../interpret/steps.js";
import { wireKinds } from "../../plan/kinds.js";
import type { EnumPlan, Plan, ScalarPlan } from "../../plan/plan.js";
import { cast, isSeconds, textIn } from "./casts.js";

const NO_SECONDS =
  "expected date, got a number that is no count of seconds within the years 0 to 9999; to read milliseconds, use t.custom";

function castingScalar(plan: ScalarPlan): ScalarReader {
  const { name, fromBytes } = plan;
  const read = scalarReader(name === "string" ? { ...plan, readsNumbers: true } : plan, (tree) => {
    const bytes = fromBytes && (isBytes(tree) ? tree : (cast("bytes", tree) as Uint8Array | undefined));
    const text = (bytes && fromBytes(bytes)) ?? textIn(tree);
    return text === undefined ? cast(name, tree) : read(text);
  });
  return read;
}

function castingEnum(plan: EnumPlan): ScalarReader {
  const values = new Set<unknown>(plan.values);
  return (tree) => {
    const value = matchLiteral(values, tree);
    if (value !== undefined || tree instanceof TaggedScalar) return value;
    const scalar = textIn(tree) ?? unwrapSpelling(tree);
    const casts = [scalar, ...(["string", "number", "boolean"] as const).map((name) => cast(name, scalar))];
    const match = casts.find((one) => values.has(one));
    return matchLiteral(values, match);
  };
}

function castingLeaf(plan: ScalarPlan | EnumPlan): Read {
  const read = leafReader(plan, plan.kind === "scalar" ? castingScalar(plan) : castingEnum(plan));
  const isDate = plan.kind === "scalar" && plan.name === "date";
  const isBinary = plan.kind === "scalar" && plan.name === "bytes";
  return (reader, run, depth) => {
    // A cast may take a list of numbers.
    const tree = reader.tree(depth);
    // Raw bytes may be UTF-8 by chance. In a trial, they would take the strings of a union's other members.
    const text =
      isBinary && run.limits.rawText && run.fit === undefined
        ? tree instanceof Spelled
          ? tree.text
          : tree
        : undefined;
    if (typeof text === "string") return fromBase64(text) ?? new Uint8Array(encodeUtf8(text));
    const count = isDate ? unwrapSpelling(tree) : undefined;
    if (Number.isFinite(count) && !isSeconds(count as number)) return run.fail("type", NO_SECONDS, depth);
    return read(new TreeReader(tree, reader.isOwned), run, depth);
  };
}

/** PHP writes an empty map as a list, and Lua an empty list as a map. */
function castingEmpty(plan: Plan, read: Read): Read {
  const [kind, readsMaps] = [kindOf(plan), plan.kind === "array" && plan.readsMaps];
  return (reader, run, depth) => {
    if (reader.kind() === kind) return read(reader, run, depth);
    const tree = reader.tree(depth);
    const isEmpty = Array.isArray(tree) ? tree.length === 0 : isEmptyMap(tree) && !readsMaps;
    if (isEmpty && kind === "array") run.lowerFitTo(Fit.ChangesKind);
    return read(new TreeReader(isEmpty ? (kind === "array" ? [] : {}) : tree, reader.isOwned), run, depth);
  };
}

const isLeaf = (plan: Plan): plan is ScalarPlan | EnumPlan => plan.kind === "scalar" || plan.kind === "enum";
const kindOf = (plan: Plan): "array" | "object" => wireKinds(plan)[0] as "array" | "object";

/** The option `coerce`. The plan holds the rest: `readsNullAsAbsent`, and the `binaryKeys` and `digits` that it asks of a format. */
export const coerce: Feature = {
  appliesTo: (plan) => plan.coerce === true && (plan.kind !== "object" || plan.layout === "map"),
  unaffected: (plan) => (isLeaf(plan) ? {} : { kind: kindOf(plan) }),
  read: (plan, context, next) => (isLeaf(plan) ? castingLeaf(plan) : castingEmpty(plan, next(plan, context))),
};
