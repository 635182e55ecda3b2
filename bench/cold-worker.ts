// The milliseconds that a new process takes to import a library, declare its types, and round-trip each in turn:
// cold-worker.js LIBRARY TYPES TIMES. Nothing is imported ahead.
import { deepStrictEqual } from "node:assert";

type RoundTrip = (value: unknown) => unknown;
type Fields = Record<string, unknown>;

/** How one library says the parts of an order; or, for a value, what they hold. */
interface Words {
  readonly string: unknown;
  readonly int: unknown;
  readonly number: unknown;
  readonly boolean: unknown;
  object(fields: never): unknown;
  array(item: never): unknown;
}

/** An order of four objects and 17 fields, whose names are those of this type alone. */
function orderIn({ string, int, number, boolean, ...words }: Words, type: number): unknown {
  const object = (fields: Fields): unknown =>
    words.object(Object.fromEntries(Object.entries(fields).map(([name, part]) => [name + type, part])) as never);
  return object({
    id: string,
    placedAt: int,
    status: string,
    customer: object({ id: int, name: string, email: string, isMember: boolean }),
    lines: words.array(object({ sku: string, quantity: int, unitPrice: number }) as never),
    payment: object({ type: string, reference: string, amount: number }),
    note: string,
  });
}

const VALUES: Words = {
  string: "some short text",
  int: 123_456,
  number: 19.99,
  boolean: true,
  object: (fields) => fields,
  array: (item) => [item, item, item],
};

async function msgpackr(): Promise<RoundTrip> {
  const { Packr } = await import("msgpackr");
  const packr = new Packr({ useRecords: false });
  return (value) => packr.unpack(packr.pack(value));
}

async function bytefold(): Promise<(type: number) => RoundTrip> {
  const { codec, t } = await import("bytefold");
  return (type) => {
    const { encode, decode } = codec(orderIn(t, type) as typeof t.any);
    return (value) => decode(encode(value));
  };
}

/** Each gives the function that declares a type. */
const LIBRARIES: Record<string, () => Promise<(type: number) => RoundTrip>> = {
  bytefold,
  async cache() {
    const declare = await bytefold();
    await import("bytefold/cache");
    return declare;
  },
  async msgpackr() {
    const roundTrip = await msgpackr();
    return () => roundTrip;
  },
  async zod() {
    const [{ z }, roundTrip] = [await import("zod"), await msgpackr()];
    const words = { ...z, string: z.string(), int: z.int(), number: z.number(), boolean: z.boolean() };
    return (type) => {
      const schema = orderIn(words, type) as ReturnType<typeof z.any>;
      return (value) => schema.parse(roundTrip(value));
    };
  },
};

const [library, types, times] = process.argv.slice(2) as [string, string, string];
const values = Array.from({ length: Number(types) }, (_, type) => JSON.parse(JSON.stringify(orderIn(VALUES, type))));
const results: unknown[] = [];

const start = performance.now();
const declare = await (LIBRARIES[library] as () => Promise<(type: number) => RoundTrip>)();
const roundTrips = values.map((_, type) => declare(type));
for (let time = Number(times); time > 0; time--)
  for (let type = 0; type < values.length; type++) results[type] = (roundTrips[type] as RoundTrip)(values[type]);
const elapsed = performance.now() - start;

deepStrictEqual(results, values);
console.log(elapsed);
