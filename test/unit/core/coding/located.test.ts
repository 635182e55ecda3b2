import { gzipSync } from "node:zlib";
import { decode, t } from "bytefold";
import { load, loadRecords, loadSync } from "bytefold/snapshot";
import { expect, test } from "vitest";
import { collect, failure, rejection, utf8 } from "../../../support/helpers.js";
import { fileWith } from "../../../support/records.js";

const Server = t.object({ host: t.string, port: t.int });
const Settings = t.object({ servers: [Server] });
const placesOf = (error) => error.issues.map(({ line, column }) => `${line}:${column}`).join(" ");

test.each([
  ["a.json", '{\n  "servers": [\n    { "host": "é😀", "port": "x" },\n    { "port": 1 }\n  ]\n}', "3:30 4:5"],
  ["a.json", '\ufeff\r\n {"servers":\r\n7}', "3:1"],
  ["a.json", '{"servers":[{"host":"","port":1}],\n"servers":[{"host":""}]}', "2:12"],
  ["a.jsonc", '// é\n{ /* é */ "servers": [1,], }', "2:23"],
  ["a.yaml", "# note\nservers:\n  - host: é\n    port: x\n  - port: 1\n", "4:11 5:5"],
  ["a.yaml", "servers:\r\n- host: a\r\n  port:\r\n-\r\n- [1]\r\n", "3:3 4:1 5:3"],
  ["a.yaml", "other: 1\nservers:\n  a: 1\n", "3:3"],
  ["a.yaml", '%YAML 1.2\n---\nservers: [{ host: a, "port": "x" },\n  { port: 1 }]\n', "3:30 4:3"],
  [
    "a.yaml",
    "a: &a\n  host: a\n  port: x\nb: &p y\nservers:\n- *a\n- { <<: *a }\n- { port: *p, <<: [*a] }\n",
    "3:9 3:9 8:11",
  ],
  ["a.yaml", 'servers:\n-\t{ host: a, port: "x" }\n- [host: a]\n', "2:20 3:3"],
  ["a.yaml", "\n\nother: 1\n", "3:1"],
])("each issue has the place of its value, or of its parent: %s %j", async (name, text, places) => {
  const path = fileWith(name, text);
  const error = await rejection(load(path, Settings));
  expect([placesOf(error), placesOf(failure(() => loadSync(path, Settings)))]).toEqual([places, places]);
  expect(`${error.line}:${error.column}`).toBe(places.split(" ")[0]);
});

test("the message has the place, also through gzip, UTF-16 and detection", async () => {
  const path = fileWith("a.yaml.gz", gzipSync(Buffer.from("\ufeffhost: [a]\nport: x\n", "utf16le")));
  for (const options of [{}, { coding: "auto" }])
    expect((await rejection(load(path, Server, options))).message).toBe(
      `${path}: expected string, got array at $.host, line 1, column 7 (and 1 more)`,
    );
});

test.each([
  ["a.jsonl", '{"host":"a","port":1}\n\n{"host":"😀","port":1} {"host":1,\n"port":"x"}\n', "3:32 4:8"],
  ["a.yaml", "%YAML 1.1\n---\nhost: a\nport: 1\n---\nhost: []\nport: x\n", "6:7 7:7"],
])("in the records of %s, the places are the file's", async (name, text, places) => {
  expect(placesOf((await collect(loadRecords(fileWith(name, text), Server))).error)).toBe(places);
});

test("bytes that are no file, and binary files, have no lines", async () => {
  const errors = [
    failure(() => decode(utf8("{}"), Server, { coding: "json" })),
    await rejection(load(fileWith("a.mpk", Buffer.of(0x80)), Server)),
  ];
  for (const error of errors) expect(["line" in error, "line" in error.issues[0]]).toEqual([false, false]);
});
