import { isPlainObject } from "../../../../formats/tree.js";
import { isUnmistakable } from "../../interpret/write/union.js";
import { hasFields } from "../../plan/kinds.js";
import type { Choice, UnionPlan } from "../../plan/plan.js";
import { looksPlain, property as propertyAt } from "../expressions.js";
import { type Program, quote } from "../program.js";
import type { Put, Writing } from "./sink.js";

/** The same test as the interpreter makes. */
function conditionOf(program: Program, { class: target, property, test, names }: Choice, value: string): string {
  const parts: string[] = [];
  if (target) parts.push(`${value}?.constructor === ${program.constant(target)}`);
  if (property) {
    const matches = property.values.map((literal) => `${value}?.[${quote(property.name)}] === ${quote(literal)}`);
    parts.push(`(${matches.join(" || ") || false})`);
  }
  const takesPlain = test === isPlainObject || test === hasFields;
  if (test) parts.push(`(${takesPlain ? `${looksPlain(value)} || ` : ""}${program.call(test, value)})`);
  const hasAny = (some: readonly string[]): string =>
    `(${some.map((name) => `${propertyAt(value, name)} !== undefined`).join(" || ")})`;
  if (names?.some.length) parts.push(hasAny(names.some));
  if (names?.none.length) parts.push(`!${hasAny(names.none)}`);
  return parts.join(" && ") || "true";
}

export function writeUnion(walk: Writing, plan: UnionPlan, value: string, put: Put): void {
  const { program } = walk;
  const { choices, members } = plan.dispatch;
  if (plan.dispatch.triesValues) {
    walk.writeByInterpreter(plan, value, 0, put);
    return;
  }
  const conditions = choices.map((choice) => {
    const isSure = isUnmistakable(choice.member, plan.dispatch);
    const index = `${isSure === "ifFinite" ? `Number.isFinite(${value})` : isSure} ? ${members.indexOf(choice.member)} : -1`;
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
