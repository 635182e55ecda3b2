import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import nodeZlib, { brotliCompressSync, gunzipSync, gzipSync } from "node:zlib";
import { decode, encode } from "bytefold";
import { describe, expect, onTestFinished, test } from "vitest";
import { CLI, workspace } from "../support/command.js";
import { hex, utf8 } from "../support/helpers.js";

const YAML =
  "# note\nref: !Ref Vpc\nmode: 0644\nversion: 1.10 # too\n<<: !include more.yaml\n---\n# nothing\n---\n- &a 1\n- *a";

describe("within one format", () => {
  test.each([
    ["YAML", "yaml", utf8(YAML)],
    ["YAML from Windows", "yaml", utf8(`\ufeff${YAML.replaceAll("\n", "\r\n")}`)],
    ["YAML in UTF-16", "yaml", Buffer.from(`\ufeff${YAML}é`.replace("*aé", "é"), "utf16le")],
    ["MessagePack", "msgpack", hex("83 01 cb3ff0000000000000 a131 cd0001 a174 d7ff0000000400000001 d40501")],
    ["JSON with comments", "jsonc", utf8('// note\n{ "a": [1, /* two */ 2,], }\n')],
  ])("%s is copied", (_, extension, bytes) => {
    const { bytefold, read } = workspace({ [`a.${extension}`]: bytes });
    expect(bytefold(`convert a.${extension} b.${extension}.gz --strict`)).toMatchObject({ status: 0, error: "" });
    expect(gunzipSync(read(`b.${extension}.gz`, null))).toEqual(bytes);
  });

  test("what is copied is checked", () => {
    const { status, out, error } = workspace({ "a.yaml": "a: 1\n---\nb: [\n" }).bytefold("convert a.yaml --to yaml");
    expect([status, out, error]).toEqual([
      1,
      "a: 1\n",
      expect.stringMatching(/record 2: invalid YAML at line 3, column 5: a closing bracket/),
    ]);
  });
});

test("each kind of change gets one line, with a count and its first place", () => {
  const { bytefold } = workspace({ "a.yaml": "a: 1\n---\nb: [!x 1, !y 2]\nmode: 0644\n" });
  expect(bytefold("convert a.yaml")).toMatchObject({
    status: 0,
    out: '{"a":1}\n{"b":["1","2"],"mode":644}\n',
    error: expect.stringMatching(
      /^bytefold: warning: a\.yaml: YAML tags are dropped \(2 times, first at \$\.b\[0\] of record 2\)\n.*octal.*\(once, at \$\.mode of record 2\)\n$/,
    ),
  });
  expect(bytefold("convert a.yaml --strict --tags ignore --yaml-version 1.1")).toMatchObject({
    status: 0,
    out: '{"a":1}\n{"b":["1","2"],"mode":420}\n',
    error: "",
  });
});

test.each([
  ["a list", "[1, 2]", "[1,2]\n"],
  ["YAML", "a: [1]\n", '{"a":[1]}\n'],
  ["values that jq has indented", '{\n  "a": 1\n}\n{\n  "a": [\n    2\n  ]\n}\n', '{"a":1}\n{"a":[2]}\n'],
  ["scalars from jq", '"a"\n1.0\nnull\n', '"a"\n1.0\nnull\n'],
  ["lines that end in a carriage return", '{"a":1}\r{"a":2}\r', '{"a":1}\n{"a":2}\n'],
  ["YAML documents that look like JSON", '{"a":1}\n---\n{"a":2}\n', '{"a":1}\n{"a":2}\n'],
  ["a gzipped MessagePack sequence", gzipSync(hex("9101 9102")), "[1]\n[2]\n"],
])("with no arguments, %s goes from standard input to standard output", (_, input, out) => {
  expect(workspace().bytefold("convert", input)).toMatchObject({ status: 0, out, error: "" });
});

test("values that follow one another are read, whatever the file is called", () => {
  const { bytefold } = workspace({ "a.json": '{"a":1}\n{"a":2}\n', "b.jsonl": '{\n  "a": 1\n}{"a":2}' });
  expect(bytefold("convert a.json --to yaml").out).toBe("---\na: 1\n---\na: 2\n");
  expect(bytefold("convert b.jsonl --to json").out).toBe('[\n{"a":1},\n{"a":2}\n]\n');
});

test("--split makes records of a list in any format", () => {
  const { bytefold } = workspace({ "a.yaml": "- !x {a: 0644}\n- [2]\n", "a.mpk": encode([{ a: 1 }, [2]]) });
  expect(bytefold("convert a.yaml --split --to yaml")).toMatchObject({
    out: "---\n!x\na: 0644\n---\n- 2\n",
    error: "",
  });
  expect(bytefold("convert a.mpk --split").out).toBe('{"a":1}\n[2]\n');
  expect(bytefold("convert a.mpk --split --to msgpack").bytes).toEqual(hex("81a16101 9102"));
});

test("good records reach standard output before a bad one is reported", () => {
  expect(workspace().bytefold("convert", '{"a":1}\n{"a":2}\n{"a":"cut\n{"a":4}\n')).toMatchObject({
    status: 1,
    out: '{"a":1}\n{"a":2}\n',
    error: expect.stringMatching(/standard input: record 3: invalid JSON at line 3/),
  });
});

