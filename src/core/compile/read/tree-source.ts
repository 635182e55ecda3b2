import { isMsgpackrUndefined } from "../../../../formats/msgpack/msgpackr.js";
import { isInherited, isPlainObject, unwrapSpelling } from "../../../../formats/tree.js";
import { interpreter } from "../../features/interpreter.js";
import type { TreeLimits } from "../../interpret/run.js";
import type { Ownership } from "../../interpret/steps.js";
import { kindOfTree } from "../../plan/kinds.js";
import { looksPlain, property, withoutNegativeZero } from "../expressions.js";
import { type Program, quote } from "../program.js";
import { inPlaceStep } from "../walk.js";
import { listOfLength, storeItem } from "./containers.js";
import type { Source } from "./source.js";

/** Reads a tree, whose parts are variables. */
export function treeSource(program: Program, ownership: Ownership, limits: TreeLimits): Source {
  const needList = (at: string): void => program.giveUpIf(`!Array.isArray(${at})`);
  const needMap = (at: string): void => program.giveUpIf(`!${looksPlain(at)} && !${program.call(isPlainObject, at)}`);
  const eachIndex = (from: number, list: string, body: (index: string, item: string) => void): void => {
    const index = program.name("i");
    program.block(`for (let ${index} = ${from}; ${index} < ${list}.length; ${index}++)`, () =>
      body(index, program.local(`${list}[${index}]`)),
    );
  };

  return {
    scalar(name, at) {
      if (name === "int") return `Number.isSafeInteger(${at}) ? ${withoutNegativeZero(at)} : undefined`;
      const isPrimitive = name === "string" || name === "number" || name === "boolean";
      return isPrimitive ? `typeof ${at} === "${name}" ? ${at} : undefined` : undefined;
    },
    oneOf: (values, at) =>
      `${values
        .slice(0, 8)
        .map((value) => `${at} === ${quote(value)}`)
        .join(" || ")} ? ${at} : undefined`,
    tree: (at) => at,
    readScalar: (at) => at,
    skip: () => undefined,
    interpreted: (plan, at, depth) =>
      program.call(inPlaceStep(interpreter.readers[ownership](plan), "reading", limits), at, depth),
    takeNull: (at) => `${at} === null`,
    takeUndefined: (at) => `typeof ${at} === "object" && ${program.call(isMsgpackrUndefined, at)}`,
    unwrapped: (at) => program.local(program.call(unwrapSpelling, at)),
    kind: (at) => `(${looksPlain(at)} ? "object" : ${program.call(kindOfTree, at)})`,
    peek: (at, where) =>
      typeof where === "string" && isInherited(where) ? property(at, where) : `${at}?.[${quote(where)}]`,
    peekKey: (at, keys) => `${keys.map((key, index) => `${property(at, key)} !== undefined ? ${index} : `).join("")}-1`,
    list(at, item) {
      needList(at);
      const list = listOfLength(program, `${at}.length`);
      eachIndex(0, at, (index, part) => storeItem(program, list, index, item(part)));
      return list;
    },
    row(at, first, rest) {
      needList(at);
      first.forEach((take, index) => {
        const part = program.local(`${at}[${index}]`);
        program.block(`if (${part} !== undefined)`, () => take(part));
      });
      eachIndex(first.length, at, (_, part) => rest(part));
    },
    fields(at, knownKeys, others) {
      needMap(at);
      for (const { key, take } of knownKeys) {
        const part = program.local(property(at, key));
        program.block(`if (${part} !== undefined)`, () => take(part));
      }
      if (!others) return;
      const known = program.constant(new Set(knownKeys.map(({ key }) => key)));
      program.block(`for (const key in ${at})`, () => {
        program.line(`if (${known}.has(key) || !Object.hasOwn(${at}, key)) continue;`);
        const part = program.local(`${at}[key]`);
        program.block(`if (${part} !== undefined)`, () => others("key", part));
      });
    },
    entries(at, entry) {
      needMap(at);
      eachIndex(0, program.local(`Object.keys(${at})`), (_, key) => entry(key, program.local(`${at}[${key}]`)));
    },
  };
}
