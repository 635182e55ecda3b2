// Measures one row on one workload, in a process of its own: measure-row.js ROW WORKLOAD
import { deepStrictEqual } from "node:assert";
import type { Contender } from "./contenders.js";
import { type Direction, ROWS, type Row } from "./rows.js";
import { interleavedMedians } from "./timing.js";
import { type Workload, withDates, workloadNamed } from "./workloads.js";

/** For each contender, ours being "bytefold": milliseconds per value. One that cannot take the workload is absent. */
export type Measured = Record<string, Partial<Record<Direction, number>>>;

interface Prepared extends Contender {
  readonly name: string;
  readonly values: readonly unknown[];
  readonly data: readonly unknown[];
}

/** Only the parts of `actual` that `expected` has. */
function narrowed(actual: unknown, expected: unknown): unknown {
  if (typeof expected !== "object" || expected === null || actual === null) return actual;
  const parts = Object.entries(expected).map(([key, part]) => [
    key,
    narrowed((actual as Record<string, unknown>)[key], part),
  ]);
  return Object.assign(
    Array.isArray(expected) ? [] : Object.create(Object.getPrototypeOf(expected)),
    Object.fromEntries(parts),
  );
}

function prepare(name: string, contender: Contender, workload: Workload): Prepared {
  const { values = workload.values, write, read, addsFields } = contender;
  // Copied, since some libraries return a view of the buffer that they will write next.
  const data = values
    .map((value) => write(value))
    .map((item) => (item instanceof Uint8Array ? Buffer.from(item) : item));
  values.forEach((value, index) => {
    const again = read(data[index]);
    deepStrictEqual(addsFields ? narrowed(again, value) : again, value);
  });
  return { ...contender, name, values, data };
}

function measure({ ours, peers, others, targets }: Row, workload: Workload): Measured {
  const contenders = [prepare("bytefold", ours(workload), workload)];
  for (const [name, entrant] of Object.entries({ ...peers, ...others })) {
    try {
      contenders.push(prepare(name, entrant(workload), workload));
    } catch (error) {
      console.error(`${name} sits this workload out: ${(error as Error).message.split("\n")[0]?.slice(0, 200)}`);
    }
  }
  const count = workload.values.length;
  const measured: Measured = Object.fromEntries(contenders.map(({ name }) => [name, {}]));

  // Kept, so that the engine cannot skip making the results.
  const results: unknown[] = [];
  for (const direction of Object.keys(targets) as Direction[]) {
    const works = contenders.map((contender) => {
      const [convert, inputs] =
        direction === "write" ? [contender.write, contender.values] : [contender.read, contender.data];
      return (): void => {
        for (let index = 0; index < count; index++) results[0] = convert(inputs[index]);
      };
    });
    interleavedMedians(works).forEach((time, index) => {
      Object.assign(measured[contenders[index]?.name as string] as object, { [direction]: time / count });
    });
  }
  return measured;
}

const [index, name] = process.argv.slice(2) as [string, string];
const [row, workload] = [ROWS[Number(index)] as Row, workloadNamed(name)];
console.log(JSON.stringify(measure(row, row.hasDates ? withDates(workload) : workload)));
