import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ByteCoding, decode, encode } from "bytefold";
import { expect, test } from "vitest";
import { CLI, workspace } from "../support/command.js";
import { hex, ROOT } from "../support/helpers.js";

const BIG = '{"id":505874924095815681,"tags":["a"]}';
const manyLines = '{"a":1}\n'.repeat(100_000);

test("--help and --version", () => {
  const { bytefold } = workspace();
  expect(bytefold("--help")).toMatchObject({ status: 0, out: expect.stringContaining("bytefold convert IN OUT") });
  expect(bytefold("--version").out).toBe(`${JSON.parse(readFileSync(join(ROOT, "package.json"))).version}\n`);
});

test("convert goes by extension, and keeps every digit", () => {
  const { bytefold, read } = workspace({ "a.json": BIG });
  for (const step of ["a.json b.msgpack.gz", "b.msgpack.gz c.yaml", "c.yaml d.json"]) {
    expect(bytefold(`convert ${step}`)).toMatchObject({ status: 0, out: "", error: "" });
  }
  expect([read("c.yaml"), read("d.json")]).toEqual(["id: 505874924095815681\ntags:\n  - a\n", `${BIG}\n`]);
});

test("convert uses the standard streams", () => {
  const { bytefold } = workspace();
  expect(
    decode(bytefold("convert - - --from yaml --to msgpack+zlib", "a: 1").bytes, { coding: "msgpack+zlib" }),
  ).toEqual({ a: 1 });
  expect(bytefold("convert - - --to json --indent 1", encode({ a: 1 }, { coding: "yaml+gzip" })).out).toBe(
    '{\n "a": 1\n}\n',
  );
});

test("records stay records, and are a list in a JSON file", () => {
  const lines = '{"a":1}\n[2]\n';
  const { bytefold, read } = workspace({ "a.jsonl": lines, "one.jsonl": "[1]\n" });
  const steps = [
    "a.jsonl b.mpk.gz",
    "b.mpk.gz c.yaml",
    "c.yaml d.json",
    "d.json e.ndjson",
    "one.jsonl one.mpk",
    "one.mpk again.jsonl",
  ];
  for (const step of steps) expect(bytefold(`convert ${step}`).error).toBe("");
  expect(JSON.parse(read("d.json"))).toEqual([{ a: 1 }, [2]]);
  expect([read("e.ndjson"), read("again.jsonl")]).toEqual([lines, "[1]\n"]);
});

test("show warns of a repeated key", () => {
  expect(workspace({ "a.json": '{"a":1,"a":2}' }).bytefold("show a.json")).toMatchObject({
    out: "# json\na: 2\n",
    error: expect.stringContaining("warning: a.json: keys are repeated"),
  });
});

test("a stream of YAML 1.1 documents shares its directives, and is copied as it is", () => {
  const scene = "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n--- !u!29 &1\na: 1\n--- !u!104 &2\nguid: 000e000\n";
  const { bytefold } = workspace({ "a.unity": scene });
  expect(bytefold("convert a.unity --to jsonl --tags ignore --strict").out).toBe('{"a":1}\n{"guid":"000e000"}\n');
  expect(bytefold("convert a.unity --to yaml").out).toBe(scene);
});

test("CBOR is known by its name, its mark or a flag", () => {
  const { bytefold, read } = workspace({
    "a.json": BIG,
    marked: hex("d9d9f7 a1 6161 01"),
    "list.cbor": hex("82 01 80"),
  });
  for (const step of ["a.json b.cbor.gz", "b.cbor.gz c.cbor", "c.cbor d.json"])
    expect(bytefold(`convert ${step} --strict`)).toMatchObject({ status: 0, error: "" });
  expect(read("d.json")).toBe(`${BIG}\n`);
  expect(bytefold("show marked").out).toBe("# cbor\na: 1\n");
  expect(bytefold("show list.cbor").out).toBe("# cbor\n- 1\n- []\n");
  expect(bytefold("convert --from cbor --to cbor --split", hex("9f 01 c7 80 ff")).bytes).toEqual(hex("01 c7 80"));
});

test("show detects the coding whatever the name, and escapes control characters", () => {
  const { bytefold } = workspace({
    "a.json": encode({ text: "\x1b[2J\x9b\u202e" }, { coding: "msgpack+zlib" }),
    log: gzipSync('{"a":1}\n{"a":2}\n'),
    "n.json": "1",
  });
  expect(bytefold("show a.json").out).toBe('# msgpack+zlib\ntext: "\\u001b[2J\\u009b\\u202e"\n');
  expect(bytefold("show log").out).toBe("# jsonl+gzip\n---\na: 1\n---\na: 2\n");
  expect(bytefold("show n.json").out).toBe("# json\n1\n");
});

test("sizes has a row for every coding", () => {
  const rows = workspace({ "a.json": BIG }).bytefold("sizes a.json").out.trim().split("\n").slice(1);
  const value = decode(Buffer.from(BIG), { coding: "json" });
  expect(rows.map((row) => row.split(/ +/).slice(0, 2))).toEqual(
    Object.values(ByteCoding).map((coding) => [coding, String(encode(value, { coding }).length)]),
  );
});

