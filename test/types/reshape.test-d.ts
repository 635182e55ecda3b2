import { call, compute, constant, from, mapper, nested, rest, select, view } from "bytefold/reshape";
import { expectTypeOf } from "vitest";

interface Course {
  code: string;
  credits: number;
}
declare const student: {
  name: string;
  age: number;
  course: Course;
  minor: Course | null;
  courses: Set<Course>;
  ageIn(unit?: number): number;
};

expectTypeOf(
  select(student, [
    "name",
    { course: ["code", { half: compute((course) => course.credits / 2) }], minor: ["credits"] },
    { courses: [["code", "credits"]] },
    { years: from("age"), main: from("course", ["code"]) },
    { days: call("ageIn", 365) },
    { months: compute((s) => s.age * 12), first: compute((s) => s.course, ["credits"]) },
    { school: constant("St Patrick") },
  ]),
).toEqualTypeOf<{
  name: string;
  course: { code: string; half: number };
  minor: { credits: number } | null;
  courses: { code: string; credits: number }[];
  years: number;
  main: { code: string };
  days: number;
  months: number;
  first: { credits: number };
  school: string;
}>();

expectTypeOf(select([student], [["age", { next: compute((s) => s.age + 1) }]])).toEqualTypeOf<
  { age: number; next: number }[]
>();
expectTypeOf(select(student, ["ageIn"], { callMethods: true })).toEqualTypeOf<{ ageIn: number }>();
expectTypeOf(select(student, [{ course: ["other"] }], { nested: (relation) => relation.get() })).toEqualTypeOf<{
  course: { other: unknown };
}>();

expectTypeOf(select(student, ["label"], { getters: { label: (s) => String(s.name) } })).toEqualTypeOf<{
  label: string;
}>();
const brief = view(["code", "label"], { getters: { label: (course) => course.credits > 1 } });
expectTypeOf(brief(student.course)).toEqualTypeOf<{ code: string; label: boolean }>();
expectTypeOf(brief.extend(["credits"])(student.course).credits).toBeNumber();
expectTypeOf(select(student, [{ course: brief, courses: [brief] }])).toEqualTypeOf<{
  course: { code: string; label: boolean };
  courses: { code: string; label: boolean }[];
}>();

// @ts-expect-error: misspelt
select(student, ["nmae"]);
// @ts-expect-error: misspelt, with hooks
select(student, ["nmae"], { flat: (value) => value });
// @ts-expect-error: misspelt, nested
select(student, [{ course: ["cod"] }]);
// @ts-expect-error: misspelt, in each item
select(student, [{ courses: [["cod"]] }]);
// @ts-expect-error: a misspelt field to nest into
select(student, [{ corse: ["code"] }]);
// @ts-expect-error: misspelt, renamed
select(student, [{ years: from("agee") }]);
// @ts-expect-error: misspelt, in a function
select(student, [{ years: compute((s) => s.agee) }]);
// @ts-expect-error: the wrong argument
select(student, [{ days: call("ageIn", "days") }]);
// @ts-expect-error: not iterable
select(student, [{ course: [["code"]] }]);
// @ts-expect-error: the source lacks the view's field
brief(student);

const rename = mapper({
  pet_name: "name",
  pet_tags: nested("tags", { tag_name: "tag" }),
  owner: { a: "b" },
  age: (age) => `${age}`,
  id: false,
  [rest]: true,
});
expectTypeOf(
  rename({ pet_name: "a", pet_tags: [{ tag_name: "b" }], owner: { a: 1, c: 2 }, age: 1, id: 2, size: 3 }),
).toEqualTypeOf<{
  name: string;
  tags: { tag: string }[];
  owner: { b: number };
  age: string;
  size: number;
}>();
