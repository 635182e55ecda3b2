import { readdirSync } from "node:fs";
import { join } from "node:path";
import { decode } from "bytefold";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { convert } from "../support/convert.js";
import { ALL_FORMATS, run, utf8 } from "../support/helpers.js";
import { DATA, PYTHON, readData, readJson } from "./data.js";

/** What each file loses in each format. The others lose nothing. */
const LOSSES = {
  "convert/cloudformation.yaml": { json: /tags/, msgpack: /tags/, cbor: /tags/ },
  "convert/gitlab-ci.yml": { json: /tags/, msgpack: /tags/, cbor: /tags/ },
  "convert/fluent-bit.msgpack": { json: /extensions/, yaml: /extensions/, cbor: /extensions/ },
  "corpus/canada.json": { msgpack: /digits/, cbor: /digits/ },
};

const FILES = ["convert", "yaml", "corpus"].flatMap((folder) =>
  readdirSync(join(DATA, folder)).map((name) => `${folder}/${name}`),
);
const formatOf = (file) => file.split(".").at(-1).replace("yml", "yaml");

test.each(FILES.filter((file) => !file.includes("vscode")))(
  "Python reads %s as it reads our conversions of it",
  (file) => {
    const from = formatOf(file);
    const { bytefold } = workspace({ [`a.${from}`]: readData(file) });
    const payloads = [[from, readData(file)]];
    for (const to of ALL_FORMATS) {
      // PyYAML reads 1.1. Without --to, JSON values follow one another.
      const { status, bytes, error } = bytefold(
        `convert a.${from} --yaml-version 1.1 ${to === "json" ? "" : `--to ${to}`}`,
      );
      const loss = LOSSES[file]?.[to];
      expect([status, error.replace(/.*keys that are not strings.*\n/, "")]).toEqual([
        0,
        loss ? expect.stringMatching(loss) : "",
      ]);
      if (to === from && to !== "json") expect(bytes.equals(readData(file))).toBe(true);
      else payloads.push([to, bytes]);
    }
    const input = JSON.stringify(payloads.map(([format, bytes]) => [format, bytes.toString("base64")]));
    const digests = JSON.parse(run(PYTHON, ["test/conformance/read_records.py"], { input }));
    expect(digests).toEqual(payloads.map(() => digests[0]));
  },
);

test("an Ansible file's modes are reported unless the version is given", () => {
  const { error } = workspace().bytefold("convert", readData("convert/ansible-tasks.yml"));
  expect(error).toMatch(/^bytefold: warning: .*octal.*4 times, first at \$\[\d+\].*\.mode\)\n$/);
});

test("VS Code's settings are read with --comments", () => {
  const { bytefold } = workspace({ "launch.json": readData("convert/vscode-launch.json") });
  expect(bytefold("convert launch.json").error).toMatch(/line 2.*pass --comments/);
  const bare = String(readData("convert/vscode-launch.json")).replace(/^ *\/\/.*/gm, "");
  expect(JSON.parse(bytefold("convert launch.json --comments").out)).toEqual(JSON.parse(bare));
});

test("what the library reads of the YAML suite, it also reads from each conversion of it", () => {
  const readable = readJson("suites/yaml.json").flatMap((entry) => {
    try {
      return [[utf8(entry.yaml), decode(utf8(entry.yaml), { coding: "yaml" })]];
    } catch {
      return [];
    }
  });
  expect(readable.length).toBeGreaterThan(200);
  for (const [bytes, value] of readable) {
    for (const coding of ["yaml", "msgpack"])
      expect(decode(convert(bytes, "yaml", coding).bytes, { coding }), String(bytes)).toEqual(value);
  }
});
