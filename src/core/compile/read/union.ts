import { isKeyed, isTagged } from "../../interpret/union.js";
import { kindOfTree, wirePlan } from "../../plan/kinds.js";
import type { Dispatch, Plan, Tagged, UnionPlan, WireKind } from "../../plan/plan.js";
import type { Literal } from "../../types/descriptor.js";
import { depthAt, INPUT } from "../expressions.js";
import { quote } from "../program.js";
import { whenCompiled } from "./object.js";
import type { Reading } from "./source.js";

/** The kinds that go to one place whatever their value. Literals beside another member do not. */
function plainRoutes({ byKind, byLiteral, fallback }: Dispatch): Map<WireKind, Plan | Tagged> {
  // Telling objects by their keys would need a second pass over the bytes, so that is left to the interpreter.
  const routes = new Map([...byKind].filter((route): route is [WireKind, Plan | Tagged] => !isKeyed(route[1])));
  for (const kind of ["null", "boolean", "number", "string"] as const) {
    const values = [...byLiteral.keys()].filter((value) => kindOfTree(value) === kind) as Literal[];
    if (values.length === 0) continue;
    const isAlone = !byKind.has(kind) && !fallback && values.every((value) => byLiteral.get(value)?.kind === "enum");
    if (isAlone) routes.set(kind, { kind: "enum", values, coerce: false });
    else routes.delete(kind);
  }
  return routes;
}

export function readUnion(walk: Reading, plan: UnionPlan, target: string): void {
  const { program, source } = walk;
  const byInterpreter = (): void => walk.readByInterpreter(plan, INPUT, 0, target);
  const switchOn = (
    subject: string,
    routes: ReadonlyMap<Literal, Plan | Tagged>,
    take: (route: Plan | Tagged) => void,
  ): void =>
    program.block(`switch (${subject})`, () => {
      for (const [value, route] of routes) {
        program.block(`case ${quote(value)}:`, () => take(route));
        program.line("break;");
      }
      program.block("default:", byInterpreter);
    });
  const follow = (route: Plan | Tagged): void => {
    if (!isTagged(route)) walk.read(route, INPUT, 0, target);
    else switchOn(source.peek(INPUT, route.at, [...route.members.keys()], depthAt(1)), route.members, followTag);
  };
  // A member that hands over would not notice a repeated tag, so the union hands over in its place.
  const followTag = (member: Plan | Tagged): void => {
    const wire = wirePlan(member as Plan);
    const condition = wire.kind === "object" ? whenCompiled(walk, wire) : undefined;
    if (condition === undefined) follow(member);
    else program.branch(condition, () => follow(member), byInterpreter);
  };
  switchOn(source.kind(INPUT), plainRoutes(plan.dispatch), follow);
}
