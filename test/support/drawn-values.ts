import { EVERYTHING } from "../../formats/format.js";
import { interpreter } from "../../src/core/features/interpreter.js";
import { NO_LIMITS, Run } from "../../src/core/interpret/run.js";
import { planOf } from "../../src/core/plan/planner.js";
import { descriptorOf } from "../../src/core/types/shorthands.js";

const SCALARS = {
  string: [
    ...["", "a", "12", "true", "file:///a", "https://example.com/a", "a@example.com", "AQ==", "101", ".png"],
    ...["2024-02-29", "2024-02-29T13:04:05Z", "123e4567-e89b-12d3-a456-426614174000"],
  ],
  int: [0, 1, 7, -3, 2024],
  number: [0, 1, 0.5, -3],
  boolean: [true, false],
  bigint: [0n, 5n, 2n ** 60n],
  bytes: [new Uint8Array([1, 2])],
  date: [new Date(0), new Date(1.7e12)],
};
const UNTYPED = [1, "a", null, [true], { a: 1 }];

/** Makes values for any type, by a seed. A few break a rule that it found no way to keep. */
export function drawer(seed) {
  let state = seed;
  const pick = (list) => {
    state = (state * 48_271) % 2_147_483_647;
    return list[state % list.length];
  };
  const fits = (plan, value) => {
    const run = new Run("writing", NO_LIMITS);
    run.walk(interpreter.writers(EVERYTHING)(plan), value);
    return run.issues.length === 0;
  };
  const isFlat = (plan) => plan.kind === "scalar" || plan.kind === "enum" || (plan.inner && isFlat(plan.inner));

  function draw(plan, room) {
    const some = (make) => Array.from({ length: room > 0 ? pick([0, 1, 2, 3]) : 0 }, (_, at) => make(at));
    switch (plan.kind) {
      case "scalar":
        return pick(SCALARS[plan.name]);
      case "enum":
        return pick(plan.values);
      case "any":
        return pick(UNTYPED);
      case "array":
        return some(() => draw(plan.item, room - 1));
      case "tuple":
        return plan.items.map((item) => draw(item, room - 1));
      case "record":
        return Object.fromEntries(some((at) => [`key${at}`, draw(plan.value, room - 1)]));
      case "union": {
        const flat = room > 0 ? [] : plan.declared.filter(isFlat);
        return draw(pick(flat.length > 0 ? flat : plan.declared), room);
      }
      case "nullable":
        return room > 0 && pick([true, true, false]) ? draw(plan.inner, room) : null;
      case "optional":
        return draw(plan.inner, room);
      case "object": {
        const fields = plan.fields.filter(
          (field) => field.isRequired || field.default || (room > 0 && pick([true, false])),
        );
        const others = plan.rest ? some((at) => [`other${at}`, draw(plan.rest.plan, room - 1)]) : [];
        const entries = [...fields.map(({ name, plan }) => [name, draw(plan, room - 1)]), ...others];
        return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
      }
      default:
        return search(plan, room);
    }
  }

  function search(plan, room) {
    let value;
    for (let tries = 0; tries < 200; tries++) {
      try {
        value = plan.kind === "checked" ? draw(plan.inner, room) : plan.conversion.decode(draw(plan.wire, room));
        if (fits(plan, value)) break;
      } catch {
        // The conversion refuses this one.
      }
    }
    return value;
  }

  /** Types that are planned together share the work for their common parts. */
  return (types, count) => {
    const { plan } = planOf({ kind: "tuple", items: types.map((type) => descriptorOf(type)) }, {});
    return plan.items.map((item) => Array.from({ length: count }, () => draw(item, 3)));
  };
}
