import { isPlainObject, setKey } from "../../../formats/tree.js";
import { DefinitionError } from "../errors/errors.js";
import type { ObjectOptions } from "./options.js";

/** For each option, what it takes in words, and the test of that. */
export type OptionRules = Readonly<Record<string, readonly [takes: string, test: (value: unknown) => boolean]>>;
type Rule = OptionRules[string];

const isFunction = (value: unknown): boolean => typeof value === "function";

export const FLAG: Rule = ["true or false", (value) => typeof value === "boolean"];
export const TEXT: Rule = ["a string", (value) => typeof value === "string"];
export const FUNCTION: Rule = ["a function", isFunction];
export const FUNCTIONS: Rule = [
  "an object of functions",
  (value) => isPlainObject(value) && Object.values(value).every(isFunction),
];
export const OBJECT: Rule = ["an object", isPlainObject];
/** For an option that is checked where it is used. */
export const ANYTHING: Rule = ["anything", () => true];

export function wholeNumber(least: number, most: number = Number.POSITIVE_INFINITY): Rule {
  const range = Number.isFinite(most) ? `from ${least} to ${most}` : `of at least ${least}`;
  return [
    `a whole number ${range}`,
    (value) => typeof value === "number" && Math.floor(value) === value && value >= least && value <= most,
  ];
}

export function oneOf(...words: string[]): Rule {
  return [words.map((word) => `"${word}"`).join(" or "), (value) => words.includes(value as string)];
}

export function orFunction([takes, test]: Rule): Rule {
  return [`${takes} or a function`, (value) => isFunction(value) || test(value)];
}

export const SETTING_RULES: OptionRules = {
  naming: orFunction(oneOf("camelCase", "snake_case", "kebab-case", "keep")),
  omitNull: FLAG,
  unknownKeys: oneOf("ignore", "reject", "keep"),
  missing: oneOf("error", "skip"),
  coerce: FLAG,
  validate: FLAG,
  layout: oneOf("map", "array"),
  dates: oneOf("native", "iso"),
  shared: FLAG,
  converters: [
    "a list of [type, replacement] pairs",
    (value) => Array.isArray(value) && value.every((pair) => Array.isArray(pair) && pair.length === 2),
  ],
};

const OBJECT_RULES: OptionRules = {
  ...SETTING_RULES,
  version: wholeNumber(1, Number.MAX_SAFE_INTEGER),
  migrations: FUNCTIONS,
};

const CLASS_RULES: OptionRules = { ...OBJECT_RULES, construct: orFunction(oneOf("new", "bypass")) };

/** The options are an object's enumerable properties, inherited ones too. Every reader of options goes by this. */
export function flatOptions<O extends object>(options: O): O {
  const flat = {} as O;
  for (const name in options) {
    if (Object.hasOwn(options, name) || !(name in Object.prototype))
      setKey(flat as Record<string, unknown>, name, options[name]);
  }
  return flat;
}

/** Returns a flat copy. A misspelt option would otherwise be ignored in silence. */
export function checkOptions<O>(given: O, rules: OptionRules): O {
  if (!isPlainObject(given)) throw new DefinitionError("options must be a plain object");
  const options = flatOptions(given);
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) throw new DefinitionError(`unknown option "${name}"; the options are ${Object.keys(rules).join(", ")}`);
    if (value !== undefined && !rule[1](value)) throw new DefinitionError(`option "${name}" takes ${rule[0]}`);
  }
  return options;
}

/** Returns a copy, so that later changes to the argument do not change the type. */
export function checkedObjectOptions<O extends ObjectOptions>(given: O, owner: "object" | "class"): O {
  const options = checkOptions(given, owner === "class" ? CLASS_RULES : { ...OBJECT_RULES, rest: ANYTHING });
  const { version = 1, converters } = options;
  const migrations = flatOptions(options.migrations ?? {});
  for (const from of Object.keys(migrations).map(Number)) {
    if (!Number.isInteger(from) || from < 1 || from >= version) {
      throw new DefinitionError(`migrations are keyed by the version they lift from, which is below ${version}`);
    }
    if (from + 1 < version && !migrations[from + 1]) {
      throw new DefinitionError(`there is a migration from version ${from}, but none from version ${from + 1}`);
    }
  }
  return { ...options, ...(options.migrations && { migrations }), ...(converters && { converters: [...converters] }) };
}
