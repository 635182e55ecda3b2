import { isPlainObject, setKey } from "../../../formats/tree.js";
import type { Path } from "../../core/errors/errors.js";
import { definitionError } from "../../core/errors/report.js";
import { expected, missing } from "../../core/interpret/wording.js";
import { failure, guarded } from "./failures.js";
import type { Call, Compute, Constant, From, SelectOptions, ViewParts } from "./query-types.js";

type Source = Record<string, unknown>;
export type Selector = (source: unknown, path: Path) => unknown;
type Field = (source: Source, path: Path) => unknown;

const isView = (query: unknown): query is ViewParts<unknown, SelectOptions> =>
  typeof query === "function" && "~view" in query;

/** The query for each item, if the query is of that form. */
export function itemQuery(query: unknown): unknown {
  const [first] = Array.isArray(query) && query.length === 1 ? query : [];
  return Array.isArray(first) || isView(first) ? first : undefined;
}

/** Whether the query goes through the items of its source, itself or as a view. */
function iterates(query: unknown): boolean {
  return isView(query) ? iterates(query["~view"].query) : itemQuery(query) !== undefined;
}

const withoutGetters = ({ getters: _, ...options }: SelectOptions): SelectOptions => options;

/** Checks a query, which stands at `place` in the whole, and returns the function that runs it. */
export function selectorOf(query: unknown, options: SelectOptions, place: Path): Selector {
  if (isView(query)) return selectorOf(query["~view"].query, { ...options, ...query["~view"].options }, place);
  if (!Array.isArray(query)) throw definitionError(expected("a query to be an array or a view", query), place);
  const forItems = itemQuery(query);
  const select = forItems ? eachItem(selectorOf(forItems, options, place)) : pickFields(query, options, place);
  return (source, path) => (source === null || source === undefined ? null : select(source, path));
}

function eachItem(select: Selector): Selector {
  return (source, path) => {
    if (typeof source !== "object" || !(Symbol.iterator in (source as object))) {
      throw failure("type", expected("an iterable", source), path);
    }
    const items = guarded(path, () => [...(source as Iterable<unknown>)]);
    return items.map((item, index) => select(item, [...path, index]));
  };
}

function pickFields(query: readonly unknown[], options: SelectOptions, place: Path): Selector {
  const fields = query.flatMap((entry, index): [string, Field][] => {
    if (typeof entry === "string") return [[entry, namedField(entry, undefined, options, place)]];
    if (!isPlainObject(entry) || "~pick" in entry) {
      const advice = "an entry of a query is a field's name or { name: pick }; [[…]] and [view] stand alone";
      throw definitionError(advice, [...place, index]);
    }
    return Object.entries(entry).map(([key, pick]) => [key, fieldOf(key, pick, options, [...place, key])]);
  });
  return (source, path) => {
    const result: Source = {};
    for (const [key, field] of fields) setKey(result, key, field(Object(source), path));
    return result;
  };
}

function fieldOf(key: string, given: unknown, options: SelectOptions, place: Path): Field {
  if (Array.isArray(given) || isView(given)) return namedField(key, given, options, place);
  const pick = given as From | Call | Compute | Constant | undefined;
  if (pick?.["~pick"] === "constant") return () => pick.value;
  if (pick?.["~pick"] === "from" && typeof pick.name === "string")
    return namedField(pick.name, pick.query, options, place);
  if (pick?.["~pick"] === "call" && typeof pick.name === "string") return calledField(pick);
  if (pick?.["~pick"] === "compute" && typeof pick.compute === "function") {
    const select = pick.query === undefined ? undefined : selectorOf(pick.query, withoutGetters(options), place);
    return (source, parent) => {
      const path = [...parent, key];
      const value = guarded(path, () => pick.compute(source));
      return select ? select(value, path) : value;
    };
  }
  throw definitionError(
    expected("a query, a view, from(name), call(name), compute(fn) or constant(value)", given),
    place,
  );
}

function read(source: Source, name: string, path: Path): unknown {
  const value = guarded(path, () => source[name]);
  if (value === undefined && !(name in source)) throw failure("missing", missing(name, Object.keys(source)), path);
  return value;
}

function calledField({ name, args }: Call): Field {
  return (source, parent) => {
    const path = [...parent, name];
    const method = read(source, name, path);
    if (typeof method !== "function") throw failure("type", expected("a method", method), path);
    return guarded(path, () => method.apply(source, args));
  };
}

function namedField(name: string, query: unknown, options: SelectOptions, place: Path): Field {
  const select = query === undefined ? undefined : selectorOf(query, withoutGetters(options), place);
  const hook = select ? (iterates(query) ? options.iterable : options.nested) : options.flat;
  const getter = options.getters && Object.hasOwn(options.getters, name) ? options.getters[name] : undefined;

  function rawValue(source: Source, path: Path): unknown {
    if (getter) return guarded(path, () => getter(source));
    const value = read(source, name, path);
    if (typeof value !== "function") return value;
    if (options.callMethods) return guarded(path, () => value.call(source));
    throw failure("type", `expected a field, got a method; use call("${name}") or the option callMethods`, path);
  }

  return (source, parent) => {
    const path = [...parent, name];
    const raw = rawValue(source, path);
    const isHooked = hook && (!select || (raw !== null && raw !== undefined));
    const value = isHooked ? guarded(path, () => hook(raw, source, name)) : raw;
    return select ? select(value, path) : value;
  };
}
