import { type Dialect, keyTable } from "../../../../formats/bytes/dialect.js";
import type { ByteReader } from "../../../../formats/bytes/reader.js";
import { TreeReader } from "../../../../formats/tree/reader.js";
import { Spelled, type TreeMap } from "../../../../formats/tree.js";
import { wirePlan } from "../../plan/kinds.js";
import type { ObjectPlan, Plan, Tried, UnionPlan } from "../../plan/plan.js";
import { MARK_VALUE, markedBy } from "../marks.js";
import { failOnKeys, failOnTag, isKeyed, isTagged, isTried, keysIn, memberFor } from "../members.js";
import { type Node, type Nodes, type Read, readPart, readTree } from "../nodes.js";
import { Fit, type Outcome, type Run } from "../run.js";
import type { ReadContext } from "../steps.js";
import { failOnAll, tryReading, withOutcomes } from "../trials.js";
import { isCurrent, versionToPeek } from "../versions.js";
import { casesOf, plainRoutes, type Route } from "./routes.js";

/** Finds the member for the list or map that is next in bytes, where that is plain to see. */
type Finder = (reader: ByteReader, depth: number) => Node<Read> | undefined;

function finderOf(route: Route | undefined, dialect: Dialect, nodeFor: Nodes<Read>): Finder {
  // An old version is read from a tree, in which a repeated tag or a rival's key would go unnoticed.
  const ifCurrent = (member: Plan): Finder => {
    const [node, wire] = [nodeFor(member), wirePlan(member)];
    const where = wire.kind === "object" ? versionToPeek(wire, dialect) : undefined;
    if (where === undefined) return () => node;
    return (reader, depth) => (isCurrent(wire as ObjectPlan, reader.peek(where, depth)) ? node : undefined);
  };
  if (isKeyed(route) || isTagged(route)) {
    const finders = new Map<unknown, Finder>([...casesOf(route)].map(([found, member]) => [found, ifCurrent(member)]));
    if (isKeyed(route)) {
      const keys = keyTable(dialect, [...route.owners.keys()]);
      return (reader, depth) => finders.get(reader.peekKey(keys, depth))?.(reader, depth);
    }
    const where = typeof route.at === "number" ? route.at : keyTable(dialect, [route.at]);
    return (reader, depth) => finders.get(reader.peek(where, depth))?.(reader, depth);
  }
  const node = route && nodeFor(route);
  return () => node;
}

export function unionReader(plan: UnionPlan, { dialect, interpreter }: ReadContext): Read {
  const { dispatch } = plan;
  const { borrowed } = interpreter.readers;
  const nodeFor = interpreter.readNodes(dialect);
  const routes = dialect && plainRoutes(dispatch);
  const [inMaps, inLists] = (["object", "array"] as const).map(
    (kind) => dialect && finderOf(routes?.get(kind), dialect, nodeFor),
  );
  const unmarked = dispatch.members.filter(
    (member) => ![...dispatch.marked.values(), dispatch.others].includes(member),
  );

  /** A tree may suit a member that does not write its kind: "NaN", a YAML 1.10, or a cast. None descends into it. */
  function byAnyMember(first: readonly Plan[], tree: unknown, run: Run, depth: number): Outcome | undefined {
    for (const member of [...first, ...unmarked]) {
      const outcome = run.attempt(borrowed(member), tree, depth);
      if (outcome.fit >= Fit.Misfit) continue;
      run.lowerFitTo(outcome.fit);
      return outcome;
    }
    return undefined;
  }

  function byTrial(tried: Tried, tree: unknown, isOwned: boolean, run: Run, depth: number): unknown {
    const { member, fit, output } = tryReading(tried, borrowed, tree, run, depth);
    const isFit = fit < Fit.Misfit;
    const other = !isFit && tree instanceof Spelled && byAnyMember([], tree, run, depth);
    if (other) return other.output;
    if (member && run.fit === undefined) return readTree(nodeFor(member), tree, isOwned, run, depth);
    if (!isFit) return failOnAll(plan, tree, run, depth);
    run.lowerFitTo(fit);
    return output;
  }

  return (reader, run, depth) => {
    const kind = reader.isTree ? undefined : reader.kind();
    const node = (kind === "object" ? inMaps : kind === "array" ? inLists : undefined)?.(reader as ByteReader, depth);
    if (node) return node.work(reader, run, depth);

    const tree = reader.tree(depth);
    const { isOwned } = reader;
    const marked = markedBy(dispatch.marked, tree);
    if (marked) {
      run.enter(depth);
      return readPart(nodeFor(marked), new TreeReader((tree as TreeMap)[MARK_VALUE], isOwned), run, depth, MARK_VALUE);
    }
    const member = memberFor(dispatch, tree);
    if (isTagged(member)) return failOnTag(member, tree, run, depth);
    if (isKeyed(member)) return failOnKeys(member, keysIn(member, tree), run, depth);
    if (isTried(member)) return withOutcomes(run, () => byTrial(member, tree, isOwned, run, depth));
    const other = (tree instanceof Spelled || !member) && byAnyMember(member ? [member] : [], tree, run, depth);
    if (other) return other.output;
    return member ? readTree(nodeFor(member), tree, isOwned, run, depth) : run.mismatch(plan, tree, depth);
  };
}
