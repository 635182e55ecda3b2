import { DefinitionError } from "../../core/errors/errors.js";
import {
  checkOptions,
  FLAG,
  FUNCTION,
  FUNCTIONS,
  flatOptions,
  type OptionRules,
} from "../../core/types/check-options.js";
import { itemQuery, type Selector, selectorOf } from "./query.js";
import type { Problems, Query, Selected, SelectOptions, Verdict, View } from "./query-types.js";

const RULES: OptionRules = {
  flat: FUNCTION,
  nested: FUNCTION,
  iterable: FUNCTION,
  getters: FUNCTIONS,
  callMethods: FLAG,
};

type NoOptions = Record<never, never>;

function checkedSelector(query: unknown, options: SelectOptions): Selector {
  return selectorOf(query, checkOptions(options, RULES), []);
}

/** Picks fields from any object, by a query from which the result's type is inferred. */
export function select<T, const Q extends Query<NonNullable<T>>>(
  source: T,
  query: Q & Verdict<Problems<T, Q, NoOptions>>,
): Selected<T, Q, NoOptions>;
/** Picks fields from any object, with hooks, getters or plain method calls. */
export function select<T, const Q extends Query<NonNullable<T>>, O extends SelectOptions>(
  source: T,
  query: Q & Verdict<Problems<T, Q, O>>,
  options: O,
): Selected<T, Q, O>;
export function select(source: unknown, query: unknown, options: SelectOptions = {}): unknown {
  return checkedSelector(query, options)(source, []);
}

// biome-ignore lint/suspicious/noExplicitAny: the type of a view's source is not known yet
type ViewQuery = Query<any>;

/** Makes a query reusable: as a function of a source, and as a part of other queries. */
export function view<const Q extends ViewQuery>(query: Q): View<Q, NoOptions>;
/** Makes a query reusable, with hooks, getters or plain method calls. */
export function view<const Q extends ViewQuery, O extends SelectOptions>(query: Q, options: O): View<Q, O>;
export function view(query: unknown, options: SelectOptions = {}): unknown {
  const selector = checkedSelector(query, options);
  const extend = (fields: unknown): unknown => {
    const lists = [query, fields];
    if (!lists.every((list) => Array.isArray(list) && !itemQuery(list))) {
      throw new DefinitionError("extend adds a list of fields to a view that is a list of fields");
    }
    return view(lists.flat() as [], options);
  };
  return Object.assign((source: unknown) => selector(source, []), {
    "~view": { query, options: flatOptions(options) },
    extend,
  });
}
