import { isKeyed } from "../../interpret/union.js";
import { unchecked, wirePlan } from "../../plan/kinds.js";
import type { Choice, Plan, UnionPlan } from "../../plan/plan.js";
import { type Program, quote } from "../program.js";
import type { Put, Writing } from "./sink.js";

/** The same test as the interpreter makes. */
function conditionOf(program: Program, { class: target, property, test }: Choice, value: string): string {
  const parts: string[] = [];
  if (target) parts.push(`${value}?.constructor === ${program.constant(target)}`);
  if (property) {
    const matches = property.values.map((literal) => `${value}?.[${quote(property.name)}] === ${quote(literal)}`);
    parts.push(`(${matches.join(" || ")})`);
  }
  if (test) parts.push(program.call(test, value));
  return parts.join(" && ");
}

/** The condition under which what the member writes is sure to be read back by that member. */
function whenUnmistakable(member: Plan, isKeyedUnion: boolean, value: string): string {
  const plan = unchecked(member);
  if (plan.kind === "object" && isKeyedUnion) {
    return String(
      !plan.rest &&
        !plan.tag &&
        !plan.version &&
        plan.fields.every(({ isRequired, mayBeAbsent, omitNull }) => !isRequired || !(mayBeAbsent || omitNull)),
    );
  }
  if (plan.kind === "custom") return String(wirePlan(plan).kind === "array");
  if (plan.kind !== "scalar") return "true";
  if (plan.name === "number") return `Number.isFinite(${value})`;
  return String(plan.name === "string" || plan.name === "int" || plan.name === "boolean");
}

export function writeUnion(walk: Writing, plan: UnionPlan, value: string, put: Put): void {
  const { program } = walk;
  const { choices, members, byKind } = plan.dispatch;
  const conditions = choices.map((choice) => {
    const index = `${whenUnmistakable(choice.member, isKeyed(byKind.get("object")), value)} ? ${members.indexOf(choice.member)} : -1`;
    return `${conditionOf(program, choice, value)} ? (${index}) : `;
  });
  program.block(`switch (${conditions.join("")}-1)`, () => {
    members.forEach((member, index) => {
      program.block(`case ${index}:`, () => walk.write(member, value, 0, put));
      program.line("break;");
    });
    program.block("default:", () => walk.writeByInterpreter(plan, value, 0, put));
  });
}
