import type { Dialect } from "../../../formats/bytes/dialect.js";
import { keyTable } from "../../../formats/bytes/dialect.js";
import type { StringTable } from "../../../formats/bytes/string-table.js";
import { narrowInteger, unwrapSpelling } from "../../../formats/tree.js";
import type { ObjectPlan } from "../plan/plan.js";
import { VERSION_KEY } from "../plan/plan.js";
import { expected } from "./wording.js";

// Where an object states its version. Every object is checked for it; reading an old one is the work of migrations.

/** What stands before the fields in array layout. */
export function arrayHead({ tag, version }: ObjectPlan): (string | number)[] {
  return [...(tag ? [tag.value] : []), ...(version === undefined ? [] : [version])];
}

/** Whether `$v` in the object's map is its version. A type without one is version 1, and must notice newer data. */
export function readsVersionKey(plan: ObjectPlan): boolean {
  return plan.layout === "map" && !plan.fields.some(({ key }) => key === VERSION_KEY);
}

/** Where the object's map or list states its version, if it may. */
export function versionPlace(plan: ObjectPlan): string | number | undefined {
  if (plan.layout === "map") return readsVersionKey(plan) ? VERSION_KEY : undefined;
  return plan.version ? arrayHead(plan).length - 1 : undefined;
}

export function versionIn(plan: ObjectPlan, stated: unknown): unknown {
  if (typeof stated === "bigint") return narrowInteger(stated);
  return plan.layout === "map" && stated === undefined ? 1 : unwrapSpelling(stated);
}

/** Where to look ahead for the version. Bytes would have to be read to their end to show that they have none. */
export function versionToPeek(plan: ObjectPlan, dialect: Dialect | undefined): StringTable | number | undefined {
  const place = versionPlace(plan);
  if (place !== VERSION_KEY) return place as number | undefined;
  return (plan.version ?? 1) > 1 ? keyTable(dialect, [place]) : undefined;
}

export function isCurrent(plan: ObjectPlan, stated: unknown): boolean {
  return versionIn(plan, stated) === (plan.version ?? 1);
}

/** Why a version cannot be read, if it cannot. */
export function versionProblem({ version: current = 1, migrations }: ObjectPlan, version: unknown): string | undefined {
  if (typeof version !== "number" || !Number.isSafeInteger(version) || version < 1) {
    return expected("a version number", version);
  }
  if (version > current) return `version ${version} is newer than this type, which reads up to version ${current}`;
  return migrations[version] ? undefined : `there is no migration from version ${version} to ${version + 1}`;
}

export const VERSION_IN_TREES: StringTable = /* @__PURE__ */ keyTable(undefined, [VERSION_KEY]);
