import { type Dialect, keyTable } from "../../../../formats/bytes/dialect.js";
import type { ByteReader } from "../../../../formats/bytes/reader.js";
import { Spelled } from "../../../../formats/tree.js";
import { wirePlan } from "../../plan/kinds.js";
import type { ObjectPlan, Plan, UnionPlan } from "../../plan/plan.js";
import { failOnKeys, failOnTag, isKeyed, isTagged, keysIn, memberFor } from "../members.js";
import { type Node, type Nodes, type Read, readTree } from "../nodes.js";
import { Run } from "../run.js";
import { isCurrent, versionToPeek } from "./object.js";
import { plainRoutes, type Route } from "./routes.js";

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
  if (isKeyed(route)) {
    const keys = keyTable(dialect, [...route.owners.keys()]);
    const finders = [...route.owners.values()].map(ifCurrent);
    return (reader, depth) => finders[reader.peekKey(keys, depth)]?.(reader, depth);
  }
  if (isTagged(route)) {
    const where = typeof route.at === "number" ? route.at : keyTable(dialect, [route.at]);
    const finders = new Map<unknown, Finder>([...route.members].map(([tag, member]) => [tag, ifCurrent(member)]));
    return (reader, depth) => finders.get(reader.peek(where, depth))?.(reader, depth);
  }
  const node = route && nodeFor(route);
  return () => node;
}

export function unionReader(plan: UnionPlan, dialect: Dialect | undefined, nodeFor: Nodes<Read>): Read {
  const { dispatch } = plan;
  const routes = dialect && plainRoutes(dispatch);
  const [inMaps, inLists] = (["object", "array"] as const).map(
    (kind) => dialect && finderOf(routes?.get(kind), dialect, nodeFor),
  );

  return (reader, run, depth) => {
    const kind = reader.isTree ? undefined : reader.kind();
    const node = (kind === "object" ? inMaps : kind === "array" ? inLists : undefined)?.(reader as ByteReader, depth);
    if (node) return node.work(reader, run, depth);

    const tree = reader.tree(depth);
    const { isOwned } = reader;
    const member = memberFor(dispatch, tree);
    if (isTagged(member)) return failOnTag(member, tree, run, depth);
    if (isKeyed(member)) return failOnKeys(member, keysIn(member, tree), run, depth);

    // A tree may suit a member that does not write its kind: "NaN", a YAML 1.10, or a cast.
    // Trying each is cheap, since none of them descends into it.
    if (tree instanceof Spelled || !member) {
      for (const candidate of member ? [member, ...dispatch.members] : dispatch.members) {
        const trial = new Run("reading", run.limits);
        const value = trial.walk(() => readTree(nodeFor(candidate), tree, isOwned, trial, 0), tree);
        if (trial.issues.length === 0) return value;
      }
    }
    return member ? readTree(nodeFor(member), tree, isOwned, run, depth) : run.mismatch(plan, tree, depth);
  };
}