describe("compressions", () => {
  const hasZstd = "zstdCompressSync" in nodeZlib;

  test.each(["br", "xz", "bz2", ...(hasZstd ? ["zst"] : [])])("a .%s file is written and read", (extension) => {
    const { bytefold, read } = workspace({ "a.json": '{"a":1}' });
    expect(bytefold(`convert a.json b.json.${extension} --to json`).error).toBe("");
    expect(read(`b.json.${extension}`)).not.toBe('{"a":1}\n');
    expect(bytefold(`convert b.json.${extension}`).out).toBe('{"a":1}\n');
    // Brotli has no mark to go by.
    if (extension !== "br") expect(bytefold("convert", read(`b.json.${extension}`, null)).out).toBe('{"a":1}\n');
  });

  test("a name may give the compression alone", () => {
    expect(workspace({ "a.br": brotliCompressSync("a: 1") }).bytefold("show a.br").out).toBe("# yaml+brotli\na: 1\n");
  });

  test.skipIf(hasZstd)("missing support is named", () => {
    const { bytefold } = workspace({ "a.json": "[1]", dump: hex("28b52ffd 0058 190000 5b315d") });
    for (const line of ["convert a.json b.json.zst", "convert dump"])
      expect(bytefold(line).error).toMatch(/install Node 22/);
  });
});

describe("on a terminal", () => {
  // util-linux's script gives the command a terminal of its own.
  const onTerminal = (line) => {
    const { cwd } = workspace({ "a.yaml": "a: [1]\n" });
    const command = `"${process.execPath}" "${CLI}" ${line}`;
    const { status, stdout } = spawnSync("script", ["-qec", command, "/dev/null"], { cwd, encoding: "utf8" });
    return [status, stdout.replaceAll("\r\n", "\n")];
  };
  const onLinux = test.skipIf(process.platform !== "linux");

  onLinux("JSON is indented, but JSON Lines are not", () => {
    expect(onTerminal("convert a.yaml")).toEqual([0, '{\n  "a": [\n    1\n  ]\n}\n']);
    expect(onTerminal("convert a.yaml --to jsonl")).toEqual([0, '{"a":[1]}\n']);
  });

  onLinux.each(["- --to msgpack", "/dev/stdout --to json+gzip"])("binary is refused for %s", (rest) => {
    expect(onTerminal(`convert a.yaml ${rest}`)).toEqual([2, expect.stringMatching(/^bytefold: .* is binary/)]);
  });
});

describe("slow input", () => {
  function started(line) {
    const child = spawn(process.execPath, [CLI, ...line.split(" ")]);
    onTestFinished(() => child.kill());
    const seen = { out: "", error: "" };
    child.stdout.setEncoding("latin1").on("data", (text) => (seen.out += text));
    child.stderr.on("data", (text) => (seen.error += text));
    return { child, seen, shows: (out) => expect.poll(() => seen.out, { timeout: 30_000 }).toBe(out) };
  }

  test.each([
    ["convert", ['{"a":1}\n', '{"a":2}\n'], ['{"a":1}\n', '{"a":2}\n']],
    ["convert --from jsonl --to yaml", ["[1]\n", "[2]\n"], ["---\n- 1\n", "---\n- 2\n"]],
    ["convert --to yaml", [encode([1]), encode([2])], ["- 1\n", "---\n- 2\n"]],
    ["convert --to msgpack", ["- 1\n---\n", "- 2\n---\n"], ["\x91\x01", "\x91\x02"]],
    ["show", [gzipSync("[1]\n"), gzipSync("[2]\n")], ["# json+gzip\n- 1\n", "---\n- 2\n"]],
  ])("`%s` passes each record on before the next comes", async (line, inputs, outputs) => {
    const { child, shows } = started(line);
    for (const [index, input] of inputs.entries()) {
      child.stdin.write(input);
      await shows(outputs.slice(0, index + 1).join(""));
    }
    child.stdin.end();
    expect((await once(child, "close"))[0]).toBe(0);
  });

  test("a bad record ends the command while its input is still open", async () => {
    const { child, seen } = started("convert --from jsonl");
    child.stdin.write('{"a":1}\n{"a":x}\n');
    expect([(await once(child, "close"))[0], seen.out]).toEqual([1, '{"a":1}\n']);
  });

  test("an interrupt still reports what was changed", async () => {
    const { child, seen, shows } = started("convert --from msgpack");
    child.stdin.write(hex("81 01 02"));
    await shows('{"1":2}\n');
    child.kill("SIGINT");
    expect([(await once(child, "close"))[1], seen.error]).toEqual(["SIGINT", expect.stringMatching(/warning.*keys/)]);
  });
});

test("show keeps tags and spellings, and sizes gives no advice meant for programs", () => {
  const { bytefold } = workspace({ "a.yaml": "ref: !Ref Vpc\nmode: 0644\n200: [.nan, 1.10]\n" });
  expect(bytefold("show a.yaml").out).toBe("# yaml\nref: !Ref Vpc\nmode: 0644\n200:\n  - .nan\n  - 1.10\n");
  expect(bytefold("sizes a.yaml").out).toMatch(/^json +cannot write NaN[^;]*$/m);
  expect(decode(bytefold("convert a.yaml --to msgpack").bytes).ref).toBe("Vpc");
});
