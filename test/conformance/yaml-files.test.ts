import { readdirSync } from "node:fs";
import { join } from "node:path";
import { t } from "bytefold";
import { load, loadRecords } from "bytefold/snapshot";
import { dumps, loads } from "bytefold/yaml";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { rejection } from "../support/helpers.js";
import { DATA, readData } from "./data.js";

const SEVERAL = "k8s-guestbook.yaml";
const pathOf = (name) => join(DATA, "yaml", name);

test.each(readdirSync(join(DATA, "yaml")).filter((name) => name !== SEVERAL))(
  "%s is read as the yaml package reads it, and comes back",
  async (name) => {
    const value = await load(pathOf(name));
    expect(value).toEqual(parse(String(readData(`yaml/${name}`)), { merge: true }));
    expect(loads(dumps(value))).toStrictEqual(value);
  },
);

test("`on` is a key, and merged keys are typed", async () => {
  expect(Object.keys((await load(pathOf("github-workflow.yml"), t.object({ on: t.record(t.any) }))).on)).toEqual([
    "workflow_call",
  ]);
  const { services } = await load(
    pathOf("docker-compose.yml"),
    t.object({ services: t.record(t.object({ image: t.string })) }),
  );
  expect(services["netbox-worker"].image).toBe(services.netbox.image);
});

test("several documents are an error in a one-value read, and records otherwise", async () => {
  expect((await rejection(load(pathOf(SEVERAL)))).message).toMatch(/several documents; read them with loadRecords/);
  const kinds = [];
  for await (const { kind } of loadRecords(pathOf(SEVERAL), t.object({ kind: t.string }))) kinds.push(kind);
  expect(kinds).toEqual(Array(3).fill(["Service", "Deployment"]).flat());
});
