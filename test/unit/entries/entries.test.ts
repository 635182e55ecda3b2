import { decode, encode, serialize, t } from "bytefold";
import * as json from "bytefold/json";
import * as msgpack from "bytefold/msgpack";
import * as yaml from "bytefold/yaml";
import { expect, test } from "vitest";
import { failure } from "../../support/helpers.js";
import { Item, item } from "../../support/shared-types.js";

test("each format's entry writes and reads by itself", () => {
  expect(json.dumps(item, Item)).toBe('{"id":1,"tags":["a"]}');
  expect(yaml.dumps(item, Item)).toBe("id: 1\ntags:\n  - a\n");
  expect(msgpack.dumps(item)).toEqual(encode(item));
  for (const entry of [json, yaml, msgpack]) {
    expect(entry.loads(entry.dumps(item), Item)).toEqual(item);
    expect(entry.t).toBe(t);
  }
  expect(encode(item, Item, { coding: { format: json.json } })).toEqual(encode(item, { coding: "json" }));
});

test.each(Object.entries({ json, msgpack, yaml }))(
  "bytefold/%s has Model, serialize and deserialize",
  (coding, entry) => {
    class Bar extends entry.Model({ barId: t.bigint }) {}
    const [bar, options] = [new Bar({ barId: 1n }), { naming: "snake_case" }];
    expect(decode(bar.encode(), Bar, { coding })).toStrictEqual(bar);
    expect(Bar.decode(bar.encode(options), options)).toStrictEqual(bar);
    expect([bar.serialize(options), entry.serialize(bar, Bar, options)]).toEqual(
      Array(2).fill(serialize(bar, Bar, options)),
    );
    expect([Bar.deserialize({ barId: "1" }), entry.deserialize({ barId: "1" }, Bar)]).toStrictEqual([bar, bar]);
    expect(failure(() => bar.encode({ coding: "json" })).message).toContain('unknown option "coding"');
  },
);
