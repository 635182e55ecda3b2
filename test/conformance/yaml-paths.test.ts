import { readdirSync } from "node:fs";
import { join } from "node:path";
import { decode, encode } from "bytefold";
import { expect, test } from "vitest";
import { randomFrom } from "../fuzz/mutate.js";
import { utf8 } from "../support/helpers.js";
import { writeWithLibrary } from "../support/yaml-oracle.js";
import { mutateYaml, takesYaml } from "../support/yaml-paths.js";
import { DATA, readData, readJson } from "./data.js";

const FILES = ["yaml", "convert"]
  .flatMap((folder) => readdirSync(join(DATA, folder)).map((name) => `${folder}/${name}`))
  .filter((name) => /\.ya?ml$/.test(name));
const SUITE = readJson("suites/yaml.json").map(({ yaml }) => yaml);

test("the fast path reads the real files as the yaml package does, but for several documents", () => {
  expect(FILES.filter((name) => !takesYaml(readData(name)))).toEqual(["yaml/k8s-guestbook.yaml"]);
});

test("and the public suite", () => {
  expect(SUITE.filter((text) => takesYaml(utf8(text))).length).toBeGreaterThanOrEqual(199);
});

test.each([
  ["the real files", FILES.map((name) => String(readData(name)).slice(0, 20_000))],
  ["the public suite", SUITE],
])("and mutations of %s", (_, texts) => {
  const random = randomFrom(Number(process.env.PROPERTY_SEED ?? 1));
  const runs = Number(process.env.PROPERTY_RUNS ?? 400) * 100;
  let taken = 0;
  for (let count = 0; count < runs; count++) taken += takesYaml(mutateYaml(texts[random(texts.length)], random));
  expect(taken).toBeGreaterThan(runs / 20);
});

test.each([...FILES.filter((name) => !name.includes("k8s")), "corpus/twitter.json"])(
  "%s is written as the yaml package writes it",
  (name) => {
    const tree = decode(readData(name), { coding: name.endsWith("json") ? "json" : "yaml" });
    expect(String(encode(tree, { coding: "yaml" })) === writeWithLibrary(tree)).toBe(true);
  },
);
