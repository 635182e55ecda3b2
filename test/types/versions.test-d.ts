import { decode, encode, type Infer, Model, type Type, t } from "bytefold";
import { versions } from "bytefold/versions";
import { fromZod } from "bytefold/zod";
import { expectTypeOf } from "vitest";
import { z } from "zod";

const V1 = t.object({ name: t.string, at: t.date });
const V2 = t.object({ names: [t.string], at: t.date });
class V3 extends Model({ names: [t.string] }) {
  get first(): string | undefined {
    return this.names[0];
  }
}

const Two = versions(V1).next(V2, {
  up: (old) => {
    expectTypeOf(old).toEqualTypeOf<{ name: string; at: Date }>();
    return { names: [old.name], at: old.at };
  },
  down: (user) => {
    expectTypeOf(user).toEqualTypeOf<{ names: string[]; at: Date }>();
    return { name: user.names.join(" "), at: user.at };
  },
});
const Three = Two.next(V3, { up: ({ names }) => new V3({ names }) });

expectTypeOf<Infer<typeof Two>>().toEqualTypeOf<Infer<typeof V2>>();
expectTypeOf(Two).toExtend<Type<Infer<typeof V2>>>();
expectTypeOf(decode(new Uint8Array(), Three.writing(3))).toEqualTypeOf<V3>();
expectTypeOf(decode(new Uint8Array(), t.object({ user: Three.optional() }))).toEqualTypeOf<{ user?: V3 | undefined }>();
// @ts-expect-error: it takes the newest version, whichever it writes
encode({ name: "Ada", at: new Date() }, Two.writing(1));
// @ts-expect-error: a modifier ends the chain
Two.describe("a user").writing(1);

// @ts-expect-error: up forgets a field
versions(V1).next(V2, { up: ({ name }) => ({ names: [name] }) });
// @ts-expect-error: up gives a field the wrong type
versions(V1).next(V2, { up: ({ name, at }) => ({ names: name, at }) });
// @ts-expect-error: up reads a field that the old version lacks
versions(V1).next(V2, { up: ({ names, at }) => ({ names, at }) });
// @ts-expect-error: up must be there
versions(V1).next(V2, {});
// @ts-expect-error: down forgets a field
versions(V1).next(V1, { up: (old) => old, down: ({ name }) => ({ name }) });
// @ts-expect-error: down gives a field the wrong type
versions(V1).next(V1, { up: (old) => old, down: ({ name, at }) => ({ name, at: at.getTime() }) });
// @ts-expect-error: a class needs an instance
Two.next(V3, { up: ({ names }) => ({ names }) });

const Flagged = versions(t.object({ isAdmin: t.boolean, nick: t.string.optional() }));
const Role = t.object({ role: t.enum(["admin", "user"]), nick: t.string.optional() });
const Point = t.object({ kind: t.literal("point"), at: t.tuple([t.int, t.int]), isSet: t.literal(true) });

Flagged.next(Role, { up: ({ isAdmin }) => ({ role: isAdmin ? "admin" : "user" }) });
Flagged.next(Point, { up: () => ({ kind: "point", at: [1, 2], isSet: true }) });
versions(Point).next(Role, {
  up: (_) => ({ role: "user" }),
  down: (_) => ({ kind: "point", at: [1, 2], isSet: true }),
});
// @ts-expect-error: the enum has no such value
Flagged.next(Role, { up: (_) => ({ role: "guest" }) });

Flagged.next(Role, { up: (old) => ({ ...old, role: "user" }), down: (user) => ({ ...user, isAdmin: false }) });
Flagged.next(Role, { up: (old) => JSON.parse(old.nick ?? ""), down: undefined });
// @ts-expect-error: up misspells an optional field
Flagged.next(Role, { up: ({ nick }) => ({ role: "user", nik: nick }) });
// @ts-expect-error: up misspells it in one of its branches
Flagged.next(Role, { up: ({ nick }) => (nick ? { role: "user", nik: nick } : { role: "user" }) });
// @ts-expect-error: down misspells an optional field
Flagged.next(Role, { up: () => ({ role: "user" }), down: ({ nick }) => ({ isAdmin: false, nik: nick }) });
// @ts-expect-error: down itself is misspelt
Flagged.next(Role, { up: () => ({ role: "user" }), dwon: () => ({ isAdmin: false }) });
const Team = t.object({ lead: Role });
// @ts-expect-error: with a return type, nested keys are checked too
Flagged.next(Team, { up: ({ nick }): Infer<typeof Team> => ({ lead: { role: "user", nik: nick } }) });

const Counted = Two.next(fromZod(z.object({ count: z.int() })), { up: ({ names }) => ({ count: names.length }) });
expectTypeOf<Infer<typeof Counted>>().toEqualTypeOf<{ count: number }>();

const Event = t.union(
  { joined: Two, left: t.object({ id: t.int.alsoNamed("key") }) },
  { tag: "kind", others: "unknown" },
);
const event = decode(new Uint8Array(), Event);
expectTypeOf(event.kind).toEqualTypeOf<"joined" | "left" | "unknown">();
if (event.kind === "unknown") expectTypeOf(event).toEqualTypeOf<{ kind: "unknown"; raw: unknown }>();
if (event.kind === "joined") expectTypeOf(event.names).toEqualTypeOf<string[]>();
// @ts-expect-error: the tag is misspelt
encode({ kind: "lfet", id: 1 }, Event);
expectTypeOf(decode(new Uint8Array(), t.union({ left: V1 })).type).toEqualTypeOf<"left">();
