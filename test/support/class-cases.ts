import { Model, serialize, t } from "bytefold";
import fc from "fast-check";
import { of } from "./leaves.js";
import { outcomeOf } from "./outcome.js";

/** How a class is declared and made. `order` is that of declaring it, declaring its parent and using it. */
export const classShapes = fc.record({
  style: fc.constantFrom("model", "new", "bypass", "function"),
  hasInitializers: fc.boolean(),
  hasGetter: fc.boolean(),
  inherited: fc.nat(2),
  order: fc.shuffledSubarray(["parent", "own", "use"], { minLength: 3 }),
});

const pick = (object, names) => Object.fromEntries(names.map((name) => [name, object[name]]));

/** A case of instances. Optional fields get initializers only with `mayBeRefused`, since clearing one is then refused. */
export function instances(fields, options, shape, mayBeRefused = false) {
  const { style, hasInitializers, hasGetter, inherited, order } = shape;
  const names = Object.keys(fields.types);
  const initialized = names.filter((name) => hasInitializers && (mayBeRefused || !fields.optional.includes(name)));
  const initials = () => Object.fromEntries(initialized.map((name) => [name, fields.samples[name]()]));
  const parentTypes = pick(fields.types, names.slice(0, inherited));
  const Parent = style === "model" ? class extends Model(parentTypes, options) {} : class {};
  class Class extends Parent {
    constructor() {
      super();
      Object.assign(this, initials());
    }
    get computed() {
      return names.length;
    }
  }

  const made = (given) => Object.assign(Object.create(Class.prototype), given);
  const construct =
    { model: "new", function: ({ computed: _, ...given }) => made({ ...initials(), ...given }) }[style] ?? style;
  const ownTypes = { ...pick(fields.types, names.slice(inherited)), ...(hasGetter && { computed: t.int }) };
  let type;
  const steps = {
    parent: () => style === "model" || t.class(Parent, parentTypes),
    own: () => {
      type = t.class(Class, ownTypes, { ...options, construct });
    },
    use: () => [outcomeOf(() => serialize(made({}))), outcomeOf(() => serialize(made({}), type ?? Class))],
  };
  for (const step of order) steps[step]();
  return of(`class ${JSON.stringify(shape)}{${fields.name}}${JSON.stringify(options)}`, type, fields.values.map(made));
}
