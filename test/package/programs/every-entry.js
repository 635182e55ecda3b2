// Uses each entry that is named after "import" or "require", loaded in that way, and prints how it went.
import { deepStrictEqual as equal } from "node:assert";
import { createRequire } from "node:module";

const [way, ...entries] = process.argv.slice(2);
const open = way === "import" ? (name) => import(name) : createRequire(import.meta.url);

const { ByteCoding, codec, decode, encode, t } = await open("bytefold");
const { json } = await open("bytefold/json");
const Row = t.object({ id: t.bigint, at: t.date, tags: [t.string] });
// Large enough for the ways that long text and long lists take.
const row = { id: 2n ** 60n, at: new Date(5), tags: [...Array(9000).keys(), "é😀".repeat(50_000)].map(String) };

async function roundTrip(coding) {
  for (const jit of [true, false]) {
    const rows = codec(Row, { coding, jit });
    equal(await rows.decodeAsync(rows.encode(row)), row);
    equal(rows.decode(await rows.encodeAsync(row)), row);
  }
}
const compressed = (compression) => roundTrip({ format: json, compression });
const dumped = ({ dumps, loads }) => equal(loads(dumps(row, Row), Row), row);
async function expectRow(records) {
  const all = [];
  for await (const record of records) all.push(record);
  equal(all, [row]);
}

const USES = {
  bytefold: () => Promise.all(Object.values(ByteCoding).map(roundTrip)),
  brotli: ({ brotli }) => compressed(brotli),
  bzip2: ({ bzip2 }) => compressed(bzip2),
  async cache({ cache }) {
    const rows = cache(Row, { ttl: 60_000, coding: "msgpack+gzip" });
    await rows.wrap("a", () => row, { signal: new AbortController().signal });
    equal(await rows.get("a"), row);
  },
  canonical: ({ canonical }) => equal(canonical({ b: "é", a: 2 }), '{"a":2,"b":"é"}'),
  cbor: dumped,
  compatibility: ({ breakingChanges, shapeOf }) => equal(breakingChanges(shapeOf(Row), t.pick(Row, ["id"])), []),
  async couchdb({ couch }) {
    let stored;
    async function insert(document) {
      stored = { ...document, _id: "a", _rev: "1-a" };
      return { id: "a", rev: "1-a" };
    }
    const rows = couch({ insert, get: async () => stored }, Row);
    equal(await rows.store({ ...row }), await rows.load("a"));
  },
  dictionary: ({ trainDictionary, zlibWith }) =>
    compressed(zlibWith(trainDictionary(row.tags.slice(0, 99).map((tag) => encode({ kind: "sample", tag }))))),
  json: dumped,
  lossless({ lossless }) {
    const value = new Map([
      [row, new Set([row, /a/u, undefined, Uint16Array.of(1), new ArrayBuffer(2), new URL("a:b")])],
    ]);
    equal(decode(encode(value, lossless()), lossless()), value);
  },
  msgpack: dumped,
  queue({ fromMessage, toMessage }) {
    for (const text of [true, false]) {
      equal(fromMessage(toMessage(row, Row, { coding: "msgpack+gzip", text }), Row, { text }), row);
    }
  },
  reshape: ({ mapper, select }) => equal(mapper({ id: "key" })(select(row, ["id"])), { key: row.id }),
  async snapshot({ load, loadRecords, save, saveRecords }) {
    const options = { signal: new AbortController().signal };
    await save("row.yaml.gz", row, Row, options);
    equal(await load("row.yaml.gz", Row, options), row);
    await saveRecords("rows.jsonl.gz", [row], Row, options);
    await expectRow(loadRecords("rows.jsonl.gz", Row, options));
  },
  stream({ decodeRecords, encodeRecords }) {
    const options = { coding: "msgpack+gzip", signal: new AbortController().signal };
    return expectRow(decodeRecords(encodeRecords([row], Row, options), Row, options));
  },
  versions({ versions }) {
    const Ids = versions(t.object({ id: t.bigint })).next(t.object({ ids: [t.bigint] }), {
      up: ({ id }) => ({ ids: [id] }),
      down: ({ ids }) => ({ id: ids[0] }),
    });
    equal(decode(encode({ ids: [row.id] }, Ids.writing(1)), Ids), { ids: [row.id] });
  },
  xz: ({ xz }) => compressed(xz),
  yaml(yaml) {
    dumped(yaml);
    // An entry that is left to the yaml package.
    equal(yaml.loads("[a: 1]"), [{ a: 1 }]);
  },
  async zod({ fromZod }) {
    const { z } = await open("zod");
    equal(
      decode(encode(row, Row), fromZod(z.object({ id: z.bigint(), at: z.date(), tags: z.array(z.string()) }))),
      row,
    );
  },
  zstd: ({ zstd }) => compressed(zstd),
};

const outcomes = {};
for (const entry of entries) {
  try {
    await USES[entry.split("/").at(-1)](await open(entry));
    outcomes[entry] = "works";
  } catch (error) {
    outcomes[entry] = error.message;
  }
}
console.log(JSON.stringify(outcomes));
