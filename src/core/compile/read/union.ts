import { isKeyed, isTagged } from "../../interpret/members.js";
import { casesOf, plainRoutes, type Route } from "../../interpret/read/routes.js";
import { wirePlan } from "../../plan/kinds.js";
import type { Plan, UnionPlan } from "../../plan/plan.js";
import type { Literal } from "../../types/descriptor.js";
import { INPUT } from "../expressions.js";
import { quote } from "../program.js";
import type { Reading } from "./source.js";

export function readUnion(walk: Reading, plan: UnionPlan, target: string): void {
  const { program, source } = walk;
  const byInterpreter = (): void => walk.readByInterpreter(plan, INPUT, 0, target);
  const switchOn = (
    subject: string,
    routes: ReadonlyMap<Literal | undefined, Route>,
    take: (route: Route) => void,
  ): void =>
    program.block(`switch (${subject})`, () => {
      for (const [value, route] of routes) {
        program.block(`case ${quote(value)}:`, () => take(route));
        program.line("break;");
      }
      program.block("default:", byInterpreter);
    });
  const follow = (route: Route): void => {
    if (isTagged(route))
      switchOn(source.peek(INPUT, route.at, [...route.members.keys()], "d"), casesOf(route), followTag);
    else if (isKeyed(route)) switchOn(source.peekKey(INPUT, [...route.owners.keys()], "d"), casesOf(route), followTag);
    else walk.read(route, INPUT, 0, target);
  };
  // A member that hands over would not notice a repeated tag or a rival's key, so the union hands over in its place.
  const followTag = (member: Route): void =>
    walk.ifCompiled(wirePlan(member as Plan), INPUT, 0, () => follow(member), byInterpreter);
  switchOn(source.kind(INPUT), plainRoutes(plan.dispatch), follow);
}
