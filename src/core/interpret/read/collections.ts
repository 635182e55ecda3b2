import { binaryKeys, keysInOrder } from "../../../../formats/key-order.js";
import { addEntry, append, fitted } from "../../../../formats/memory/containers.js";
import { memory } from "../../../../formats/memory/guard.js";
import { exceedsDigits, narrowInteger, spelled } from "../../../../formats/tree.js";
import { wirePlan } from "../../plan/kinds.js";
import type { ArrayPlan, Plan, RecordPlan, TuplePlan } from "../../plan/plan.js";
import { type Node, type Nodes, type Read, readPart, readTree } from "../nodes.js";
import type { Step } from "../run.js";
import { mapItems } from "../steps.js";
import { wrongLength } from "../wording.js";
import { numberOf } from "./from-text.js";

export function arrayReader(plan: ArrayPlan, nodeFor: Nodes<Read>): Read {
  const item = nodeFor(plan.item);
  const readMap = plan.readsMaps && plan.item.kind === "tuple" ? pairsReader(plan.item, nodeFor) : undefined;
  const holdsNumbers = item.usual === "number";
  return (reader, run, depth) => {
    const floats = holdsNumbers && depth < run.limits.maxDepth ? reader.floats() : undefined;
    if (floats) return floats;
    let left = reader.openList();
    if (left < 0 && readMap && reader.kind() === "object") return readMap(reader, run, depth);
    if (left < 0) return run.mismatch(plan, reader.readScalar(depth), depth);
    run.enter(depth);
    if (left === 0) return [];
    const room = reader.safeLength(left);
    const list: unknown[] = new Array(room);
    let index = 0;
    for (; left > 0; left = reader.nextItem(left), index++) {
      const value = readPart(item, reader, run, depth, index);
      memory.beforeItem(list, index, value);
      list[index] = value;
    }
    run.values += index;
    return index > room ? fitted(list) : list;
  };
}

/** A map's keys are text; the key type says what that text stands for. */
function keyTree(text: string, maxDigits: number): unknown {
  if (exceedsDigits(text, maxDigits)) return text;
  if (text === "true" || text === "false") return spelled(text, text === "true", true);
  const number = /^-?\d+$/.test(text) ? narrowInteger(BigInt(text)) : numberOf(text);
  return number === undefined ? text : spelled(text, number, true);
}

function pairsReader({ items }: TuplePlan, nodeFor: Nodes<Read>): Read {
  const [keys, values] = items.map(nodeFor) as [Node<Read>, Node<Read>];
  const wire = wirePlan(items[0] as Plan);
  const keepsText = wire.kind === "any";
  const takesBytes = wire.kind === "scalar" && (wire.name === "bytes" || wire.fromBytes);
  return (reader, run, depth) => {
    const tree = reader.tree(depth) as Record<string, unknown>;
    const bytes = takesBytes ? binaryKeys.get(tree) : undefined;
    const readPair: Step = (given) => {
      const key = given as string;
      run.path[depth] = key;
      return [
        readTree(
          keys,
          bytes?.get(key) ?? (keepsText ? key : keyTree(key, run.limits.maxDigits)),
          reader.isOwned,
          run,
          depth + 1,
        ),
        readTree(values, tree[key], reader.isOwned, run, depth + 1),
      ];
    };
    return mapItems(keysInOrder(tree), readPair, run, depth);
  };
}

/** The optional items that are left off are filled in. */
export function tupleReader(plan: TuplePlan, nodeFor: Nodes<Read>): Read {
  const items = plan.items.map(nodeFor);
  const rest = plan.rest && nodeFor(plan.rest);
  return (reader, run, depth) => {
    let left = reader.openList();
    if (left < 0) return run.mismatch(plan, reader.readScalar(depth), depth);
    run.enter(depth);
    const before = run.issues.length;
    const results: unknown[] = new Array(items.length);
    let length = 0;
    for (; left > 0; left = reader.nextItem(left), length++) {
      const node = length < items.length ? items[length] : rest;
      if (!node) reader.skip(depth + 1);
      else if (length < items.length) results[length] = readPart(node, reader, run, depth, length);
      else append(results, readPart(node, reader, run, depth, length));
    }
    run.values += length;
    const problem = length === items.length ? undefined : wrongLength(plan, length);
    if (problem) {
      // The items of a list of the wrong length say nothing.
      run.issues.length = before;
      return run.fail("type", problem, depth);
    }
    for (let index = length; index < items.length; index++) {
      run.path[depth] = index;
      results[index] = readTree(items[index] as Node<Read>, undefined, true, run, depth + 1);
    }
    while (plan.keepsLength && results.length > length && results.at(-1) === undefined) results.pop();
    return length > items.length ? fitted(results) : results;
  };
}

export function recordReader(plan: RecordPlan, item: Node<Read>): Read {
  return (reader, run, depth) => {
    let left = reader.openMap();
    if (left < 0) return run.mismatch(plan, reader.readScalar(depth), depth);
    run.enter(depth);
    const before = run.issues.length;
    const record: Record<string, unknown> = {};
    let size = 0;
    for (; left > 0; left = reader.nextEntry(left)) {
      const key = reader.anyKey(depth);
      reader.toValue();
      if (run.issues.length > before && run.hasFailedAt(key, depth, before)) reader.giveUp();
      size = addEntry(record, size, key, readPart(item, reader, run, depth, key));
    }
    run.values += size;
    return record;
  };
}
