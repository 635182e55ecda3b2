import { isPlainObject } from "../../formats/tree.js";
import { DefinitionError } from "../errors.js";
import { checkOptions, FLAG, FUNCTION, isFunction, type OptionRules } from "../types/check-options.js";
import { itemQuery, type Selector, selectorOf } from "./query.js";
import type { Problems, Query, Selected, SelectOptions, Verdict, View } from "./query-types.js";

const RULES: OptionRules = {
  flat: FUNCTION,
  nested: FUNCTION,
  iterable: FUNCTION,
  getters: ["an object of functions", (value) => isPlainObject(value) && Object.values(value).every(isFunction)],
  callMethods: FLAG,
};

type NoOptions = Record<never, never>;

function checkedSelector(query: unknown, options: SelectOptions): Selector {
  checkOptions(options, RULES);
  return selectorOf(query, options, []);
}

/** Picks fields from any object, by a query from which the result's type is inferred. */
export function select<T, const Q extends Query<NonNullable<T>>, O extends SelectOptions = NoOptions>(
  source: T,
  query: Q & Verdict<Problems<T, Q, O>>,
  options?: O,
): Selected<T, Q, O> {
  return checkedSelector(query, options ?? {})(source, []) as Selected<T, Q, O>;
}

/** Makes a query reusable: as a function of a source, and as a part of other queries. */
// biome-ignore lint/suspicious/noExplicitAny: the type of the source is not known yet
export function view<const Q extends Query<any>, O extends SelectOptions = NoOptions>(
  query: Q,
  options?: O,
): View<Q, O> {
  const selector = checkedSelector(query, options ?? {});
  const extend = (fields: unknown): unknown => {
    const lists = [query, fields];
    if (!lists.every((list) => Array.isArray(list) && !itemQuery(list))) {
      throw new DefinitionError("extend adds a list of fields to a view that is a list of fields");
    }
    return view(lists.flat() as [], options);
  };
  return Object.assign((source: unknown) => selector(source, []), { "~view": { query, options }, extend }) as View<
    Q,
    O
  >;
}
