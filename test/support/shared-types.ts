import { Model, t } from "bytefold";

export const Row = t.object({ id: t.int, note: t.string.optional() });

export const Item = t.object({ id: t.int, tags: [t.string] });
export const item = { id: 1, tags: ["a"] };

export const lifted = (fields, ...steps) =>
  t.object(fields, {
    version: steps.length + 1,
    migrations: Object.fromEntries(steps.map((step, at) => [at + 1, step])),
  });

export const USER_FIELDS = {
  userId: t.int.min(1),
  name: t.string.alias("NAME"),
  passwordHash: t.string,
  level: t.int.default(1),
};
export const USER_OPTIONS = { naming: "snake_case", version: 2 };
export class Modelled extends Model(USER_FIELDS, USER_OPTIONS) {}

export const first = (...members) => t.union(members, { match: "first" });
export const MISREAD = /would be read back as another member/;

export const Node = t.object({
  mail: t.email.max(99).describe("Where to write"),
  code: t.string.pattern(/^a/).pattern(/b$/).pattern(/B/i),
  size: t.number.finite().min(0).nullable().describe("In metres"),
  pair: t.tuple([t.int, t.string], t.boolean),
  next: t
    .lazy(() => Node)
    .optional()
    .describe("The next one"),
});
export const node = { mail: "a@example.com", code: "ab", size: 1.5, pair: [1, "a", true] };