test.each([
  ["", 2, /name a command/],
  ["frob a.json", 2, /unknown command/],
  ["convert a.json b.json c.json", 2, /IN and OUT/],
  ["show a.json --strict", 2, /for convert/],
  ["convert a.json out.json --max-bytes 1X", 2, /takes a size/],
  ["convert a.json out.json --yaml-version 2", 2, /1\.1 or 1\.2/],
  ["convert a.json out.json.xz --to json+gzip", 2, /named as xz, but --to says gzip/],
  ["convert a.json out.json --max-bytes 0.01K", 1, /larger than 10 bytes; raise --max-bytes/],
  ["convert . out.json", 1, /\.: this is a folder/],
  ["convert a.json . --to json", 1, /\.: this is a folder/],
  ["convert cut out.json", 1, /cut: record 4: invalid JSON at line 4, column 6: the input ends early/],
  ["convert helm.yaml out.json", 1, /helm\.yaml: .*line 2.*\{\{ marks a template/],
  ["convert notes.json out.json", 1, /line 1, column 1: comments are not allowed; pass --comments\n/],
  ["convert yaml.json out.json", 1, /yaml\.json: not JSON: .*pass --from yaml/],
  ["convert tag.yaml out.json --tags reject", 1, /the tag !Ref is unknown; pass --tags ignore/],
  ["convert tag.yaml out.json --strict", 1, /^bytefold: tag\.yaml: YAML tags are dropped \(once, at \$\.a\)/],
  ["convert tag.yaml --strict", 1, /YAML tags are dropped/],
  ["convert late.jsonl --strict", 1, /record 100001/],
  ["convert records.mpk out.json", 1, /records of msgpackr/],
  ["convert a.json out.txt", 2, /pass --to/],
  ["convert a.json out.json --to xml", 2, /--to takes a coding/],
  ["convert a.json out.json --fast", 2, /--fast/],
  ["convert a.json out.json.gz --level 11", 2, /"level" takes/],
  ["convert none.json out.json", 1, /no such file.*none\.json/],
  ["convert bad.json out.json", 1, /bad\.json: invalid JSON at line 1, column 4: a trailing comma/],
  ["convert late.jsonl out.json", 1, /late\.jsonl: record 100001: invalid JSON at line 100001/],
  ["convert nan.yaml out.json", 1, /NaN.* at \$\["\\n\\u001b"\]/],
  ["convert text.msgpack out.json", 1, /look like text.*--from/],
  ["convert packed.json out.json", 1, /pass --from json\+gzip/],
  ["convert xz.json out.json", 1, /look like xz; pass --from json\+xz/],
  ["convert a.json none/out.json", 1, /no such file or folder: .*none\n/],
  ["convert empty.yaml out.json", 1, /empty/],
  ["convert a.json out.json --max-depth 1", 1, /raise --max-depth/],
  ["show bad.json", 1, /trailing comma/],
])("`%s` exits with %i and one line, and leaves OUT as it was", (line, status, message) => {
  const files = {
    "a.json": BIG,
    "bad.json": "[1,]",
    "late.jsonl": `${manyLines}{`,
    "nan.yaml": '"\\n\\e": .nan',
    "text.msgpack": BIG,
    "packed.json": gzipSync(BIG),
    "xz.json": hex("fd377a585a00"),
    "empty.yaml": "",
    cut: '{"a":1}\n{"a":2}\n{"a":3}\n{"a":\n{"a":5}\n{"a":6}\n',
    "helm.yaml": "a: 1\nb: {{ .Values.b }}\n",
    "notes.json": "// note\n1",
    "yaml.json": '"a": 1\n"b": 2\n',
    "tag.yaml": "a: !Ref b\n",
    "records.mpk": hex("d47240 91a161 01"),
    "out.json": "old",
  };
  const { cwd, bytefold, read } = workspace(files);
  const result = bytefold(line);
  expect(result).toMatchObject({ status, out: "", error: expect.stringMatching(/^bytefold: .*\n$/) });
  expect(result.error).toMatch(message);
  expect([read("out.json"), readdirSync(cwd).length]).toEqual(["old", Object.keys(files).length]);
});

test("a closed pipe is quiet", async () => {
  const { cwd } = workspace({ "a.jsonl": manyLines });
  const child = spawn(process.execPath, [CLI, "show", "a.jsonl"], { cwd });
  const errors = child.stderr.toArray();
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect([(await once(child, "exit"))[0], await errors]).toEqual([0, []]);
});

test("records stream, and an interrupt leaves OUT as it was", async () => {
  const { cwd, read } = workspace({ "out.jsonl": "old" });
  const child = spawn(process.execPath, [CLI, "convert", "-", "out.jsonl", "--from", "jsonl"], { cwd });
  await new Promise((resolve) => child.stdin.write(manyLines, resolve));
  const isWriting = () => readdirSync(cwd).some((name) => name.endsWith(".tmp") && read(name).length > 0);
  await expect.poll(isWriting, { timeout: 30_000 }).toBe(true);
  child.kill("SIGINT");
  expect((await once(child, "exit"))[1]).toBe("SIGINT");
  expect([read("out.jsonl"), readdirSync(cwd)]).toEqual(["old", ["out.jsonl"]]);
});

test("progress shows where standard error is a terminal", () => {
  const { cwd } = workspace({ "a.jsonl": manyLines, "terminal.cjs": "process.stderr.isTTY = true;" });
  const { stderr } = spawnSync(process.execPath, ["-r", "./terminal.cjs", CLI, "convert", "a.jsonl", "b.mpk"], {
    cwd,
    encoding: "utf8",
  });
  expect(stderr).toMatch(/\d records/);
  expect(stderr.endsWith("\r\x1b[K")).toBe(true);
});
