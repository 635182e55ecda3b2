import fc from "fast-check";

const JUNK = [
  undefined,
  null,
  true,
  0,
  -0,
  1.5,
  2 ** 53,
  Number.NaN,
  5n,
  "",
  "12",
  "yes",
  "\ud800",
  [],
  [null],
  {},
  { $v: 2 },
  new Date(0),
  new Date(Number.NaN),
  new Map(),
  new Uint8Array(1),
  Symbol.iterator,
  Math.max,
];

/** A copy of a value or tree with one part replaced, dropped, added or moved. `choices` says which. */
export function damaged(data, choices) {
  const [choice = 0, ...later] = choices;
  const isContainer =
    typeof data === "object" && data !== null && Object.prototype.toString.call(data).match(/Object|\bArray/);
  const names = isContainer ? Object.keys(data) : [];
  if (names.length === 0 || later.length === 0) return JUNK[choice % JUNK.length];
  const name = names[choice % names.length];
  const copy = Array.isArray(data)
    ? [...data]
    : Object.create(Object.getPrototypeOf(data), Object.getOwnPropertyDescriptors(data));
  const put = (key, value) =>
    Object.defineProperty(copy, key, { value, enumerable: true, writable: true, configurable: true });
  const action = (choice >> 8) % 8;
  if (action === 0) Array.isArray(copy) ? copy.splice(Number(name), 1) : delete copy[name];
  else if (action === 1) put(Array.isArray(copy) ? copy.length : "extra", data[name]);
  else if (action === 2 && !Array.isArray(copy)) delete copy[name] && put(name, data[name]);
  else put(name, damaged(data[name], later));
  return copy;
}

export const choices = fc.array(fc.noBias(fc.nat()), { minLength: 1, maxLength: 5 });
