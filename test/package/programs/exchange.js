import { ByteCoding, codec, Model, t } from "bytefold";
import { decodeRecords, encodeRecords } from "bytefold/stream";

class Item extends Model({ name: t.string, price: t.number }) {}
const type = t.object({ id: t.bigint, at: t.date, data: t.bytes, texts: [t.string], items: [t.union({ item: Item })] });
const value = {
  id: 2n ** 63n + 1n,
  at: new Date(1709211845123),
  data: Uint8Array.of(0, 128, 255),
  texts: ["", "\ufeffé😀", "no", "long ü ".repeat(900)],
  items: Array.from({ length: 99 }, (_, index) => new Item({ name: `item ${index}`, price: index / 7 })),
};
const codecs = Object.values(ByteCoding).map((coding) => codec(type, { coding }));
const describe = (data) => JSON.stringify(data, (_, part) => (typeof part === "bigint" ? `${part}n` : part));

function isRight(bytes, { decode }) {
  const again = decode(Uint8Array.from(bytes));
  return again.at instanceof Date && again.items[0] instanceof Item && describe(again) === describe(value);
}

/** Whether a large value survives the async calls, and records pass through a stream one by one. */
async function worksAsync(coding) {
  const { encodeAsync, decodeAsync } = codec([type], { coding });
  const many = new Array(40).fill(value);
  const received = [];
  let wake;
  async function* oneByOne() {
    for (const record of [value, value]) {
      const isRead = new Promise((resolve) => {
        wake = resolve;
      });
      yield record;
      await isRead;
    }
  }
  for await (const record of decodeRecords(encodeRecords(oneByOne(), type, { coding }), type, { coding })) {
    received.push(record);
    wake();
  }
  return describe([received, await decodeAsync(await encodeAsync(many))]) === describe([[value, value], many]);
}

/** Writes the value in all twelve codings, and reads what each of the `others` wrote. */
export async function exchange(others) {
  const written = codecs.map(({ encode }) => [...encode(value)]);
  const gzip = written[1];
  const flipped = Uint8Array.from(gzip, (byte, at) => (at === gzip.length - 6 ? byte ^ 1 : byte));
  return JSON.stringify({
    compiled: codecs.every(({ compiled }) => compiled),
    written,
    readRightly: others.map((payloads) => payloads.filter((bytes, index) => isRight(bytes, codecs[index])).length),
    workAsync: (await Promise.all(Object.values(ByteCoding).map(worksAsync))).filter(Boolean).length,
    damage: codecs[1].safeDecode(flipped).error?.code,
  });
}
