// One class, declared through one entry, used through every other, with both import and require.
import { ByteCoding, DecodeError, decode, encode } from "bytefold";
import { cache } from "bytefold/cache";
import * as msgpack from "bytefold/msgpack";
import { fromMessage, toMessage } from "bytefold/queue";
import { load, save } from "bytefold/snapshot";
import * as yaml from "bytefold/yaml";
import declared from "./declared.cjs";

const { Stamp, loads } = declared;
const stamp = Object.assign(new Stamp(), { at: new Date(5) });
const stamps = cache(new Map(), Stamp);
await stamps.set("a", stamp);
await save("stamp.yaml.gz", stamp);

const results = [
  ...Object.values(ByteCoding).map((coding) => decode(encode(stamp, Stamp, { coding }), Stamp, { coding })),
  ...[msgpack, yaml].map((entry) => entry.loads(entry.dumps(stamp), Stamp)),
  fromMessage(toMessage(stamp, Stamp), Stamp),
  await stamps.get("a"),
  await load("stamp.yaml.gz", Stamp),
];
let isOneErrorClass = false;
try {
  loads("{", Stamp);
} catch (error) {
  isOneErrorClass = error instanceof DecodeError;
}
console.log(results.filter((result) => result instanceof Stamp && result.at.getTime() === 5).length, isOneErrorClass);
